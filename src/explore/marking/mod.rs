//! Marking a step that a student gives: which step it is, or why it is none.

mod attempt;
mod diagnosis;
mod grade;
mod mark;
mod marker;

pub use attempt::{Attempt, given_names};
pub use grade::Grade;
pub use mark::mark;
