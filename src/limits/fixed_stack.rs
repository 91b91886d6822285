//! Recursion as deep as a browser allows. Its stack cannot be grown, and an overflow cannot be caught, so the work
//! stops shortly before one.

use std::cell::Cell;

use super::budget::poll;
use super::stop::{Stop, stop};
use crate::host;

/// Asking the browser takes as long as a hundred calls.
const LEVELS_PER_QUESTION: u32 = 16;
/// More than the stack that any code uses in that many levels.
const RED_ZONE: usize = 64 * 1024;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static DESCENTS: Cell<u32> = const { Cell::new(0) };
}

/// Counts one level for as long as it lives.
struct Level;

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}

/// Wraps a recursive call: polls, and stops if the stack is nearly full.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    poll();
    DEPTH.set(DEPTH.get() + 1);
    let _level = Level;
    stop_if_full(DEPTH.get());
    work()
}

/// For a recursive call that cannot be wrapped, as in a parser's combinators. Any call may be one level more.
pub fn descend() {
    DESCENTS.set(DESCENTS.get().wrapping_add(1));
    stop_if_full(DESCENTS.get());
}

/// A destructor cannot stop. If it overflows, the page starts the core again.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    work()
}

fn stop_if_full(levels: u32) {
    if levels.is_multiple_of(LEVELS_PER_QUESTION) && !host::has_stack_for(RED_ZONE) {
        stop(Stop::Stack);
    }
}
