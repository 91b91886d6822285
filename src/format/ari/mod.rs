//! The ARI format of the termination and confluence competitions.

mod reader;
mod writer;

pub use reader::read;
pub use writer::write;
