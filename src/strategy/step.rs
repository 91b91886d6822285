//! Narrowing steps, and what they lead to.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashSet;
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
    /// One that binds nothing.
    pub fn rewriting(redex: Redex) -> Self {
        Self {
            redexes: SmallVec::from_buf([redex]),
            substitution: Substitution::default(),
            anticipated: Substitution::default(),
            history: None,
        }
    }

    /// A measure of work that is the same in every run: one, and one for each symbol above a redex.
    pub fn effort(&self) -> usize {
        let depths = self.redexes.iter().map(|redex| redex.position.depth());
        1 + depths.sum::<usize>()
    }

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
    /// In the search of a set function, the variables that were there before it.
    pub outer: Option<Rc<FxHashSet<Var>>>,
    pub patience: Patience,
}

/// How long a step waits for the next value of a set function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    Unbounded,
    /// In a tree, so that a search that never ends can be reached and entered.
    Bounded {
        /// The number of searches around this one.
        nesting: u16,
    },
}

impl Patience {
    /// That of a search which is started under this one.
    pub(super) fn inside(self) -> Self {
        match self {
            Self::Unbounded => self,
            Self::Bounded { nesting } => Self::Bounded {
                nesting: nesting.saturating_add(1),
            },
        }
    }

    /// Whether a search is given up that has spent this effort on its next value.
    pub(super) fn is_spent(self, effort: usize) -> bool {
        /// In the measure of [`Step::effort`].
        const MOST_EFFORT: usize = 100_000;
        /// A set function may call itself before it has taken a step.
        const MOST_NESTING: u16 = 200;
        matches!(self, Self::Bounded { nesting } if effort > MOST_EFFORT || nesting > MOST_NESTING)
    }
}

#[derive(Clone, Debug)]
pub enum Leaf {
    Value,
    Failure,
    Suspended(Rc<[Wait]>),
    /// The strategy asks for a result that a built-in does not have, or for that of `error`.
    Error(RunError),
    Deferred(Deferral),
}

/// What a tree leaves to somebody else.
#[derive(Clone, Debug)]
pub enum Deferral {
    /// The call of `perform` at this position.
    Action { position: Position, request: Term },
    /// A call in an argument of the set function whose search this is.
    Outside(Term),
    /// The next value of a set function, for which a tree does not wait any longer.
    LongSearch,
}

impl fmt::Display for Deferral {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Action { .. } => "an action, which only solving performs",
            Self::Outside(_) => "needs an argument, which is evaluated outside the set function",
            Self::LongSearch => "the search of a set function is too long for one step",
        })
    }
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
            outer: None,
            patience: Patience::Unbounded,
        }
    }

    pub fn is_outer(&self, var: Var) -> bool {
        self.outer
            .as_ref()
            .is_some_and(|outer| outer.contains(&var))
    }
}
