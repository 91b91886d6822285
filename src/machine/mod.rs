//! The graph machine: needed narrowing and residuation by lazy graph reduction, with a trail and a collector.
//! It finds the stepper's answers, fast, and shows no steps. `docs/machine.md` has the overview.

// The unchecked accesses rely on every size and index being whole.
#![deny(clippy::cast_possible_truncation)]

mod address;
mod agenda;
mod branch;
mod calculus;
mod cell;
mod choice;
mod code;
mod collector;
mod compile;
mod driver;
mod enclosure;
mod equality;
mod fairness;
mod formula;
mod frontier;
mod fuel;
mod graph;
mod guards;
mod heap;
#[cfg_attr(
    not(all(feature = "jit", target_arch = "x86_64")),
    path = "jit/absent.rs"
)]
mod jit;
mod matching;
mod middle;
mod next;
mod normalize;
mod outside;
mod patterns;
mod primitive;
mod readback;
mod reduce;
mod remembered;
mod repeated;
mod routine;
mod search;
mod segments;
mod semantics;
mod set_function;
mod setup;
mod stack;
mod state;
mod trail;
mod trap;
mod tuning;
mod unchecked;
mod unwind;
mod update;

pub use driver::Machine;
#[cfg(test)]
pub use segments::SEGMENT;
pub use setup::Unsupported;
pub use tuning::Tuning;
