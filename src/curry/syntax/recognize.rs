//! Whether a text is Curry at all.

use std::rc::Rc;

use super::lexer::{Lexeme, Token, lex};

use super::texts::parse_module;
use crate::source::Source;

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
