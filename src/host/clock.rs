//! Time by the host's clock.

use std::cell::Cell;
use std::time::Duration;

use super::current::current;

thread_local! {
    static NOT_COUNTED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Runs `wait` while the clock stands still.
pub fn off_the_clock<T>(wait: impl FnOnce() -> T) -> T {
    let start = Moment::now();
    let result = wait();
    NOT_COUNTED.set(NOT_COUNTED.get() + start.elapsed());
    result
}

/// Stands for `Instant`, which panics in a browser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(Duration);

impl Moment {
    pub fn now() -> Self {
        Self(current().now().saturating_sub(NOT_COUNTED.get()))
    }

    pub fn elapsed(self) -> Duration {
        Self::now().0.saturating_sub(self.0)
    }

    pub fn after(self, time: Duration) -> Self {
        Self(self.0.saturating_add(time))
    }
}
