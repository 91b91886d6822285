//! An array that grows without a long copy, which Ctrl-C would have to wait for.

use std::ops::{Index, IndexMut, Range};

/// The length of a segment. Few searches have so many choice points on one branch, and a segment of them is copied in
/// microseconds.
pub const SEGMENT: usize = 4096;

pub struct Segments<Item> {
    /// All but the last are full.
    segments: Vec<Vec<Item>>,
    len: usize,
}

impl<Item> Default for Segments<Item> {
    fn default() -> Self {
        Self {
            segments: Vec::new(),
            len: 0,
        }
    }
}

impl<Item> Segments<Item> {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn push(&mut self, item: Item) {
        if self.len.is_multiple_of(SEGMENT) {
            self.segments.push(Vec::new());
        }
        self.segments[self.len / SEGMENT].push(item);
        self.len += 1;
    }

    /// The whole segment that has this index.
    pub fn around(&mut self, index: usize) -> &mut [Item] {
        &mut self.segments[index / SEGMENT]
    }

    /// The first must be full. Every index falls by `SEGMENT`.
    pub fn drop_first_segment(&mut self) {
        self.segments.remove(0);
        self.len -= SEGMENT;
    }

    /// The items of a range, a segment at a time.
    pub fn parts(&mut self, range: Range<usize>) -> impl Iterator<Item = &mut [Item]> {
        let touched = range.start / SEGMENT..range.end.div_ceil(SEGMENT);
        let starts = touched.clone().map(|number| number * SEGMENT);
        starts
            .zip(&mut self.segments[touched])
            .map(move |(start, segment)| {
                &mut segment[range.start.saturating_sub(start)..SEGMENT.min(range.end - start)]
            })
    }
}

impl<Item> Index<usize> for Segments<Item> {
    type Output = Item;

    #[inline(always)]
    fn index(&self, index: usize) -> &Item {
        &self.segments[index / SEGMENT][index % SEGMENT]
    }
}

impl<Item> IndexMut<usize> for Segments<Item> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Item {
        &mut self.segments[index / SEGMENT][index % SEGMENT]
    }
}
