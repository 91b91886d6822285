//! Abandoning a computation.

/// Why a computation was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupted,
    Timeout,
    /// The `memory` setting was reached.
    Memory,
    /// The system has no more memory to give, though the setting would allow it.
    Refused,
    /// Only a browser's stack has a fixed size.
    Stack,
}

/// Unwinds to the nearest `within`. Unlike a panic, this prints nothing.
pub fn stop(reason: Stop) -> ! {
    std::panic::resume_unwind(Box::new(reason))
}
