//! The passes from text to a syntax tree: lex, layout, parse.

use std::rc::Rc;

use super::ast::{Body, Module};
use crate::source::{Diagnostics, Source};

/// A file. With errors, the module holds what could be read.
pub fn parse_module(source: &Rc<Source>) -> (Module, Diagnostics) {
    todo!("{}", source.name)
}

/// Declarations and imports that were typed at the prompt.
pub fn parse_typed(source: &Rc<Source>) -> (Module, Diagnostics) {
    todo!("{}", source.name)
}

/// An expression, perhaps with a `where`.
pub fn parse_goal(source: &Rc<Source>) -> Result<Body, Diagnostics> {
    todo!("{}", source.name)
}

pub fn is_declaration(text: &str) -> bool {
    todo!("{text}")
}

pub fn is_blank(text: &str) -> bool {
    todo!("{text}")
}

pub fn is_recognizable(_: &Rc<Source>) -> bool {
    false
}
