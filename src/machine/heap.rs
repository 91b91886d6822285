//! One array of cells: the program's constant data, then the nursery, then the old generation.

use std::ops::Range;

use super::cell::{Header, Ref, Tag, literal_of, word};
use super::code::PADDING;
use super::remembered::Remembered;
use crate::limits::{self, Spare, Stop};
use crate::term::Literal;

/// The nursery starts at this part of its greatest size, which stays in the cache.
const CACHED_PART: usize = 8;
/// A nursery of up to so many cells is used whole.
const TINY: usize = 16;
/// The heap first reserves this part of its limit, and then the rest. Between the two is one long copy, which Ctrl-C
/// must wait for.
const SMALL_PART: usize = 24;
/// Whether memory that is reserved and not touched costs nothing. With 32 bits there are too few addresses, and in
/// WebAssembly every reserved page is taken for good.
const IS_RESERVING_FREE: bool = usize::BITS > 32;

pub struct Heap {
    pub cells: Vec<Ref>,
    pub nursery: Range<u32>,
    /// Where the next young node goes.
    pub top: u32,
    /// Past this it is time to collect. What is left of the nursery is enough for any straight run of code.
    pub limit: u32,
    /// How far the limit can be from the start of the nursery.
    pub rooms: Range<usize>,
    /// How far it should be. If the nursery is too short for that, the next collection lengthens it.
    pub wanted_room: usize,
    /// What the nursery has past its farthest limit.
    pub slack: usize,
    pub remembered: Box<Remembered>,
    /// During a collection, the cells of update frames whose thunks are still to be kept.
    pub put_off: Vec<u32>,
    /// The size of the old generation after the last full collection.
    pub survived: usize,
    pub most_cells: usize,
    spare: Spare,
}

impl Heap {
    pub fn new(constants: &[Ref], room: usize, slack: usize, most_cells: usize) -> Self {
        let start = constants.len();

        let least = (room / CACHED_PART).max(room.min(TINY));
        let end = start + least + slack;
        let mut heap = Self {
            cells: Vec::new(),
            nursery: word(start)..word(end),
            top: word(start),
            limit: word(start + least),
            rooms: least..room,
            wanted_room: least,
            slack,
            remembered: Box::new(Remembered::NONE),
            put_off: Vec::new(),
            survived: 0,
            most_cells,
            spare: Spare::default(),
        };
        heap.make_room(end);
        heap.cells.extend_from_slice(constants);
        heap.extend_to(end);
        heap
    }

    /// Adds unused cells, if there are fewer than this.
    pub fn extend_to(&mut self, len: usize) {
        let added = len.saturating_sub(self.cells.len());
        self.make_room(added);
        self.cells.resize(self.cells.len() + added, Ref(0));
        self.count_spare();
    }

    pub fn count_spare(&mut self) {
        let unused = self.cells.capacity() - self.cells.len();
        self.spare.set(unused * size_of::<Ref>());
    }

    #[inline]
    pub fn get(&self, node: Ref, offset: usize) -> Ref {
        self.cells[node.index() + offset]
    }

    #[inline]
    pub fn header(&self, node: Ref) -> Header {
        Header(self.get(node, 0).0)
    }

    #[inline]
    pub fn tag(&self, node: Ref) -> Tag {
        self.header(node).tag()
    }

    #[inline]
    pub fn literal(&self, node: Ref) -> Literal {
        literal_of(self.header(node), self.get(node, 1), self.get(node, 2))
    }

    /// Whether it is a thunk or a hole.
    pub fn is_call(&self, node: Ref) -> bool {
        matches!(self.tag(node), Tag::Thunk | Tag::Hole)
    }

    /// The node at the end of the indirections.
    #[inline]
    pub fn follow(&self, mut node: Ref) -> Ref {
        while self.header(node).is_indirect() {
            node = self.get(node, 1);
        }
        node
    }

    /// Whether it is a ground constructor term of the program or the goal.
    #[inline]
    pub fn is_constant(&self, node: Ref) -> bool {
        node.0 < self.nursery.start
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.top > self.limit
    }

    /// Frees the young nodes from `top` on, unless a node that was made old may point to them.
    #[inline]
    pub fn release(&mut self, top: u32) {
        if !self.is_full() {
            self.top = top;
        }
    }

    /// Passes up to `most` nodes that have the header of a unary constructor. Gives what comes next, and their number.
    #[inline]
    pub fn pass_run(&self, mut node: Ref, header: Header, most: usize) -> (Ref, usize) {
        let mut length = 0;
        while length < most && self.header(node) == header {
            node = self.follow(self.get(node, 1));
            length += 1;
        }
        (node, length)
    }

    /// Changes the first two cells of a node.
    #[inline]
    pub fn overwrite(&mut self, node: Ref, header: Header, first: Ref) {
        self.cells[node.index()..node.index() + 2].copy_from_slice(&[header.cell(), first]);
        self.remember(node);
    }

    #[inline]
    pub fn remember(&mut self, node: Ref) {
        if node.0 >= self.nursery.end {
            self.remembered.add(node);
        }
    }

    /// Room for a node, which the caller fills. It never collects: once the nursery is full, the node is made old.
    #[inline]
    pub fn reserve(&mut self, size: usize) -> Ref {
        let node = Ref(self.top);
        match u32::try_from(node.index() + size) {
            Ok(top) if top <= self.limit => {
                self.top = top;
                node
            }
            _ => self.reserve_old(size),
        }
    }

    #[cold]
    fn reserve_old(&mut self, size: usize) -> Ref {
        let node = Ref(word(self.cells.len()));
        self.make_room(size + PADDING);
        self.cells.resize(node.index() + size + PADDING, Ref::NONE);
        self.remembered.add(node);
        self.top = self.top.max(self.limit + 1);
        node
    }

    #[inline]
    pub fn make_room(&mut self, size: usize) {
        if self.cells.len() + size > self.cells.capacity() {
            self.grow(size);
        }
    }

    /// Growing copies everything, so a large heap reserves all that it may ever have, where that is free.
    /// At the limit this stops even in the middle of a collection, after which the machine must not run again.
    #[cold]
    fn grow(&mut self, size: usize) {
        let len = self.cells.len();
        let left = self.most_cells.saturating_sub(len);
        if size > left {
            limits::stop(Stop::Memory);
        }
        let modest = left.min(size + len / 3);
        let small = self.most_cells / SMALL_PART;
        let generous = if !IS_RESERVING_FREE {
            modest
        } else if len + size < small {
            small - len
        } else {
            left
        };
        // The system may count what is only reserved.
        if self.cells.try_reserve_exact(generous).is_err()
            && self.cells.try_reserve_exact(modest).is_err()
        {
            limits::stop(Stop::Refused);
        }
        self.count_spare();
    }

    #[inline]
    pub fn add<const N: usize>(&mut self, cells: [Ref; N]) -> Ref {
        let node = self.reserve(N);
        self.cells[node.index()..node.index() + N].copy_from_slice(&cells);
        node
    }

    #[inline]
    pub fn set(&mut self, node: Ref, offset: usize, cell: Ref) {
        self.cells[node.index() + offset] = cell;
    }

    pub fn flag(&mut self, node: Ref) {
        self.set(node, 0, self.header(node).flagged().cell());
    }

    /// A copy of a node with another cell at `offset`.
    pub fn copy_with(&mut self, node: Ref, size: usize, offset: usize, cell: Ref) -> Ref {
        let copy = self.reserve(size);
        self.cells
            .copy_within(node.index()..node.index() + size, copy.index());
        self.set(copy, offset, cell);
        copy
    }
}
