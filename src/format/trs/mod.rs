//! The older format of the termination and confluence competitions.

mod lexer;
mod reader;
mod sections;
mod writer;

pub use reader::read;
pub use writer::write;
