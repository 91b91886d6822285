//! Time by the host's clock.

use std::time::Duration;

use super::current::current;

/// Stands for `Instant`, which panics in a browser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(Duration);

impl Moment {
    pub fn now() -> Self {
        Self(current().now())
    }

    pub fn elapsed(self) -> Duration {
        current().now().saturating_sub(self.0)
    }

    pub fn after(self, time: Duration) -> Self {
        Self(self.0.saturating_add(time))
    }
}
