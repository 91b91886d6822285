//! What kind of Curry a text is, if any, before it is read.

use std::rc::Rc;

use super::declaration::Text;
use super::lexer::{Lexeme, Token, tokens};
use crate::source::Source;

const DECLARATIONS: [&str; 9] = [
    "data", "newtype", "type", "infix", "infixl", "infixr", "import", "class", "instance",
];

/// Whether what was typed at the prompt is a declaration rather than a goal.
pub fn is_declaration(text: &str) -> bool {
    let lexemes: Vec<Lexeme> = tokens(text).iter().map(|token| token.lexeme).collect();
    match lexemes[..] {
        [Lexeme::Reserved(word), ..] if DECLARATIONS.contains(&word) => true,
        // Without an arrow it may be a goal with its type.
        [Lexeme::Variable(_), Lexeme::Reserved("::"), ..] if text.contains("->") => true,
        _ => lexemes
            .iter()
            .take_while(|lexeme| !matches!(lexeme, Lexeme::Reserved("let" | "where" | "of")))
            .any(|&lexeme| lexeme == Lexeme::Reserved("=")),
    }
}

pub fn is_blank(text: &str) -> bool {
    tokens(text).is_empty()
}

/// Whether a text has what only Curry has: a type declared, or an argument without brackets in a text that parses.
pub fn is_recognizable(source: &Rc<Source>) -> bool {
    let declares = |line: &str| {
        let rest = line.strip_prefix("data ").or(line.strip_prefix("module "));
        rest.is_some_and(|rest| rest.starts_with(char::is_uppercase))
    };
    if source.text.lines().any(declares) {
        return true;
    }
    if Text::of_file(source).diagnostics.has_errors() {
        return false;
    }
    let is_name = |token: Token| {
        matches!(
            token.lexeme,
            Lexeme::Variable(_) | Lexeme::Constructor(_) | Lexeme::Integer(_)
        )
    };
    tokens(&source.text).windows(2).any(|pair| {
        let is_application = is_name(pair[0]) && is_name(pair[1]) && pair[1].indent.is_none();
        is_application || pair[1].lexeme == Lexeme::Reserved("::")
    })
}
