//! The reader of the `.flp` language.

mod declaration;
mod lexer;
mod mistake;
mod parser;
mod split;

use std::rc::Rc;

pub use lexer::{Lexeme, is_operator, is_plain_symbol, quoted};

pub use split::too_deep;

use super::ast::Module;
use super::{Source, Span};
use parser::Setting;

pub fn read_file(source: &Rc<Source>) -> Module {
    parser::read(source, Setting::File)
}

/// Reads what was typed at the prompt, where a bare term is a goal.
pub fn read_typed(source: &Rc<Source>) -> Module {
    parser::read(source, Setting::Prompt)
}

/// Whether a rule or goal typed so far goes on in the next line.
pub fn goes_on(text: &str) -> bool {
    split::ends_unfinished(&lexer::tokens(text))
}

pub fn lexemes(text: &str) -> impl Iterator<Item = (Lexeme, Span)> {
    lexer::tokens(text)
        .into_iter()
        .map(|token| (token.lexeme, token.span))
}

/// Whether a line can only be the continuation of the one before.
pub fn continues(line: &str) -> bool {
    lexer::tokens(line)
        .first()
        .is_some_and(|first| split::joins_lines(first.lexeme))
}
