//! A goal, as it was read.

use std::rc::Rc;

use crate::curry::{GoalTypes, LoweredGoal};
use crate::program::Program;
use crate::source::Diagnostics;
use crate::term::Term;
use crate::types::Type;

#[derive(Clone, Debug)]
pub struct Goal {
    pub term: Term,
    /// The program that it is solved against.
    pub program: Rc<Program>,
    /// Reads as `term` again.
    pub text: String,
    /// Those of a well-typed goal in Curry.
    pub curry_types: Option<Rc<GoalTypes>>,
    pub warnings: Diagnostics,
}

impl Goal {
    pub fn of_curry(lowered: LoweredGoal, text: &str) -> Self {
        Self {
            term: lowered.term,
            program: Rc::new(lowered.program),
            text: text.to_owned(),
            curry_types: lowered.types.map(Rc::new),
            warnings: lowered.warnings,
        }
    }

    /// If it is an action, the type of what that returns.
    pub fn action_result(&self) -> Option<Type> {
        self.curry_types.as_ref()?.action_result()
    }

    /// Whether it is an action that has nothing to show but what it writes.
    pub fn is_for_effect(&self) -> bool {
        self.action_result() == Some(Type::tuple(Vec::new())) && self.term.vars().is_empty()
    }
}
