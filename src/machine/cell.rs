//! What the heap is made of: 32-bit cells. A node is a header, then references or immediates.
//!
//! | kind | cells after the header |
//! | --- | --- |
//! | constructor | its arguments |
//! | thunk | its stamp, its arguments |
//! | hole: a thunk under evaluation | its stamp, and its arguments if another branch needs them |
//! | variable | its stamp |
//! | indirection: an evaluated thunk or a bound variable | the result |
//! | conditional indirection: one that backtracking takes back | the result, the thunk's arguments |
//! | literal: an integer, a character or a float | two halves |
//! | frame | the frame below, what it saves |

use crate::limits::{Stop, stop};
use crate::term::Literal;

/// The cells of a constructor with one argument.
pub const UNARY: usize = 2;

/// An index or a count as the machine holds it. What 32 bits cannot count is more than the machine has room for.
#[inline]
pub fn word(number: usize) -> u32 {
    u32::try_from(number).unwrap_or_else(|_| stop(Stop::Memory))
}

/// The index of a node's header or, with the top bit set, a number that the collector leaves alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Ref(pub u32);

impl Ref {
    pub const IMMEDIATE: u32 = 1 << 31;
    pub const NONE: Self = Self::immediate(0);
    /// The greatest stamp.
    pub const LAST: Self = Self(u32::MAX);

    #[inline]
    pub const fn immediate(number: u32) -> Self {
        Self(number | Self::IMMEDIATE)
    }

    #[inline]
    pub fn number(self) -> u32 {
        self.0 & !Self::IMMEDIATE
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Constructor,
    Thunk,
    Indirection,
    Conditional,
    Variable,
    Hole,
    Literal,
    Frame,
}

impl Tag {
    /// Where the arguments start. A thunk has its stamp before them.
    #[inline]
    pub const fn first_argument(self) -> usize {
        match self {
            Self::Constructor => 1,
            _ => 2,
        }
    }
}

/// A tag, a flag, and a number: of the shape for constructors and thunks, of the name for a variable, of the type
/// for a literal, and of the instruction to return to for a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Header(pub u32);

impl Header {
    /// On a constructor: all below it is evaluated. On a variable: something waits for it.
    const FLAG: u32 = 8;
    pub const INDIRECTION: Self = Self::new(Tag::Indirection, 0);
    /// During a collection, the node has moved.
    pub const FORWARDED: Self = Self::INDIRECTION.flagged();
    pub const HOLE: Self = Self::new(Tag::Hole, 0);
    pub const INTEGER: Self = Self::new(Tag::Literal, 0);
    pub const CHARACTER: Self = Self::new(Tag::Literal, 1);
    const FLOAT: Self = Self::new(Tag::Literal, 2);
    /// Matches no node.
    pub const ABSENT: Self = Self::INTEGER.flagged();
    /// The trail holds a header as an immediate, which takes one more bit.
    pub const MOST_NUMBERS: usize = 1 << 27;

    #[inline]
    pub const fn new(tag: Tag, number: u32) -> Self {
        Self(number << 4 | tag as u32)
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        match self.0 & 7 {
            0 => Tag::Constructor,
            1 => Tag::Thunk,
            2 => Tag::Indirection,
            3 => Tag::Conditional,
            4 => Tag::Variable,
            5 => Tag::Hole,
            6 => Tag::Literal,
            _ => Tag::Frame,
        }
    }

    #[inline(always)]
    pub fn is_indirect(self) -> bool {
        self.0 & 6 == Tag::Indirection as u32
    }

    #[inline]
    pub const fn number(self) -> u32 {
        self.0 >> 4
    }

    /// The number, for looking it up.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.number() as usize
    }

    #[inline]
    pub const fn flagged(self) -> Self {
        Self(self.0 | Self::FLAG)
    }

    #[inline]
    pub fn unflagged(self) -> Self {
        Self(self.0 & !Self::FLAG)
    }

    #[inline]
    pub fn is_flagged(self) -> bool {
        self.0 & Self::FLAG != 0
    }

    /// What a thunk, hole or variable becomes for as long as the current branch lasts.
    #[inline(always)]
    pub fn conditional(self) -> Self {
        let shape = if self.tag() == Tag::Variable {
            0
        } else {
            self.number()
        };
        Self::new(Tag::Conditional, shape)
    }

    /// What a thunk becomes while it is evaluated, if backtracking is to bring it back.
    #[inline(always)]
    pub fn under_evaluation(self) -> Self {
        Self::new(Tag::Hole, self.number())
    }

    #[inline]
    pub const fn cell(self) -> Ref {
        Ref(self.0)
    }
}

#[inline(always)]
#[expect(clippy::cast_possible_truncation, reason = "both halves are kept")]
pub fn integer_cells(value: i64) -> [Ref; 3] {
    let low = value as u32;
    let high = (value >> 32) as u32;
    [Header::INTEGER.cell(), Ref(low), Ref(high)]
}

#[inline(always)]
pub fn integer_of(low: Ref, high: Ref) -> i64 {
    i64::from(high.0) << 32 | i64::from(low.0)
}

/// A literal's header and bits. Two literals are equal just if these are.
pub fn encode(literal: Literal) -> (Header, i64) {
    match literal {
        Literal::Integer(value) => (Header::INTEGER, value),
        Literal::Character(value) => (Header::CHARACTER, u32::from(value).into()),
        Literal::Float(value) => (Header::FLOAT, value.get().to_bits().cast_signed()),
    }
}

pub fn literal_cells(literal: Literal) -> [Ref; 3] {
    let (header, bits) = encode(literal);
    let [_, low, high] = integer_cells(bits);
    [header.cell(), low, high]
}

#[inline]
pub fn literal_of(header: Header, low: Ref, high: Ref) -> Literal {
    let bits = integer_of(low, high);
    match header {
        Header::INTEGER => Literal::Integer(bits),
        Header::FLOAT => Literal::float(f64::from_bits(bits.cast_unsigned())),
        _ => Literal::Character(char::from_u32(low.0).expect("it was made from a character")),
    }
}
