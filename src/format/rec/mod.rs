//! The format of the Rewrite Engines Competition. It has no writer, since a program has no sorts.

mod reader;

pub use reader::read;
