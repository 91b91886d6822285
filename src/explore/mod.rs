//! Narrowing trees, unfolded on demand, and searches through them.

mod blocks;
mod comparison;
mod context;
mod copying;
mod cursor;
mod diagnosis;
mod frontier;
mod image;
mod marking;
mod point;
mod redundancy;
mod repetition;
mod search;
mod tree;
mod twins;

pub use comparison::{Cut, Finding, Survey, differences};
pub use copying::{CopiedChoice, copied_choice};
pub use cursor::{Cursor, Move};
pub use diagnosis::{Cause, Diagnosis, Inquiry, Misfit, Reason};
pub use marking::{Attempt, Grade, given_names, mark};
pub use point::PointKind;
pub use redundancy::{Redundancy, redundancies};
pub use repetition::repetitions;
pub use search::Search;
pub use tree::{LeafCounts, NodeId, Status, Tree};
pub use twins::Twins;
