//! The update of a thunk by its value, and of a variable by its binding. `jit/update.rs` writes it as machine code.

use super::branch::Branch;
use super::cell::{Header, Ref};
use super::code::Native;
use super::heap::Heap;

/// The heap, as the inner loop has it or as the rest does.
pub trait Store {
    fn cell(&self, node: Ref, offset: usize) -> Ref;
    fn add<const N: usize>(&mut self, cells: [Ref; N]) -> Ref;
    /// Changes the first two cells of a node.
    fn overwrite(&mut self, node: Ref, header: Header, first: Ref);
}

impl Store for Heap {
    #[inline(always)]
    fn cell(&self, node: Ref, offset: usize) -> Ref {
        self.get(node, offset)
    }

    #[inline(always)]
    fn add<const N: usize>(&mut self, cells: [Ref; N]) -> Ref {
        Heap::add(self, cells)
    }

    #[inline(always)]
    fn overwrite(&mut self, node: Ref, header: Header, first: Ref) {
        Heap::overwrite(self, node, header, first);
    }
}

pub const FRAME: Header = Native::Update.header();
/// Where such a frame has its thunk. The count of choices follows, which is no reference.
pub const THUNK: usize = 2;

/// The frame under which a thunk is evaluated.
#[inline(always)]
pub fn begin(heap: &mut impl Store, branch: &Branch, below: Ref, thunk: Ref) -> Ref {
    heap.add([FRAME.cell(), below, thunk, branch.choices])
}

/// The thunk of such a frame has come to `value`. If it made a choice by name, it stays, to choose again.
#[inline(always)]
pub fn finish(heap: &mut impl Store, branch: &mut Branch, frame: Ref, value: Ref) {
    if heap.cell(frame, THUNK + 1) == branch.choices {
        let thunk = heap.cell(frame, THUNK);
        redirect(heap, branch, thunk, value);
    }
}

/// Whether another branch may reach a thunk, hole or variable.
#[inline(always)]
pub fn is_shared(heap: &impl Store, branch: &Branch, node: Ref) -> bool {
    heap.cell(node, 1) <= branch.boundary
}

/// Makes a thunk, hole or variable stand for `value`, in this branch.
#[inline(always)]
pub fn redirect(heap: &mut impl Store, branch: &mut Branch, node: Ref, value: Ref) {
    let mut header = Header::INDIRECTION;
    if is_shared(heap, branch, node) {
        header = Header(heap.cell(node, 0).0).conditional();
        trail(heap, branch, node);
    }
    heap.overwrite(node, header, value);
}

/// Notes the first two cells of a node, before they change.
#[inline(always)]
pub fn trail(heap: &mut impl Store, branch: &mut Branch, node: Ref) {
    let header = Ref::immediate(heap.cell(node, 0).0);
    let first = heap.cell(node, 1);
    branch.trail = heap.add([
        Native::Trail.header().cell(),
        branch.trail,
        node,
        header,
        first,
    ]);
    branch.trailed += 1;
}
