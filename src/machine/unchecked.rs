//! The interpreter's view of the heap and the code.

use super::cell::{Header, Ref, integer_of, word};
use super::code::{Code, FRAME_START, INLINE, Instruction, Operands, Pc, Registers};
use super::heap::Heap;
use super::remembered::Remembered;
use super::update::Store;

/// The heap and the code, read without bounds checks in a release build.
///
/// Every reference comes from an allocation or from the collector, each node has the cells that its header says and
/// `PADDING` after them, and the nursery has room past its limit for all that is allocated between two checks. Every
/// jump target comes from the assembler. Debug builds check each access, and the property tests run in those.
pub struct Unchecked<'a> {
    pub cells: &'a mut [Ref],
    /// Where the next node goes. The heap learns of it when the loop ends.
    pub top: Ref,
    first_old: u32,
    remembered: &'a mut Remembered,
    code: &'a Code,
    instructions: &'a [Instruction],
}

#[allow(
    unsafe_code,
    reason = "see docs/performance.md for what the checks would cost"
)]
impl<'a> Unchecked<'a> {
    #[inline(always)]
    pub fn new(heap: &'a mut Heap, code: &'a Code) -> Self {
        Self {
            cells: &mut heap.cells,
            top: Ref(heap.top),
            first_old: heap.nursery.end,
            remembered: &mut heap.remembered,
            code,
            instructions: &code.instructions,
        }
    }

    #[inline(always)]
    pub fn get(&self, node: Ref, offset: usize) -> Ref {
        debug_assert!(node.index() + offset < self.cells.len());
        // SAFETY: the cell is in a node or in the padding after it; see the type.
        unsafe { *self.cells.get_unchecked(node.index() + offset) }
    }

    #[inline(always)]
    pub fn set(&mut self, node: Ref, offset: usize, cell: Ref) {
        debug_assert!(node.index() + offset < self.cells.len());
        // SAFETY: the cell is in a node or in the nursery; see the type.
        unsafe { *self.cells.get_unchecked_mut(node.index() + offset) = cell }
    }

    #[inline(always)]
    pub fn instruction(&self, pc: Pc) -> &'a Instruction {
        debug_assert!(pc.index() < self.instructions.len());
        // SAFETY: it is a target, a frame's number, or follows an instruction that never ends a function.
        unsafe { self.instructions.get_unchecked(pc.index()) }
    }

    #[inline(always)]
    pub fn header(&self, node: Ref) -> Header {
        Header(self.get(node, 0).0)
    }

    #[inline(always)]
    pub fn write<const N: usize>(&mut self, node: Ref, cells: [Ref; N]) {
        for (offset, cell) in cells.into_iter().enumerate() {
            self.set(node, offset, cell);
        }
    }

    /// Takes so many cells from the top, and gives the first.
    #[inline(always)]
    pub fn advance(&mut self, size: u32) -> Ref {
        let node = self.top;
        self.top.0 += size;
        node
    }

    /// Copies registers to the free cells.
    #[inline(always)]
    pub fn store(&mut self, operands: &Operands, regs: &Registers) {
        for (at, reg) in operands.first.iter().enumerate() {
            self.set(self.top, at, regs[reg.index()]);
        }
        if operands.count() > INLINE {
            let rest = &mut self.cells[self.top.index() + INLINE..];
            store_rest(rest, self.code, operands, regs);
        }
    }

    /// A new node of some cells, and then some registers.
    #[inline(always)]
    pub fn add_with<const N: usize>(
        &mut self,
        head: [Ref; N],
        operands: &Operands,
        regs: &Registers,
    ) -> Ref {
        let node = self.add(head);
        self.store(operands, regs);
        self.advance(operands.len);
        node
    }

    #[inline(always)]
    pub fn restore(&self, frame: Ref, operands: &Operands, regs: &mut Registers) {
        for (at, reg) in operands.first.iter().enumerate() {
            regs[reg.index()] = self.get(frame, FRAME_START + at);
        }
        if operands.count() > INLINE {
            let rest = &self.cells[frame.index() + FRAME_START + INLINE..];
            restore_rest(rest, self.code, operands, regs);
        }
    }

    #[inline(always)]
    pub fn integer(&self, node: Ref) -> Option<i64> {
        if self.header(node) != Header::INTEGER {
            return None;
        }
        Some(integer_of(self.get(node, 1), self.get(node, 2)))
    }

    /// The bits of the literal that a node stands for, if that has this header.
    #[inline(always)]
    pub fn literal(&self, mut node: Ref, header: Header) -> Option<i64> {
        while self.header(node) != header {
            if !self.header(node).is_indirect() {
                return None;
            }
            node = self.get(node, 1);
        }
        Some(integer_of(self.get(node, 1), self.get(node, 2)))
    }
}

impl Store for Unchecked<'_> {
    #[inline(always)]
    fn cell(&self, node: Ref, offset: usize) -> Ref {
        self.get(node, offset)
    }

    #[inline(always)]
    fn add<const N: usize>(&mut self, cells: [Ref; N]) -> Ref {
        self.write(self.top, cells);
        self.advance(word(N))
    }

    #[inline(always)]
    fn overwrite(&mut self, node: Ref, header: Header, first: Ref) {
        self.write(node, [header.cell(), first]);
        if node.0 >= self.first_old {
            remember(self.remembered, node);
        }
    }
}

// These stay out of the inner loop, which has few machine registers to spare.
#[cold]
#[inline(never)]
fn store_rest(cells: &mut [Ref], code: &Code, operands: &Operands, regs: &Registers) {
    for (cell, reg) in cells.iter_mut().zip(code.rest(operands)) {
        *cell = regs[reg.index()];
    }
}

#[cold]
#[inline(never)]
fn restore_rest(cells: &[Ref], code: &Code, operands: &Operands, regs: &mut Registers) {
    for (cell, reg) in cells.iter().zip(code.rest(operands)) {
        regs[reg.index()] = *cell;
    }
}

#[cold]
#[inline(never)]
pub fn copy(to: &mut [Ref], from: &[Ref]) {
    to[..from.len()].copy_from_slice(from);
}

#[cold]
#[inline(never)]
fn remember(remembered: &mut Remembered, node: Ref) {
    remembered.add(node);
}
