//! A copying collector with two generations. It removes indirections as it goes.

use std::ops::Range;

use super::cell::{Header, Ref, Tag, UNARY, word};
use super::code::{Code, INLINE, PADDING};
use super::heap::Heap;
use super::update;

/// While no more than this part of the nursery's size is alive, every collection is a full one. That is as cheap,
/// and a dead old thunk cannot then keep a whole stream alive.
const SMALL: usize = 16;
/// The nursery gets so many cells for each that has survived, which keeps it well within `SMALL`.
const ROOM_PER_SURVIVOR: usize = 4 * SMALL;

/// A longer run is copied in parts. The jump between two is rare enough to cost nothing, and a slice stays short.
const LONGEST_RUN: usize = 1024;

/// How far a collection has come. It is done in slices, so that a limit can stop it, and a later command go on with it.
#[derive(Clone, Copy)]
pub struct Collection {
    /// How many cells from the start of the nursery are being emptied.
    condemned: u32,
    /// Whether those include the old generation.
    is_full: bool,
    /// Copies go to the end of the array, and are later moved down by this much.
    shift: u32,
    /// How many holders of roots are done, until all are.
    holders_done: Option<usize>,
    first_copy: usize,
    scanned: usize,
    /// Once all is scanned, the copies before this cell are where they belong.
    moved: usize,
    /// With no other branch left, a conditional indirection is as good as any.
    is_alone: bool,
}

impl Collection {
    pub fn new(heap: &mut Heap, is_alone: bool) -> Self {
        let young = (heap.limit - heap.nursery.start) as usize;
        let old = heap.cells.len() - heap.nursery.end as usize;
        let is_small = old < young.div_ceil(SMALL);
        let has_doubled = old > 2 * heap.survived + young / 2;
        // The nursery can only grow into the place of the old generation.
        let wanted_end = heap.nursery.start + word(heap.wanted_room + heap.slack);
        let is_full = is_small || has_doubled || wanted_end > heap.nursery.end;
        let (condemned_end, destination) = if is_full {
            (word(heap.cells.len()), wanted_end.max(heap.nursery.end))
        } else {
            (heap.nursery.end, word(heap.cells.len()))
        };
        heap.extend_to(destination as usize);
        let end = heap.cells.len();
        Self {
            condemned: condemned_end - heap.nursery.start,
            is_full,
            shift: word(end) - destination,
            holders_done: Some(0),
            first_copy: end,
            scanned: end,
            moved: end,
            is_alone,
        }
    }
}

pub struct Collector<'a> {
    heap: &'a mut Heap,
    code: &'a Code,
    collection: Collection,
    /// How many holders of roots have been offered in this slice.
    offered: usize,
    /// The nodes of the run that is being copied.
    run: Vec<Ref>,
}

