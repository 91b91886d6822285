//! The memory that counts against the limit.

use std::cell::Cell;

use crate::host;

thread_local! {
    /// The stack's added segments, which the allocator does not see.
    static STACK_BYTES: Cell<usize> = const { Cell::new(0) };
    static SPARE_BYTES: Cell<usize> = const { Cell::new(0) };
}

pub fn bytes_in_use() -> usize {
    host::bytes_allocated().saturating_sub(SPARE_BYTES.get()) + STACK_BYTES.get()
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

/// Bytes of stack. While this lives, they count against the limit.
pub(super) struct StackCharge(usize);

impl StackCharge {
    pub fn new(bytes: usize) -> Self {
        STACK_BYTES.set(STACK_BYTES.get() + bytes);
        Self(bytes)
    }
}

impl Drop for StackCharge {
    fn drop(&mut self) {
        STACK_BYTES.set(STACK_BYTES.get() - self.0);
    }
}
