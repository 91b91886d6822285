//! Narrowing-driven partial evaluation (report, section 6, Algorithm 2).

mod abstraction;
mod algorithm;
mod closedness;
mod embedding;
mod local;
mod most_specific_generalization;

pub use abstraction::{Cause, Generalization, Renaming};
pub use closedness::Closedness;
pub use local::{LocalTree, Stopped};

pub use algorithm::{STRATEGIES, Specialized, Unspecializable, specialize};
