//! The state of a user's work, and the actions on it. It knows no command: a prompt, a screen
//! and a page all call the same actions.

mod bookmark;
mod comparison;
pub mod definitional;
mod diagnosing;
mod excerpt;
mod exit;
mod failure;
mod first_order_tree;
mod guard;
mod illustrator;
pub mod listing;
mod marked_program;
mod medium;
mod new_program;
mod outside;
mod own_rules;
mod performer;
mod proposal;
mod remedy;
pub mod saved;
mod setup;
mod solver;
mod solving;
mod state;
mod testing;
mod walk;
mod workspace;

pub use bookmark::{Bookmark, Origin, Place};
pub use comparison::Comparison;
pub use excerpt::Excerpt;
pub use exit::Exit;
#[cfg(any(test, fuzzing))]
pub use failure::DEFECT;
pub use failure::{Failure, stop_words};
pub use guard::{contained, guarded};
pub use illustrator::Illustrator;
pub use medium::Medium;
pub use new_program::NewProgram;
pub use outside::Grant;
pub use performer::Console;
pub use proposal::Proposal;
pub use setup::{Setup, elements, pose};
pub use solver::Solver;
pub use solving::{News, Report, Solving, Usage};
pub use state::{Revision, Session};
pub use testing::{Outcome, USUAL_TESTS, Verdict};
pub use walk::{Breakpoint, Walk};
pub use workspace::{Edit, Workspace};
