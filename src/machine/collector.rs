//! A copying collector with two generations. It removes indirections as it goes.

use super::cell::{Header, Ref, Tag};
use super::code::{Code, INLINE, PADDING};
use super::heap::Heap;

/// While no more than this part of the nursery's size is alive, every collection is a full one. That is as cheap,
/// and a dead old thunk cannot then keep a whole stream alive.
const SMALL: usize = 16;

pub struct Collector<'a> {
    heap: &'a mut Heap,
    code: &'a Code,
    /// How many cells from the start of the nursery are being emptied.
    condemned: u32,
    /// Copies go to the end of the array, and are later moved down by this much.
    shift: u32,
    scanned: usize,
    /// With no other branch left, a conditional indirection is as good as any.
    is_alone: bool,
}

impl<'a> Collector<'a> {
    pub fn new(heap: &'a mut Heap, code: &'a Code, is_alone: bool) -> Self {
        let (end, young) = (heap.cells.len(), (heap.limit - heap.nursery.start) as usize);
        let old = end - heap.nursery.end as usize;
        let is_full = old * SMALL < young || old > 2 * heap.survived + young / 2;
        let condemned = if is_full {
            end as u32
        } else {
            heap.nursery.end
        } - heap.nursery.start;
        Self {
            shift: if is_full { old as u32 } else { 0 },
            heap,
            code,
            condemned,
            scanned: end,
            is_alone,
        }
    }

    pub fn is_full(&self) -> bool {
        self.condemned as usize > self.heap.nursery.len()
    }

    #[inline(always)]
    fn is_condemned(&self, node: Ref) -> bool {
        node.0.wrapping_sub(self.heap.nursery.start) < self.condemned
    }

    /// Where a node is after the collection.
    #[inline(always)]
    pub fn keep(&mut self, mut node: Ref) -> Ref {
        while self.is_condemned(node) {
            let header = self.heap.header(node);
            if header == Header::FORWARDED {
                return self.heap.get(node, 1);
            }
            if header == Header::INDIRECTION || self.is_alone && header.tag() == Tag::Conditional {
                node = self.end_of_chain(node);
                continue;
            }
            let (size, copy) = (
                self.code.size(header),
                Ref(self.heap.cells.len() as u32 - self.shift),
            );
            self.heap.make_room(size + INLINE);
            if size <= INLINE {
                let end = self.heap.cells.len() + size;
                let cells: [Ref; INLINE] = self.heap.cells[node.index()..][..INLINE]
                    .try_into()
                    .expect("it has that length");
                self.heap.cells.extend_from_slice(&cells);
                self.heap.cells.truncate(end);
            } else {
                self.heap
                    .cells
                    .extend_from_within(node.index()..node.index() + size);
            }
            self.heap.cells[node.index()..node.index() + 2]
                .copy_from_slice(&[Header::FORWARDED.cell(), copy]);
            return copy;
        }
        node
    }

    /// Shortens the chain too: many nodes may point into a long one.
    #[inline]
    fn end_of_chain(&mut self, mut link: Ref) -> Ref {
        let mut end = self.heap.get(link, 1);
        while self.heap.header(end) == Header::INDIRECTION && self.is_condemned(end) {
            end = self.heap.get(end, 1);
        }
        while link != end {
            link = std::mem::replace(&mut self.heap.cells[link.index() + 1], end);
        }
        end
    }

    /// Keeps what a node points to, and gives its size.
    #[inline]
    fn scan(&mut self, at: usize) -> usize {
        let header = Header(self.heap.cells[at].0);
        let size = self.code.size(header);
        if header != Header::INTEGER {
            for cell in at + 1..at + size {
                let node = self.heap.cells[cell];
                if self.is_condemned(node) {
                    self.heap.cells[cell] = self.keep(node);
                }
            }
        }
        size
    }

    /// Once the roots are kept, keeps all that they reach.
    pub fn finish(mut self) {
        let (first_copy, mut remembered) =
            (self.scanned, std::mem::take(&mut self.heap.remembered));
        if !self.is_full() {
            remembered
                .iter()
                .for_each(|node| _ = self.scan(node.index()));
        }
        while self.scanned < self.heap.cells.len() {
            self.scanned += self.scan(self.scanned);
        }
        // The more survives, the longer the next collection is put off.
        let room = ((self.scanned - first_copy) * 4 * SMALL)
            .clamp(self.heap.rooms.start, self.heap.rooms.end);
        self.heap.limit = self.heap.nursery.start
            + room.max((self.heap.limit - self.heap.nursery.start) as usize / 2) as u32;
        if self.is_full() {
            self.heap
                .cells
                .drain(self.heap.nursery.end as usize..first_copy);
            self.heap.survived = self.heap.cells.len() - self.heap.nursery.end as usize;
        }
        self.heap.make_room(PADDING);
        self.heap.cells.extend([Ref::NONE; PADDING]);
        remembered.clear();
        (self.heap.remembered, self.heap.top) = (remembered, self.heap.nursery.start);
    }
}
