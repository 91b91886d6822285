//! The data that the machine code and Rust both read.

use crate::machine::cell::Ref;

/// Once so many old nodes are noted, the code pauses.
pub const MOST_REMEMBERED: u16 = 1024;

/// What the code needs for one number of a header. A header is sixteen times its number, plus its tag, so it is
/// nearly the offset of its slot.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Slot {
    /// For a shape: the address that evaluates such a thunk, or the arity of such a constructor.
    pub shape: usize,
    /// The address of the instruction. A frame's takes the value in `eax`.
    pub instruction: usize,
}

/// The old nodes that the code has updated.
#[repr(C)]
pub struct Remembered {
    pub count: u32,
    nodes: [Ref; MOST_REMEMBERED as usize],
}

impl Remembered {
    pub const EMPTY: Self = Self {
        count: 0,
        nodes: [Ref::NONE; MOST_REMEMBERED as usize],
    };

    pub fn take(&mut self) -> &[Ref] {
        let count = std::mem::take(&mut self.count);
        &self.nodes[..count as usize]
    }
}

/// Offsets in the `State`.
pub mod field {
    use std::mem::offset_of;

    use crate::machine::state::State;

    /// The offset of a field, which must have the type that the code reads it as.
    macro_rules! field {
        ($type:ty, $($path:ident).+) => {{
            let _: fn(&State) -> &$type = |state| &state.$($path).+;
            displacement(offset_of!(State, $($path).+))
        }};
    }

    #[expect(
        clippy::cast_possible_truncation,
        reason = "the assertion is checked when this is compiled"
    )]
    const fn displacement(offset: usize) -> i32 {
        assert!(offset <= i32::MAX as usize);
        offset as i32
    }

    type Cell = crate::machine::cell::Ref;

    pub const FUEL: i32 = field!(i64, fuel.left);
    pub const STAMP: i32 = field!(Cell, stamp);
    pub const TOP: i32 = field!(u32, heap.top);
    pub const LIMIT: i32 = field!(u32, heap.limit);
    pub const OLD: i32 = field!(u32, heap.nursery.end);
    pub const FRAME: i32 = field!(Cell, branch.frame);
    pub const TRAIL: i32 = field!(Cell, branch.trail);
    pub const TRAILED: i32 = field!(usize, branch.trailed);
    pub const BOUNDARY: i32 = field!(Cell, branch.boundary);
    pub const CHOICES: i32 = field!(Cell, branch.choices);
    pub const IS_WOKEN: i32 = field!(bool, branch.is_woken);
}
