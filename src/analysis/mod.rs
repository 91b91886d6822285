//! Whether a program terminates and is confluent, and so which strategies are complete for it.
//! Neither is decidable: a verdict comes with its proof, and the search for one has a bound.

mod completeness;
mod confluence;
mod effort;
mod findings;
mod joinability;
mod looping;
mod partial_order;
mod path_order;
mod reducts;
mod system;
mod termination;

pub use completeness::Completeness;
pub use confluence::Confluence;
pub use findings::Findings;
pub use joinability::{Joinability, Joiner};
pub use looping::Loop;
pub use path_order::PathOrder;
pub use system::System;
pub use termination::Termination;
