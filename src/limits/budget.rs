//! What one command may spend, and the checks that hold it to that.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use super::headroom;
use super::memory::bytes_in_use;
use super::sizes::MIB;
use super::stop::{Stop, stop};
use crate::host::{self, Moment};

/// Reading the clock takes as long as many steps of a walk.
const POLLS_PER_CHECK: u32 = 1024;

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    deadline: Option<Moment>,
    bytes: usize,
}

impl Budget {
    /// The time runs from now.
    pub fn new(time: Option<Duration>, mebibytes: usize) -> Self {
        Self {
            deadline: time.map(|time| Moment::now().after(time)),
            bytes: mebibytes.saturating_mul(MIB),
        }
    }
}

thread_local! {
    static BUDGET: Cell<Option<Budget>> = const { Cell::new(None) };
    static POLLS: Cell<u32> = const { Cell::new(0) };
}

/// Runs `work`, or as much of it as the budget allows.
pub fn within<T>(budget: Budget, work: impl FnOnce() -> T) -> Result<T, Stop> {
    let outer = BUDGET.replace(Some(budget));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    BUDGET.set(outer);
    result.map_err(|payload| match payload.downcast::<Stop>() {
        Ok(stop) => *stop,
        Err(other) => panic::resume_unwind(other),
    })
}

/// Stops now if the budget is spent.
pub fn check() {
    let Some(budget) = BUDGET.get() else { return };
    if host::is_interrupted() {
        stop(Stop::Interrupted);
    }
    if let Some(deadline) = budget.deadline
        && Moment::now() >= deadline
    {
        stop(Stop::Timeout);
    }
    let in_use = bytes_in_use();
    if in_use > budget.bytes {
        stop(Stop::Memory);
    }
    if !headroom::suffices(in_use) {
        stop(Stop::Refused);
    }
}

/// A [`check`] cheap enough for inner loops.
#[inline]
pub fn poll() {
    let polls = POLLS.get().wrapping_add(1);
    POLLS.set(polls);
    if polls.is_multiple_of(POLLS_PER_CHECK) {
        check();
    }
}
