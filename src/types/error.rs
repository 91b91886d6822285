//! Type errors, as data. Their terms are the very nodes of the rule or goal, so a reader can find their places.

use super::ty::{Type, TypeName};
use super::unifier::ConflictKind;
use crate::term::{Symbol, Term};

/// What is checked as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// By its place among the program's rules, from 0.
    Rule(usize),
    Goal,
}

#[derive(Clone, Debug)]
pub struct Occurrence {
    pub unit: Unit,
    pub term: Term,
}

/// Where a part of a type came from.
#[derive(Clone, Debug)]
pub enum Cause {
    /// From the type of the symbol at the root of this term.
    Use(Occurrence),
    /// From the signature of an operation whose rules are being checked.
    Signature(Symbol),
}

/// Why a term must have some type.
#[derive(Clone, Debug)]
pub enum Site {
    /// It is the argument of `parent` at `index`, from 0.
    Argument { parent: Term, index: usize },
    /// It is the right-hand side of a rule for this operation.
    RightSide(Symbol),
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub kind: ConflictKind,
    pub site: Site,
    pub found: Type,
    pub needed: Type,
    /// Of the parts of the two types that conflict.
    pub found_cause: Option<Cause>,
    pub needed_cause: Option<Cause>,
    /// Each sort in the two types, with its constructors so far.
    pub sorts: Vec<(TypeName, Vec<Symbol>)>,
    /// If the term is a variable, where it first stands.
    pub first_use: Option<Term>,
}

#[derive(Clone, Debug)]
pub enum Problem {
    Mismatch(Box<Mismatch>),
    /// The type of the term, or of the operation at its root, is past [`super::MOST_TYPE_SYMBOLS`].
    TooLarge,
}

#[derive(Clone, Debug)]
pub struct TypeError {
    pub at: Occurrence,
    pub problem: Problem,
}
