//! The pass that infers and checks types, and finds the types at which each overloaded name is used.

mod checker;
mod constraints;
mod definitions;
mod expression;
mod messages;
mod schemes;

pub use definitions::{GoalTypes, check_definitions, check_goal, checked, goal_scheme};
