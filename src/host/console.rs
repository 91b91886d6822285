//! The lines that a running program reads.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use super::current::current;

/// Short enough for Ctrl-C to seem immediate.
const PATIENCE: Duration = Duration::from_millis(50);

thread_local! {
    static TYPED_AHEAD: RefCell<VecDeque<String>> = RefCell::default();
}

pub enum Typed {
    /// Up to the end of a line.
    Bytes(Vec<u8>),
    NothingYet,
    End,
}

pub fn read_console() -> Result<Typed, String> {
    if let Some(line) = TYPED_AHEAD.with_borrow_mut(VecDeque::pop_front) {
        return Ok(Typed::Bytes((line + "\n").into_bytes()));
    }
    match current().read_console(PATIENCE) {
        Ok(None) => Ok(Typed::NothingYet),
        Ok(Some(bytes)) if bytes.is_empty() => Ok(Typed::End),
        Ok(Some(bytes)) => Ok(Typed::Bytes(bytes)),
        Err(error) => Err(format!("cannot read the input: {error}")),
    }
}

/// Runs `work`, for which the console starts with lines that have been taken from it already. Those that it reads
/// are gone afterwards.
pub fn with_typed_ahead<T>(lines: &mut VecDeque<String>, work: impl FnOnce() -> T) -> T {
    TYPED_AHEAD.set(std::mem::take(lines));
    let result = work();
    *lines = TYPED_AHEAD.take();
    result
}
