//! The fixed limits on what is read.

pub const MIB: usize = 1 << 20;
/// The most bytes in a source file, or in one input at the prompt.
pub const SOURCE_BYTES: usize = 16 * MIB;
/// The most brackets that may be open at once.
pub const NESTING: usize = 50_000;
/// The largest `n` in `s^n(0)`.
pub const POWER: usize = 10_000_000;
