//! Changes that other branches must not see. The trail is a tree in the heap: each branch is a path from its root.

use super::Machine;
use super::cell::{Header, Ref};
use super::code::Native;

impl Machine {
    /// Notes the first two cells of a node, before they change.
    #[inline]
    pub(super) fn trail(&mut self, node: Ref) {
        let before = [
            Ref::immediate(self.heap.header(node).0),
            self.heap.get(node, 1),
        ];
        self.branch.trail = self.heap.add([
            Native::Trail.header().cell(),
            self.branch.trail,
            node,
            before[0],
            before[1],
        ]);
        self.branch.trailed += 1;
    }

    /// Makes a thunk, hole or variable stand for `value`.
    #[inline(always)]
    pub(super) fn update(&mut self, node: Ref, value: Ref) {
        let is_shared = self.heap.get(node, 1) <= self.branch.boundary;
        let header = if is_shared {
            self.heap.header(node).conditional()
        } else {
            Header::INDIRECTION
        };
        if is_shared {
            self.trail(node);
        }
        self.heap.overwrite(node, header, value);
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, variable: Ref, value: Ref) {
        self.branch.is_woken |= self.heap.header(variable).is_flagged();
        self.bindings = Ref::immediate(self.bindings.0.wrapping_add(1));
        self.update(variable, value);
    }

    /// Takes back all since `target`, for good.
    #[inline(always)]
    pub(super) fn undo(&mut self, target: Ref) {
        let mut entry = self.branch.trail;
        while entry != target {
            let [before, node, header, first] = self.heap.cells[entry.index() + 1..][..4] else {
                unreachable!("there are four")
            };
            self.heap.cells[node.index()..][..2].copy_from_slice(&[Ref(header.number()), first]);
            if first.0 < Ref::IMMEDIATE {
                self.heap.remember(node);
            }
            entry = before;
        }
    }

    /// Swaps the state of an entry's node with the one that the entry holds, and gives the entry before.
    fn swap(&mut self, entry: Ref) -> Ref {
        let (node, other) = (
            self.heap.get(entry, 2),
            [self.heap.get(entry, 3), self.heap.get(entry, 4)],
        );
        let own = [
            Ref::immediate(self.heap.header(node).0),
            self.heap.get(node, 1),
        ];
        self.heap.cells[entry.index() + 3..][..2].copy_from_slice(&own);
        self.heap.remember(entry);
        self.heap
            .overwrite(node, Header(other[0].number()), other[1]);
        self.heap.get(entry, 1)
    }

    /// Gives the heap the state of another branch, such that this one can be had back. Gives the changes made again.
    pub(super) fn switch(&mut self, mut target: Ref, mut length: usize) -> usize {
        let (mut own, mut own_length, mut redo) =
            (self.branch.trail, self.branch.trailed, Vec::new());
        while own != target {
            if own_length >= length {
                (own, own_length) = (self.swap(own), own_length - 1);
            } else {
                redo.push(target);
                (target, length) = (self.heap.get(target, 1), length - 1);
            }
        }
        redo.iter().rev().for_each(|&entry| _ = self.swap(entry));
        redo.len()
    }
}
