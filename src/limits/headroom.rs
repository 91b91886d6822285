//! Stopping before the system refuses memory, as it does under `ulimit -v`.
//!
//! Rust aborts the process when an ordinary allocation fails. So whenever a computation has grown,
//! it asks for the memory that it may need next, in the one way that is allowed to fail, and gives
//! it back untouched.

use std::cell::Cell;
use std::hint::black_box;

use super::sizes::MIB;

/// How far memory may grow before the system is asked again.
const STRIDE: usize = 8 * MIB;
/// Covers a stride of small allocations, and the report of the stop.
const MARGIN: usize = 4 * STRIDE;

thread_local! {
    static GROWTH: Cell<Growth> = const { Cell::new(Growth::NONE) };
}

/// Whether the work can go on, now that `in_use` bytes are in use.
pub fn suffices(in_use: usize) -> bool {
    let mut growth = GROWTH.get();
    growth.note(in_use);
    let suffices = in_use <= growth.assured || is_granted(MARGIN + growth.largest_request());
    if suffices && in_use > growth.assured {
        growth.assured = in_use + STRIDE;
    }
    GROWTH.set(growth);
    suffices
}

#[derive(Clone, Copy)]
struct Growth {
    in_use: usize,
    /// The most that memory grew between two checks.
    largest_leap: usize,
    /// Up to this many bytes in use, the system's last answer holds.
    assured: usize,
}

impl Growth {
    const NONE: Self = Self {
        in_use: 0,
        largest_leap: 0,
        assured: STRIDE,
    };

    fn note(&mut self, in_use: usize) {
        let leap = in_use.saturating_sub(self.in_use);
        self.largest_leap = self.largest_leap.max(leap);
        self.in_use = in_use;
        // Most of the memory was freed, so what grows next is other data.
        if in_use + STRIDE < self.assured / 4 {
            self.largest_leap = 0;
            self.assured = in_use + STRIDE;
        }
    }

    /// A vector that doubled in a leap of `n` bytes holds `2n`, and will next ask for `4n`.
    fn largest_request(&self) -> usize {
        let largest_vector = self.largest_leap.saturating_mul(2).min(self.in_use);
        largest_vector.saturating_mul(2)
    }
}

fn is_granted(bytes: usize) -> bool {
    let mut block = Vec::<u8>::new();
    let answer = block.try_reserve_exact(bytes);
    // The compiler would take an unused allocation to succeed.
    black_box(&mut block);
    answer.is_ok()
}
