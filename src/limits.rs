//! What stops a computation early: Ctrl-C, time and memory.
//!
//! Any walk over a term can be long, so walks call [`poll`], which unwinds to the nearest [`within`].
//! Terms are immutable and state is changed only once a result is whole, so unwinding loses nothing.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub const MIB: usize = 1 << 20;
pub const SOURCE_BYTES: usize = 16 * MIB;
pub const NESTING: usize = 50_000;
pub const POWER: usize = 10_000_000;

const POLLS_PER_CHECK: u32 = 1024;
const RED_ZONE: usize = 128 * 1024;
const STACK_SEGMENT: usize = 8 * MIB;

/// Why a computation was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupted,
    Timeout,
    Memory,
}

/// What one command may spend.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    bytes: usize,
}

impl Budget {
    pub fn new(time: Option<Duration>, mebibytes: usize) -> Self {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Self {
            deadline,
            bytes: mebibytes.saturating_mul(MIB),
        }
    }
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static METER: OnceLock<fn() -> usize> = OnceLock::new();

thread_local! {
    static BUDGET: Cell<Option<Budget>> = const { Cell::new(None) };
    static POLLS: Cell<u32> = const { Cell::new(0) };
    static STACK_BYTES: Cell<usize> = const { Cell::new(0) };
    static SPARE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// Names the function that tells how many bytes are allocated. Only a binary can own the allocator.
pub fn install_meter(meter: fn() -> usize) {
    METER.get_or_init(|| meter);
}

/// Returns what it was before.
pub fn set_interrupted(interrupted: bool) -> bool {
    INTERRUPTED.swap(interrupted, Ordering::Relaxed)
}

pub fn bytes_in_use() -> usize {
    METER
        .get()
        .map_or(0, |meter| meter())
        .saturating_sub(SPARE_BYTES.get())
        + STACK_BYTES.get()
}

/// Bytes that are reserved and not used. While this lives, they do not count against the limit.
#[derive(Default)]
pub struct Spare(usize);

impl Spare {
    pub fn set(&mut self, bytes: usize) {
        SPARE_BYTES.set((SPARE_BYTES.get() + bytes).saturating_sub(self.0));
        self.0 = bytes;
    }
}

impl Drop for Spare {
    fn drop(&mut self) {
        self.set(0);
    }
}

/// Runs `work`, or as much of it as the budget allows.
pub fn within<T>(budget: Budget, work: impl FnOnce() -> T) -> Result<T, Stop> {
    let (outer, stack) = (BUDGET.replace(Some(budget)), STACK_BYTES.get());
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    BUDGET.set(outer);
    STACK_BYTES.set(stack);
    result.map_err(|payload| match payload.downcast::<Stop>() {
        Ok(stop) => *stop,
        Err(other) => panic::resume_unwind(other),
    })
}

/// Abandons the computation. Unlike a panic, this prints nothing.
pub fn stop(reason: Stop) -> ! {
    panic::resume_unwind(Box::new(reason))
}

/// Stops now if the budget is spent.
pub fn check() {
    let Some(budget) = BUDGET.get() else { return };
    if INTERRUPTED.load(Ordering::Relaxed) {
        stop(Stop::Interrupted);
    }
    if budget
        .deadline
        .is_some_and(|deadline| Instant::now() >= deadline)
    {
        stop(Stop::Timeout);
    }
    if bytes_in_use() > budget.bytes {
        stop(Stop::Memory);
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

/// Wraps a recursive call: polls, and grows the stack, which then counts as memory.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    poll();
    with_stack(work)
}

/// Like [`deeper`] but never stops, for destructors.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE) {
        work()
    } else {
        on_new_segment(work)
    }
}

#[cold]
#[inline(never)]
fn on_new_segment<T>(work: impl FnOnce() -> T) -> T {
    let before = STACK_BYTES.replace(STACK_BYTES.get() + STACK_SEGMENT);
    let result = stacker::grow(STACK_SEGMENT, work);
    STACK_BYTES.set(before);
    result
}
