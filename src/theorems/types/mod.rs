//! Types: inference, well-typed instantiation, new programs and Boolean equality, on random typed programs.

mod programs;
mod properties;
