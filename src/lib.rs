//! Narrowing for first-order rewrite systems: load a program, solve a goal, explore its tree.
//!
//! ```
//! let program = narrows::Program::parse("0 + N -> N; s(M) + N -> s(M + N)")?;
//! let answers: Vec<String> = program.solve("X + Y == s(0)")?.map(|answer| answer.unwrap().to_string()).collect();
//! assert_eq!(answers, ["true {X/0, Y/s(0)}", "true {X/s(0), Y/0}"]);
//!
//! let mut tree = program.with("strategy", "lazy")?.explore("X + 0")?;
//! let children = tree.children(tree.root());
//! assert_eq!(tree.term(children[1]), "s(M1 + 0)");
//! # Ok::<(), narrows::Error>(())
//! ```

// Without a front end, the commands and most of what they print have no caller.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

// A module uses only those above it. `docs/development.md` draws the layout.
mod host;

mod limits;
mod spelling;

mod settings;

mod term;

mod types;

mod program;

mod print;
mod source;

mod curry;
mod format;

mod load;

mod strategy;

mod analysis;
mod explore;

mod machine;

mod transform;

mod specialize;

mod render;

mod session;

mod classroom;

mod explorer;

mod command;

#[cfg(feature = "terminal")]
mod screen;

#[cfg(feature = "terminal")]
mod repl;

#[cfg(feature = "terminal")]
mod cli;

mod api;

// Only the feature gives it a caller, but it is tested with the rest.
#[cfg_attr(not(feature = "web"), allow(dead_code))]
mod web;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;

#[cfg(test)]
mod theorems;

pub use api::{Answer, Answers, Error, Node, Program, Tree};
/// For this package's binary alone: no part of the library's interface.
#[cfg(feature = "terminal")]
#[doc(hidden)]
pub use cli::main as run_binary;
