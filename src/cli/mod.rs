//! The command line.

mod arguments;
mod classwork;
mod definition;
mod hyphen;
mod manual;
mod run;
mod subcommand;

pub use run::main;
