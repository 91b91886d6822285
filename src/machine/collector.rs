//! A copying collector with two generations. It removes indirections as it goes.

use super::cell::{Header, Ref, Tag, word};
use super::code::{Code, INLINE, PADDING};
use super::heap::Heap;

/// While no more than this part of the nursery's size is alive, every collection is a full one. That is as cheap,
/// and a dead old thunk cannot then keep a whole stream alive.
const SMALL: usize = 16;
/// The nursery gets so many cells for each that has survived, which keeps it well within `SMALL`.
const ROOM_PER_SURVIVOR: usize = 4 * SMALL;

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
        let end = heap.cells.len();
        let young = (heap.limit - heap.nursery.start) as usize;
        let old = end - heap.nursery.end as usize;
        let is_small = old * SMALL < young;
        let has_doubled = old > 2 * heap.survived + young / 2;
        // The old cells that are emptied as well.
        let shift = if is_small || has_doubled {
            word(old)
        } else {
            0
        };
        let condemned = heap.nursery.end - heap.nursery.start + shift;
        Self {
            shift,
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
            return self.copy(node, header);
        }
        node
    }

    #[inline(always)]
    fn copy(&mut self, node: Ref, header: Header) -> Ref {
        let size = self.code.size(header);
        let copy = Ref(word(self.heap.cells.len()) - self.shift);
        self.heap.make_room(size + INLINE);
        let cells = &mut self.heap.cells;
        let start = node.index();
        if size <= INLINE {
            // A copy of fixed length is much faster, and what is too much is cut off again.
            let end = cells.len() + size;
            let copied: [Ref; INLINE] = cells[start..][..INLINE]
                .try_into()
                .expect("it has that length");
            cells.extend_from_slice(&copied);
            cells.truncate(end);
        } else {
            cells.extend_from_within(start..start + size);
        }
        cells[start..start + 2].copy_from_slice(&[Header::FORWARDED.cell(), copy]);
        copy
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
        if header.tag() != Tag::Literal {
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
        let first_copy = self.scanned;
        let mut remembered = std::mem::take(&mut self.heap.remembered);
        if !self.is_full() {
            for node in &remembered {
                self.scan(node.index());
            }
        }
        while self.scanned < self.heap.cells.len() {
            self.scanned += self.scan(self.scanned);
        }
        self.resize_nursery(self.scanned - first_copy);
        if self.is_full() {
            let first_old = self.heap.nursery.end as usize;
            self.heap.cells.drain(first_old..first_copy);
            self.heap.survived = self.heap.cells.len() - first_old;
        }
        self.heap.make_room(PADDING);
        self.heap.cells.extend([Ref::NONE; PADDING]);
        remembered.clear();
        self.heap.remembered = remembered;
        self.heap.top = self.heap.nursery.start;
    }

    /// The more survives, the longer the next collection is put off. The nursery shrinks by half at most.
    fn resize_nursery(&mut self, survivors: usize) {
        let heap = &mut *self.heap;
        let wanted = (survivors * ROOM_PER_SURVIVOR).clamp(heap.rooms.start, heap.rooms.end);
        let present = heap.limit - heap.nursery.start;
        heap.limit = heap.nursery.start + word(wanted).max(present / 2);
    }
}
