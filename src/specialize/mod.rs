//! Narrowing-driven partial evaluation, under two controls: the report's Algorithm 2 (section 6), and driving.

mod abstraction;
mod algorithm;
mod closedness;
mod driving;
mod embedding;
mod global;
mod local;
mod most_specific_generalization;
mod residual;
mod specialized;
mod supercompilation;
mod task;

pub use abstraction::{Cause, Generalization};
pub use algorithm::Iteration;
pub use closedness::Closedness;
pub use global::{Fate, Sensitivity, Visit};
pub use local::{LocalTree, Stopped};
pub use residual::Pass;
pub use specialized::{History, Specialized, specialize};
pub use supercompilation::Supercompilation;
pub use task::{Renaming, STRATEGIES, Unspecializable, Usage};
