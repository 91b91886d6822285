//! What kind of Curry a text is, if any, before it is read.

use std::rc::Rc;

use super::lexer::{Lexeme, Token, lex};
use super::parser::Parser;
use super::texts::parse_module;
use crate::source::Source;

const DECLARATIONS: [&str; 10] = [
    "data", "newtype", "type", "infix", "infixl", "infixr", "import", "class", "instance",
    "default",
];

/// Whether an `=` stands outside every record and block.
fn has_rule(tokens: &[Token]) -> bool {
    let mut braces = 0usize;
    for token in tokens {
        match token.lexeme {
            Lexeme::Reserved("let" | "where" | "of") => break,
            Lexeme::Reserved("{") => braces += 1,
            Lexeme::Reserved("}") => braces = braces.saturating_sub(1),
            Lexeme::Reserved("=") if braces == 0 => return true,
            _ => {}
        }
    }
    false
}

/// Whether what was typed at the prompt is a declaration rather than a goal.
pub fn is_declaration(text: &str) -> bool {
    let (source, lexed) = (Source::new("", text), lex(text));
    let has = |sign| {
        lexed
            .tokens
            .iter()
            .any(|token| token.lexeme == Lexeme::Reserved(sign))
    };
    let mut parser = Parser::new(&source, &lexed);
    match parser.peek() {
        Lexeme::Reserved("let") => {
            parser.take();
            !has("in") || (parser.locals().is_ok() && parser.peek() == Lexeme::End)
        }
        Lexeme::Reserved(word) if DECLARATIONS.contains(&word) => true,
        // Without an arrow it may be a goal with its type.
        _ if parser.declared_names().is_some() && parser.sees("::") && has("->") => true,
        _ => has_rule(&lexed.tokens),
    }
}

pub fn is_blank(text: &str) -> bool {
    lex(text).tokens[0].lexeme == Lexeme::End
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
    if parse_module(source).1.has_errors() {
        return false;
    }
    let is_name =
        |token: Token| matches!(token.lexeme, Lexeme::Identifier(..) | Lexeme::Integer(_));
    lex(&source.text).tokens.windows(2).any(|pair| {
        let is_application = is_name(pair[0]) && is_name(pair[1]) && !pair[1].starts_line;
        is_application || pair[1].lexeme == Lexeme::Reserved("::")
    })
}
