//! Strict and Boolean equality of two head normal forms, in registers 0 and 1.

use rustc_hash::FxHashSet;

use super::Machine;
use super::cell::{Ref, Tag};
use super::code::{Comparison, Pc, Reg};
use super::reduce::Next;
use super::unwind::Reason;

/// A walk this long starts to look out for shared nodes.
const LONG_WALK: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Contents {
    Data,
    /// Data with the variable in it.
    Cycle,
    Call,
}

impl Machine {
    fn sides(&self) -> [Ref; 2] {
        [0, 1].map(|at| self.heap.follow(self.registers[at]))
    }

    fn is_variable(&self, node: Ref) -> bool {
        self.heap.tag(node) == Tag::Variable
    }

    fn argument_count(&self, node: Ref) -> usize {
        if self.heap.tag(node) == Tag::Constructor {
            self.code.size(self.heap.header(node)) - 1
        } else {
            0
        }
    }

    /// Compares the arguments of two nodes with one constructor, from the left.
    fn decompose(&mut self, [left, right]: [Ref; 2], comparison: Comparison) -> Next {
        let arity = self.argument_count(left);
        if arity == 0 || left == right && self.heap.is_constant(left) {
            return self.proceed(self.truth(true));
        }
        for offset in (2..=arity).rev() {
            self.branch.frame = self.heap.add([
                comparison.rest.cell(),
                self.branch.frame,
                self.heap.get(left, offset),
                self.heap.get(right, offset),
            ]);
        }
        self.registers[..2].copy_from_slice(&[self.heap.get(left, 1), self.heap.get(right, 1)]);
        Next::Run(comparison.again)
    }

    fn contents(&mut self, node: Ref, variable: Ref) -> Contents {
        // A walk that met a call far down would be repeated for each level above it.
        if self.unchecked_levels > 0 {
            self.unchecked_levels -= 1;
            return Contents::Call;
        }
        let (mut found, mut visited, mut seen) = (Contents::Data, 0, FxHashSet::default());
        self.walk.clear();
        self.walk.push(node);
        while let Some(node) = self.walk.pop() {
            let node = self.heap.follow(node);
            visited += 1;
            match self.heap.tag(node) {
                _ if node == variable => found = Contents::Cycle,
                Tag::Thunk | Tag::Hole => {
                    self.unchecked_levels = visited / 32;
                    return Contents::Call;
                }
                Tag::Constructor if !self.heap.is_constant(node) => {
                    let arity = self.argument_count(node);
                    if visited < LONG_WALK || arity < 2 || seen.insert(node) {
                        self.walk
                            .extend_from_slice(&self.heap.cells[node.index() + 1..][..arity]);
                    }
                }
                _ => {}
            }
        }
        found
    }

    pub(super) fn unify(&mut self, resume: Pc) -> Next {
        let mut sides @ [left, right] = self.sides();
        let (at, is_pair) = match sides.map(|side| self.is_variable(side)) {
            [false, false] => {
                return if self.key(left) == self.key(right) {
                    self.decompose(sides, self.runtime.unify)
                } else {
                    self.fail()
                };
            }
            _ if left == right => return self.proceed(self.truth(true)),
            _ if self.branch.guards > 0 => return self.set_aside(resume, Reason::Blocked),
            // The goal's variables come first among the names, and stay.
            [true, true] => (
                usize::from(self.heap.header(left).number() <= self.heap.header(right).number()),
                true,
            ),
            [is_left, _] => (usize::from(!is_left), false),
        };
        let (variable, other) = (sides[at], sides[1 - at]);
        let arity = self.argument_count(other);
        let contents = match is_pair || arity == 0 || self.heap.is_constant(other) {
            true => Contents::Data,
            false if self.is_strict => Contents::Call,
            false => self.contents(other, variable),
        };
        match contents {
            Contents::Cycle => self.fail(),
            Contents::Data => {
                self.bind(variable, other);
                self.proceed(self.truth(true))
            }
            Contents::Call => {
                sides[at] = self.heap.reserve(arity + 1);
                self.heap.cells[sides[at].index()] = self.heap.header(other).unflagged().cell();
                for offset in 1..=arity {
                    self.heap.cells[sides[at].index() + offset] =
                        self.heap.add([self.runtime.unknown.cell(), self.stamp]);
                }
                self.bind(variable, sides[at]);
                self.decompose(sides, self.runtime.unify)
            }
        }
    }

    /// Strict equality guesses the side that it looks at first, unless the other shows what it must be.
    pub(super) fn guess_constructor(&mut self, reg: Reg, pc: Pc, resume: Pc) -> Next {
        let [first, second] = [reg.0, 1 - reg.0].map(|at| self.sides()[usize::from(at)]);
        if !self.is_variable(first)
            || matches!(self.heap.tag(second), Tag::Constructor | Tag::Integer)
        {
            return Next::Run(pc.next());
        }
        self.save(resume);
        self.narrow(first, self.runtime.constructors)
    }

    pub(super) fn same(&mut self, resume: Pc) -> Next {
        let sides @ [left, right] = self.sides();
        let Some(at) = sides.iter().position(|&side| self.is_variable(side)) else {
            return if self.key(left) == self.key(right) {
                self.decompose(sides, self.runtime.same)
            } else {
                self.proceed(self.truth(false))
            };
        };
        self.save(resume);
        match self
            .code
            .families
            .get(&self.heap.header(sides[1 - at]).unflagged())
        {
            Some(&family) => self.narrow(sides[at], family),
            None => {
                if self.is_variable(right) {
                    self.await_binding(right);
                }
                self.suspend(sides[at])
            }
        }
    }
}
