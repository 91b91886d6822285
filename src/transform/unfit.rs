//! Why a program cannot be transformed.

use std::rc::Rc;

use crate::program::{Class, Fault, Rule};
use crate::term::Symbol;

/// The rules that one phase of BABEL's transformation made of an operation's.
#[derive(Clone, Debug)]
pub struct Phase {
    pub name: &'static str,
    pub operation: Symbol,
    pub rules: Vec<Rc<Rule>>,
}

#[derive(Debug)]
pub enum Unfit {
    Class(Class, Vec<Fault>),
    /// What the transformation needs, in words.
    Needs(&'static str, Vec<Fault>),
    /// The rules of the second operation are those of the first, which the last of the phases were to make uniform.
    Cycle(Symbol, Symbol, Vec<Phase>),
    TooLarge,
}
