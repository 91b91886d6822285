//! One array of cells: the program's constant data, then the nursery, then the old generation.

use std::ops::Range;

use super::cell::{Header, Ref, Tag, integer_of};
use super::code::PADDING;
use crate::limits::{self, Spare, Stop};

pub struct Heap {
    pub cells: Vec<Ref>,
    pub nursery: Range<u32>,
    /// Where the next young node goes.
    pub top: u32,
    /// Past this it is time to collect. What is left of the nursery is enough for any straight run of code.
    pub limit: u32,
    /// How far the limit can be from the start of the nursery.
    pub rooms: Range<usize>,
    /// The old nodes that may point to young ones.
    pub remembered: Vec<Ref>,
    /// The size of the old generation after the last full collection.
    pub survived: usize,
    pub most_cells: usize,
    spare: Spare,
}

impl Heap {
    pub fn new(constants: &[Ref], room: usize, slack: usize, most_cells: usize) -> Self {
        let (start, least) = (constants.len(), (room / 16).max(room.min(16)));
        // What is not touched costs no time, and the first survivors then need no copy of the nursery.
        let mut cells = bytemuck::zeroed_vec(start + room + slack + room.min(most_cells / 32));
        cells.truncate(start + room + slack);
        cells[..start].copy_from_slice(constants);
        let nursery = start as u32..cells.len() as u32;
        let mut heap = Self {
            cells,
            top: nursery.start,
            limit: (start + least) as u32,
            rooms: least..room,
            nursery,
            remembered: Vec::new(),
            survived: 0,
            most_cells,
            spare: Spare::default(),
        };
        heap.count_spare();
        heap
    }

    pub fn count_spare(&mut self) {
        self.spare
            .set((self.cells.capacity() - self.cells.len()) * size_of::<Ref>());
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

    pub fn integer(&self, node: Ref) -> i64 {
        integer_of(self.get(node, 1), self.get(node, 2))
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
    pub fn is_constant(&self, node: Ref) -> bool {
        node.0 < self.nursery.start
    }

    pub fn is_full(&self) -> bool {
        self.top > self.limit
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
            self.remembered.push(node);
        }
    }

    /// Room for a node, which the caller fills. It never collects: once the nursery is full, the node is made old.
    #[inline]
    pub fn reserve(&mut self, size: usize) -> Ref {
        let node = Ref(self.top);
        if node.index() + size <= self.limit as usize {
            self.top += size as u32;
            return node;
        }
        self.reserve_old(size)
    }

    #[cold]
    fn reserve_old(&mut self, size: usize) -> Ref {
        let node = Ref(self.cells.len() as u32);
        self.make_room(size + PADDING);
        self.cells.resize(node.index() + size + PADDING, Ref::NONE);
        self.remembered.push(node);
        self.top = self.top.max(self.limit + 1);
        node
    }

    #[inline]
    pub fn make_room(&mut self, size: usize) {
        if self.cells.len() + size > self.cells.capacity() {
            self.grow(size);
        }
    }

    /// Growing copies everything, so a large heap reserves all that it may ever have: untouched pages cost nothing.
    /// At the limit this stops even in the middle of a collection, after which the machine must not run again.
    #[cold]
    fn grow(&mut self, size: usize) {
        let (len, left) = (
            self.cells.len(),
            self.most_cells.saturating_sub(self.cells.len()),
        );
        let wanted = if len < self.most_cells / 24 {
            size + 64 + 3 * len
        } else {
            left
        };
        let is_granted = size <= left
            && [wanted, size + len / 3]
                .into_iter()
                .any(|more| self.cells.try_reserve_exact(more).is_ok());
        if !is_granted {
            limits::stop(Stop::Memory);
        }
        self.count_spare();
    }

    #[inline]
    pub fn add<const N: usize>(&mut self, cells: [Ref; N]) -> Ref {
        let node = self.reserve(N);
        self.cells[node.index()..node.index() + N].copy_from_slice(&cells);
        node
    }

    /// A copy of a node with another cell at `offset`.
    pub fn copy_with(&mut self, node: Ref, size: usize, offset: usize, cell: Ref) -> Ref {
        let copy = self.reserve(size);
        self.cells
            .copy_within(node.index()..node.index() + size, copy.index());
        self.cells[copy.index() + offset] = cell;
        copy
    }
}
