//! Narrowing steps, and what they lead to.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::program::Rule;
use crate::term::{Generation, Position, RunError, Substitution, Term, Var};
use crate::types::VariableTypes;

#[derive(Clone, Debug)]
pub struct Redex {
    pub position: Position,
    pub rule: Rc<Rule>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub redexes: SmallVec<[Redex; 1]>,
    /// On the variables of the term.
    pub substitution: Substitution,
    /// The part that enclosing calls bound before the redex was reached (report, Definition 16).
    pub anticipated: Substitution,
    /// What the strategy remembers after it.
    pub history: Option<Rc<History>>,
}

/// What a strategy remembers of the derivation.
#[derive(Debug)]
pub enum History {
    /// The term without what substitutions brought in: its calls are at the basic positions.
    Skeleton(Term),
    /// Lazy redexes, each with the number of steps in a row that passed it over.
    Waiting(Vec<(Position, usize)>),
}

/// A call that cannot go on until a variable is bound.
#[derive(Clone, Debug)]
pub struct Wait {
    pub position: Position,
    pub call: Term,
    pub var: Var,
}

impl Step {
    pub fn is_same(&self, other: &Self) -> bool {
        let is_same = |(one, other): (&Redex, &Redex)| {
            one.position == other.position && one.rule.label == other.rule.label
        };
        self.redexes.len() == other.redexes.len()
            && self.redexes.iter().zip(&other.redexes).all(is_same)
            && self.substitution == other.substitution
    }
}

/// All that decides the steps of a node.
#[derive(Clone, Debug)]
pub struct State {
    pub term: Term,
    pub generation: Generation,
    pub history: Option<Rc<History>>,
    /// Of the term's variables, if an equality may need them.
    pub types: Option<VariableTypes>,
}

#[derive(Clone, Debug)]
pub enum Leaf {
    Value,
    Failure,
    Suspended(Rc<[Wait]>),
    /// The strategy asks for a result that arithmetic does not have.
    Error(RunError),
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Leaf(Leaf),
    /// At least one.
    Steps(Vec<Step>),
}

impl Outcome {
    pub fn steps(&self) -> &[Step] {
        match self {
            Self::Leaf(_) => &[],
            Self::Steps(steps) => steps,
        }
    }
}

impl State {
    pub fn new(term: Term) -> Self {
        Self {
            generation: Generation::FIRST.after(&term),
            term,
            history: None,
            types: None,
        }
    }
}
