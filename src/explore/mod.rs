//! Narrowing trees, unfolded on demand, and searches through them.

mod comparison;
mod context;
mod cursor;
mod frontier;
mod image;
mod marking;
mod point;
mod redundancy;
mod search;
mod tree;

pub use comparison::{Cut, Finding, Survey, differences};
pub use cursor::{Cursor, Move};
pub use marking::{Attempt, Grade, given_names, mark};
pub use point::PointKind;
pub use redundancy::{Redundancy, redundancies};
pub use search::Search;
pub use tree::{NodeId, Status, Tree};
