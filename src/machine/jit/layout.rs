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

    use crate::machine::branch::Open;
    use crate::machine::state::State;

    /// The offset of a field, which must have the type that the code reads it as.
    macro_rules! field {
        ($type:ty, $($path:ident).+) => {{
            let _: fn(&State) -> &$type = |state| &state.$($path).+;
            displacement(offset_of!(State, $($path).+))
        }};
        ($type:ty, $($path:ident).+ in Open) => {{
            let _: fn(&Open) -> &$type = |open| &open.$($path).+;
            displacement(offset_of!(Open, $($path).+))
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
    pub const YOUNG: i32 = field!(u32, heap.nursery.start);
    pub const OLD: i32 = field!(u32, heap.nursery.end);
    pub const FRAME: i32 = field!(Cell, branch.frame);
    pub const TRAIL: i32 = field!(Cell, branch.trail);
    pub const TRAILED: i32 = field!(usize, branch.trailed);
    pub const BOUNDARY: i32 = field!(Cell, branch.boundary);
    pub const CHOICES: i32 = field!(Cell, branch.choices);
    pub const IS_WOKEN: i32 = field!(bool, branch.is_woken);
    pub const GUARDS: i32 = field!(u32, branch.guards);
    pub const GUARD_DEADLINE: i32 = field!(i64, guard_deadline);
    pub const IS_DISAPPOINTED: i32 = field!(bool, is_disappointed);
    pub const FORKS: i32 = field!(u16, branch.forks);
    pub const BINDINGS: i32 = field!(Cell, bindings);
    pub const BARRIER: i32 = field!(Cell, barrier);
    pub const GRANTED: i32 = field!(i64, fuel.granted);
    pub const ELSEWHERE: i32 = field!(i64, fuel.elsewhere);
    pub const IS_IN_TURN: i32 = field!(bool, agenda.is_in_turn);
    pub const STACK: i32 = field!(usize, agenda.stack.address);
    pub const STACK_END: i32 = field!(usize, agenda.stack.end);
    pub const STACK_ROOM: i32 = field!(usize, agenda.stack.room);
    pub const STACK_FRESH: i32 = field!(usize, agenda.stack.fresh);

    /// Offsets in a choice point.
    pub mod open {
        use std::num::NonZeroUsize;

        use super::{Cell, Open, displacement, offset_of};
        use crate::machine::branch::Start;

        pub const SIZE: i32 = displacement(size_of::<Open>());
        pub const FRAME: i32 = field!(Cell, branch.frame in Open);
        pub const TRAIL: i32 = field!(Cell, branch.trail in Open);
        pub const TRAILED: i32 = field!(usize, branch.trailed in Open);
        pub const BOUNDARY: i32 = field!(Cell, branch.boundary in Open);
        pub const CHOICES: i32 = field!(Cell, branch.choices in Open);
        pub const GUARDS: i32 = field!(u32, branch.guards in Open);
        pub const FORKS: i32 = field!(u16, branch.forks in Open);
        pub const IS_WOKEN: i32 = field!(bool, branch.is_woken in Open);
        pub const NODE: i32 = field!(Cell, node in Open);
        pub const START: i32 = field!(Start, start in Open);
        pub const LENGTH: i32 = field!(i64, length in Open);
        pub const OUTER: i32 = field!(Cell, outer in Open);
        pub const TOP: i32 = field!(u32, top in Open);
        pub const RETRY: i32 = field!(Option<NonZeroUsize>, retry in Open);
    }
}
