//! What stops a computation early: Ctrl-C, time and memory.
//!
//! Any walk over a term can be long, so walks call [`poll`], which unwinds to the nearest [`within`].
//! Terms are immutable and state is changed only once a result is whole, so unwinding loses nothing.

mod budget;
mod headroom;
mod memory;
mod sizes;
#[cfg_attr(target_family = "wasm", path = "fixed_stack.rs")]
mod stack;
mod stop;

pub use budget::{Budget, check, poll, within};
pub use memory::{Spare, bytes_in_use};
pub use sizes::{MIB, NESTING, POWER, SOURCE_BYTES};
pub use stack::{deeper, descend, with_stack};
pub use stop::{Stop, stop};
