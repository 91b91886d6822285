//! Program transformations: a program in, a program out.

mod builder;
mod complete;
mod echahed;
mod flatten;
mod generalize;
mod handover;
mod signatures;
mod simple_uniform;
mod transformation;
mod unfit;
mod uniform;

pub use builder::{Builder, NewModes, tidy};
pub use flatten::flatten_rule;
pub use simple_uniform::simplify;

pub use signatures::keep_types;
pub use transformation::{Transformation, Transformed};
pub use unfit::{Phase, Unfit};