impl<'a> Collector<'a> {
    pub fn new(heap: &'a mut Heap, code: &'a Code, collection: Collection) -> Self {
        Self {
            heap,
            code,
            collection,
            offered: 0,
            run: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.collection.is_full
    }

    /// While it does, each slice starts with the same calls of `keep_roots`.
    pub fn wants_roots(&self) -> bool {
        self.collection.holders_done.is_some()
    }

    /// The holders whose turn it is in this slice, counted over all that are offered. There can be millions of open
    /// branches, but only few that point to young nodes.
    fn due_holders(&self) -> Range<usize> {
        match self.collection.holders_done {
            None => 0..0,
            Some(done) if self.is_full() => done..done + self.heap.rooms.start + 1,
            Some(_) => 0..usize::MAX,
        }
    }

    /// Keeps the roots of those holders that are due.
    pub fn keep_roots<'r, Holder, Roots: IntoIterator<Item = &'r mut Ref>>(
        &mut self,
        holders: &'r mut [Holder],
        roots: impl Fn(&'r mut Holder) -> Roots,
    ) {
        let due = self.due_holders();
        let [from, to] =
            [due.start, due.end].map(|at| at.saturating_sub(self.offered).min(holders.len()));
        self.offered += holders.len();
        for root in holders[from..to].iter_mut().flat_map(roots) {
            *root = self.keep(*root);
        }
    }

    #[inline(always)]
    fn is_condemned(&self, node: Ref) -> bool {
        node.0.wrapping_sub(self.heap.nursery.start) < self.collection.condemned
    }

    /// Where a node is after the collection.
    #[inline(always)]
    fn keep(&mut self, mut node: Ref) -> Ref {
        while self.is_condemned(node) {
            let header = self.heap.header(node);
            if header == Header::FORWARDED {
                return self.heap.get(node, 1);
            }
            if header == Header::INDIRECTION
                || self.collection.is_alone && header.tag() == Tag::Conditional
            {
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
        if size == UNARY && header.tag() == Tag::Constructor {
            return self.copy_run(node, header);
        }
        let copy = Ref(word(self.heap.cells.len()) - self.collection.shift);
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

    /// Copies a run of one unary constructor, such as a numeral, with each node right after its argument. A descent
    /// then knows where the next node is before it has read this one.
    #[inline(never)]
    fn copy_run(&mut self, first: Ref, header: Header) -> Ref {
        let mut node = first;
        while self.is_condemned(node)
            && self.heap.header(node) == header
            && self.run.len() < LONGEST_RUN
        {
            self.run.push(node);
            // This ends a run that is a cycle.
            self.heap.set(node, 0, Header::FORWARDED.cell());
            node = self.heap.get(node, 1);
            if self.is_condemned(node) && self.heap.header(node) == Header::INDIRECTION {
                node = self.end_of_chain(node);
            }
        }
        self.heap.make_room(UNARY * self.run.len());
        while let Some(node) = self.run.pop() {
            let copy = Ref(word(self.heap.cells.len()) - self.collection.shift);
            let argument = std::mem::replace(&mut self.heap.cells[node.index() + 1], copy);
            self.heap
                .cells
                .extend_from_slice(&[header.cell(), argument]);
        }
        self.heap.get(first, 1)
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
        let references = match header.tag() {
            Tag::Literal => at..at,
            _ if header == update::FRAME && self.put_off_thunk(at + update::THUNK) => {
                at + 1..at + update::THUNK
            }
            _ => at + 1..at + size,
        };
        for cell in references {
            let node = self.heap.cells[cell];
            if self.is_condemned(node) {
                self.heap.cells[cell] = self.keep(node);
            }
        }
        size
    }

    /// An update frame does not keep the arguments of its thunk alive: if nothing else reaches the thunk, nothing will
    /// enter it again. Whether something does is known only when all is scanned.
    #[inline]
    fn put_off_thunk(&mut self, cell: usize) -> bool {
        let node = self.heap.cells[cell];
        let is_in_doubt = self.is_condemned(node) && self.heap.tag(node) == Tag::Thunk;
        if is_in_doubt {
            self.heap.put_off.push(word(cell));
        }
        is_in_doubt
    }

    /// Keeps the thunks that were put off, as holes if nothing has reached them. Says whether all are kept.
    fn keep_put_off(&mut self, work: usize) -> bool {
        for _ in 0..work {
            let Some(cell) = self.heap.put_off.pop() else {
                break;
            };
            let node = self.heap.cells[cell as usize];
            if self.heap.header(node) != Header::FORWARDED {
                self.heap.set(node, 0, Header::HOLE.cell());
            }
            self.heap.cells[cell as usize] = self.keep(node);
        }
        // A hole points to nothing.
        self.collection.scanned = self.heap.cells.len();
        self.heap.put_off.is_empty()
    }

    /// Does the rest of a slice. Gives the collection back if more is left.
    ///
    /// A slice is as long as the nursery, so only a full collection is likely to have several.
    pub fn proceed(mut self) -> Option<Collection> {
        let due = self.due_holders();
        self.collection.holders_done = (due.end < self.offered).then_some(due.end);
        if self.wants_roots() {
            return Some(self.collection);
        }
        let slice = self.heap.rooms.end;
        self.scan_remembered();
        if !(self.scan_copies(slice) && self.keep_put_off(slice) && self.move_copies(slice)) {
            return Some(self.collection);
        }
        self.finish();
        None
    }

    fn scan_remembered(&mut self) {
        let mut remembered = std::mem::take(&mut self.heap.remembered.nodes);
        if !self.is_full() {
            for node in &remembered {
                self.scan(node.index());
            }
        }
        remembered.clear();
        self.heap.remembered.nodes = remembered;
    }

    /// Whether all are scanned. The cells that are scanned and those that are copied both count as work.
    fn scan_copies(&mut self, work: usize) -> bool {
        let mut scanned = self.collection.scanned;
        let enough = scanned + self.heap.cells.len() + work;
        while scanned < self.heap.cells.len() && scanned + self.heap.cells.len() <= enough {
            scanned += self.scan(scanned);
        }
        self.collection.scanned = scanned;
        scanned == self.heap.cells.len()
    }

    /// Whether all are moved.
    fn move_copies(&mut self, work: usize) -> bool {
        if self.collection.shift == 0 {
            return true;
        }
        let Collection { moved, shift, .. } = self.collection;
        let cells = &mut self.heap.cells;
        let end = cells.len().min(moved + work + 1);
        cells.copy_within(moved..end, moved - shift as usize);
        self.collection.moved = end;
        end == cells.len()
    }

    fn finish(mut self) {
        let survivors = self.heap.cells.len() - self.collection.first_copy;
        if self.is_full() {
            let first_old = self.collection.first_copy - self.collection.shift as usize;
            self.heap.nursery.end = word(first_old);
            self.heap.cells.truncate(first_old + survivors);
            self.heap.survived = survivors;
        }
        self.resize_nursery(survivors);
        self.heap.make_room(PADDING);
        self.heap.cells.extend([Ref::NONE; PADDING]);
        self.heap.top = self.heap.nursery.start;
        self.heap.count_spare();
    }

    /// The more survives, the longer the next collection is put off. The room shrinks by half at most.
    fn resize_nursery(&mut self, survivors: usize) {
        let heap = &mut *self.heap;
        let wanted = survivors
            .saturating_mul(ROOM_PER_SURVIVOR)
            .clamp(heap.rooms.start, heap.rooms.end);
        let present = (heap.limit - heap.nursery.start) as usize;
        heap.wanted_room = wanted.max(present / 2);
        let room = heap.wanted_room.min(heap.nursery.len() - heap.slack);
        heap.limit = heap.nursery.start + word(room);
    }
}
