//! Terms in Curry's syntax, as their source has them.

mod escapes;
mod layout;
mod template;
mod writer;

pub use layout::{description, times_shown};
pub use writer::{is_tie, write, write_further_tie};
