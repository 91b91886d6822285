//! Help while a line or a program is typed: completions and colours.

mod completion;
mod highlight;
mod paths;
mod vocabulary;

pub use completion::Completion;
pub use highlight::Stretch;
pub use vocabulary::Vocabulary;
