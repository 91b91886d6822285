//! The host that answers on this thread.

use std::cell::Cell;

use super::Host;
use super::system::System;

thread_local! {
    static CURRENT: Cell<&'static dyn Host> = const { Cell::new(&System::UNMETERED) };
}

/// From now on, `host` answers on this thread.
pub fn install(host: impl Host + 'static) {
    CURRENT.set(Box::leak(Box::new(host)));
}

pub(super) fn current() -> &'static dyn Host {
    CURRENT.get()
}

pub fn is_interrupted() -> bool {
    current().is_interrupted()
}

/// Returns what it was before.
pub fn set_interrupted(interrupted: bool) -> bool {
    current().set_interrupted(interrupted)
}

pub fn locales() -> Vec<String> {
    current().locales()
}

pub fn site() -> Option<String> {
    current().site()
}

pub fn bytes_allocated() -> usize {
    current().bytes_allocated()
}

pub fn has_stack_for(bytes: usize) -> bool {
    current().has_stack_for(bytes)
}
