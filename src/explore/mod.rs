//! Narrowing trees, unfolded on demand, and searches through them.

mod comparison;
mod cursor;
mod marking;
mod redundancy;
mod search;
mod tree;

pub use comparison::{Cut, Finding, Survey, differences};
pub use cursor::{Cursor, Move, PointKind};
pub use marking::{Attempt, Grade, mark};
pub use redundancy::{Redundancy, redundancies};
pub use search::Search;
pub use tree::{NodeId, Status, Tree};
