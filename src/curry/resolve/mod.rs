//! The pass from rules as they are written to the core language.

mod definition;
mod dependencies;
mod expression;
mod locals;
mod operators;
mod pattern;
mod records;
mod resolver;
mod sugar;

pub use definition::{resolve_definition, resolve_goal};
