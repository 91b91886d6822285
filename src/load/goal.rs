//! A goal, as it was read.

use std::rc::Rc;

use crate::curry::GoalTypes;
use crate::program::Program;
use crate::source::Diagnostics;
use crate::term::Term;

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
