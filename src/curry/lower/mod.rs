//! The pass from the core language to first-order rules.
//!
//! An overloaded function gets a variant for each type that it is used at, so no dictionary is left. A lambda, a local
//! function, a `case` and a shared value each become an operation, which takes the variables that it captures after
//! its own arguments. A partial application is a constructor, with a rule of `apply` (Warren, 1982). What is made up
//! gets a guise, and is shown as the text that it stands for.

mod application;
mod assembly;
mod case;
mod choice;
mod clause;
mod expression;
mod inlining;
mod locals;
mod lowerer;
mod marked;
mod output;
mod roots;
mod variants;

pub use lowerer::Typing;
pub use output::{Marked, Output};
pub use roots::{lower_goal, lower_name, lower_roots};
