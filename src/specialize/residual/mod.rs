//! The residual program as driving leaves it, the passes that tidy it, and its rules.

mod argument_filtering;
mod compression;
mod failure;
mod function;
mod minimization;
mod normal_form;
mod passes;
mod program;
mod rules;
mod subset_construction;

pub use function::{Body, Function, FunctionId, Functions};
pub use passes::{Pass, tidy_up};
pub use program::{Residual, rewritten};
pub use rules::definitions;
