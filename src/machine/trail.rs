//! Taking changes back, and making them again. The trail is a tree in the heap: each branch is a path from its root.

use super::branch::Branch;
use super::cell::{Header, Ref};
use super::heap::Heap;

/// Takes back all from `entry` to `target`, for good.
#[inline(always)]
pub fn undo(heap: &mut Heap, mut entry: Ref, target: Ref) {
    while entry != target {
        let [before, node, header, first] = heap.cells[entry.index() + 1..][..4] else {
            unreachable!("there are four")
        };
        heap.cells[node.index()..][..2].copy_from_slice(&[Ref(header.number()), first]);
        if first.0 < Ref::IMMEDIATE {
            heap.remember(node);
        }
        entry = before;
    }
}

/// Swaps the state of an entry's node with the one that the entry holds.
fn swap(heap: &mut Heap, entry: Ref) {
    let node = heap.get(entry, 2);
    let noted_header = Header(heap.get(entry, 3).number());
    let noted_first = heap.get(entry, 4);
    heap.set(entry, 3, Ref::immediate(heap.header(node).0));
    heap.set(entry, 4, heap.get(node, 1));
    heap.remember(entry);
    heap.overwrite(node, noted_header, noted_first);
}

/// A point on a path from the root.
struct Climber {
    entry: Ref,
    depth: usize,
}

impl Climber {
    fn at_end_of(branch: &Branch) -> Self {
        Self {
            entry: branch.trail,
            depth: branch.trailed,
        }
    }

    fn climb(&mut self, heap: &Heap) {
        self.entry = heap.get(self.entry, 1);
        self.depth -= 1;
    }
}

/// Gives the heap the state of another branch, such that this one can be had back. Gives the changes made again.
pub fn switch(heap: &mut Heap, from: &Branch, to: &Branch) -> usize {
    let mut own = Climber::at_end_of(from);
    let mut other = Climber::at_end_of(to);
    let mut redo = Vec::new();
    while own.entry != other.entry {
        if own.depth >= other.depth {
            swap(heap, own.entry);
            own.climb(heap);
        } else {
            redo.push(other.entry);
            other.climb(heap);
        }
    }
    for &entry in redo.iter().rev() {
        swap(heap, entry);
    }
    redo.len()
}
