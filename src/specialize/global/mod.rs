//! Global control: which configurations become operations, and when one is generalized.

mod generalization;
mod record;
mod tree;
mod whistle;

pub use record::{Fate, Visit};
pub use tree::{GlobalTree, Spent};
pub use whistle::{Sensitivity, Whistle};
