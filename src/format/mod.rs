//! The formats that are read an item at a time, each with its reader and its writer.

pub mod ari;
mod arity;
pub mod ast;
mod competition;
mod extension;
pub mod flp;
mod nesting;
pub mod rec;
pub mod trs;

pub use extension::Format;
