//! Teaching on top of a session: the quiz, the lessons and the sheets. Each keeps its own state.

mod as_shown;
mod attempt;
mod extent;
mod lesson;
mod marker;
mod own_names;
mod question;
mod quiz;
mod score;
mod script;
pub mod sheet;
mod term_reader;
mod written;

pub use lesson::Lesson;
pub use quiz::{Help, Quiz};
pub use script::{Demonstration, Passage, Script};
