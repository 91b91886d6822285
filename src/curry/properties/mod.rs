//! The properties of a program, and the goals that test them with `prelude/Test/Prop.curry`.

mod naming;
mod property;
mod samples;
mod shape;

pub use property::{Property, Quota};
pub use samples::{Sample, Samples};
