//! Whole programs as text that loads again.

mod flp;

use std::rc::Rc;

use super::Notation;
use crate::program::Program;
use crate::settings::Assignment;
use crate::term::Term;

/// All that a file says.
#[derive(Clone)]
pub struct Document {
    pub program: Rc<Program>,
    pub notation: Notation,
    pub settings: Vec<Assignment>,
    pub goals: Vec<Term>,
    /// Lines for the top of the file.
    pub comments: Vec<String>,
}
