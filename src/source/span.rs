//! Stretches of a source text.

use std::ops::Range;

use crate::term::Name;

/// Byte offsets. The limit on the size of a source keeps them far below 2³².
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Both, and what lies between them.
    pub fn to(self, other: Self) -> Self {
        Self {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn touches(self, next: Self) -> bool {
        self.end == next.start
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

/// A name where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}
