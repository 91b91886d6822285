//! How the code names its registers, instructions and tables.

use super::cell::{Header, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(pub u16);

impl Reg {
    /// From here up, registers hold constants.
    pub const CONSTANTS: Self = Self(1 << 15);
    /// Takes what nothing reads.
    pub const SCRATCH: Self = Self(Self::CONSTANTS.0 - 1);

    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// So many registers, from this one on.
    pub fn and_next(self, count: usize) -> impl Iterator<Item = Self> + Clone {
        assert!(
            self.index() + count <= Self::CONSTANTS.index(),
            "the compiler has counted them"
        );
        (self.0..).take(count).map(Self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pc(pub u32);

impl Pc {
    /// The entry of what is no function. A native frame has this number, so no function does.
    pub const NONE: Self = Self(0);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub const fn frame(self) -> Header {
        Header::new(Tag::Frame, self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct SiteId(pub u32);

#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct LeafId(pub u32);

impl LeafId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
