//! The middle form of operations, between definitional trees and code, and the passes over it.
//!
//! No pass changes the order in which anything fails, chooses, raises an error or runs for ever.

mod definitions;
mod demand;
mod form;
mod lower;
mod passes;
mod simplify;
mod specialize;

pub use definitions::Definitions;
pub use demand::Demands;
pub use form::{Arm, Form, is_binder, is_local, substitute};
pub use passes::Middle;
