//! The pass that enters a module's declarations into the world. It leaves the rules as they are written.

mod classes;
mod data;
mod derived;
mod foreign;
mod interface;
mod module;
mod text;
mod values;

pub use derived::derive_methods;
pub use foreign::{declare_foreign, declare_generated};
pub use interface::import;
pub use module::declare;
