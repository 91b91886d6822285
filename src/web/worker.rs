//! What the core needs of the script that runs it.

use std::time::Duration;

#[derive(Clone, Copy)]
pub struct Worker {
    pub now: fn() -> Duration,
    /// Whether Stop has been pressed. It says so once for each press.
    pub take_stop: fn() -> bool,
    pub has_stack_for: fn(bytes: usize) -> bool,
    pub bytes_allocated: fn() -> usize,
    /// Passes `News` on to the page, as JSON, while the work goes on.
    pub tell: fn(&str),
}
