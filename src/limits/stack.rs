//! Recursion as deep as memory allows.

use super::budget::poll;
use super::memory::StackCharge;
use super::sizes::MIB;
use super::stop::{Stop, stop};
use crate::host;

/// More than the stack that any code uses between two calls of [`deeper`].
const RED_ZONE: usize = 128 * 1024;
const SEGMENT: usize = 8 * MIB;

/// Wraps a recursive call: polls, and grows the stack, which then counts as memory.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    poll();
    if has_room() {
        work()
    } else {
        stop_unless_segments_are_granted();
        on_new_segment(work)
    }
}

/// Marks a recursive call in a parser's combinators, which grow the stack themselves.
#[inline]
pub fn descend() {}

/// Like [`deeper`] but never stops, for destructors.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    if has_room() {
        work()
    } else {
        on_new_segment(work)
    }
}

#[inline]
fn has_room() -> bool {
    stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE)
}

/// `stacker` panics if it is refused a segment. The second one is for destructors.
#[cold]
fn stop_unless_segments_are_granted() {
    if !host::has_stack_for(2 * SEGMENT) {
        stop(Stop::Refused);
    }
}

#[cold]
#[inline(never)]
fn on_new_segment<T>(work: impl FnOnce() -> T) -> T {
    let _charge = StackCharge::new(SEGMENT);
    stacker::grow(SEGMENT, work)
}
