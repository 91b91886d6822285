//! Evaluating the goal below its root: the outermost calls, in the order of `select`.

use super::Machine;
use super::cell::{Ref, Tag};
use super::code::Native;
use super::reduce::Next;
use super::unwind::Reason;

/// What an `Argument` frame holds.
#[derive(Clone, Copy)]
struct Visit {
    constructor: Ref,
    /// How many of its arguments are done.
    done: u32,
    has_suspended: bool,
}

impl Machine {
    pub(super) fn start_normalizing(&mut self, node: Ref) -> Next {
        self.branch.frame = self
            .heap
            .add([Native::Normalize.header().cell(), self.branch.frame]);
        Next::Eval(node)
    }

    #[inline]
    fn arity(&self, constructor: Ref) -> u32 {
        self.code.size(self.heap.header(constructor)) as u32 - 1
    }

    fn offset(&self, visit: Visit) -> usize {
        (if self.is_rightmost {
            self.arity(visit.constructor) - visit.done
        } else {
            visit.done + 1
        }) as usize
    }

    fn is_in_place(&self) -> bool {
        !self.semantics.is_by_name && !self.semantics.is_concurrent
    }

    /// Marked, a shared node is visited once, however many paths lead to it.
    fn mark(&mut self, constructor: Ref) {
        if self.arity(constructor) > 1 {
            if self.branch.boundary != Ref::NONE {
                self.trail(constructor);
            }
            self.heap.cells[constructor.index()] = self.heap.header(constructor).flagged().cell();
        }
    }

    /// Pushes the frame for the next argument, and gives that.
    #[inline(always)]
    fn enter(&mut self, visit: Visit) -> Ref {
        // With every result in its place, nothing is left to do after the last argument. Only the root is kept.
        let is_last = visit.done + 1 == self.arity(visit.constructor);
        if is_last
            && self.is_in_place()
            && self.heap.header(self.branch.frame) != Native::Answer.header()
        {
            self.mark(visit.constructor);
            return self
                .heap
                .follow(self.heap.get(visit.constructor, self.offset(visit)));
        }
        let progress = Ref::immediate(visit.done << 1 | u32::from(visit.has_suspended));
        self.branch.frame = self.heap.add([
            Native::Argument.header().cell(),
            self.branch.frame,
            visit.constructor,
            progress,
        ]);
        self.heap
            .follow(self.heap.get(visit.constructor, self.offset(visit)))
    }

    /// Pops an `Argument` frame whose argument has become `node`. A thunk that was not updated needs a copy.
    fn leave(&mut self, node: Ref) -> Visit {
        let (frame, progress) = (
            self.branch.frame,
            self.heap.get(self.branch.frame, 3).number(),
        );
        let mut visit = Visit {
            constructor: self.heap.get(frame, 2),
            done: progress >> 1,
            has_suspended: progress & 1 == 1,
        };
        let offset = self.offset(visit);
        if !self.is_in_place() && self.heap.follow(self.heap.get(visit.constructor, offset)) != node
        {
            visit.constructor = self.heap.copy_with(
                visit.constructor,
                self.arity(visit.constructor) as usize + 1,
                offset,
                node,
            );
        }
        self.branch.frame = self.heap.get(frame, 1);
        Visit {
            done: visit.done + 1,
            ..visit
        }
    }

    /// `value` is in head normal form, and an `Argument` or the `Answer` is on top.
    pub(super) fn normalize(&mut self, mut value: Ref) -> Next {
        loop {
            let header = self.heap.header(value);
            if header.tag() == Tag::Thunk || self.heap.is_full() {
                return self.start_normalizing(value);
            }
            if header.tag() == Tag::Constructor
                && !header.is_flagged()
                && !self.heap.is_constant(value)
            {
                value = self.enter(Visit {
                    constructor: value,
                    done: 0,
                    has_suspended: false,
                });
                continue;
            }
            value = loop {
                if self.heap.header(self.branch.frame) == Native::Answer.header() {
                    return Next::Answer(value);
                }
                let visit = self.leave(value);
                if visit.done < self.arity(visit.constructor) {
                    break self.enter(visit);
                }
                if visit.has_suspended {
                    return self.unwind(Reason::Suspends, visit.constructor);
                }
                value = visit.constructor;
                self.mark(value);
            };
        }
    }

    /// The argument of the frame on top is set aside as `node`. Goes on to the next if `may_go_on` and there is one,
    /// and else gives the constructor.
    pub(super) fn argument_suspended(&mut self, node: Ref, may_go_on: bool) -> Result<Next, Ref> {
        let visit = Visit {
            has_suspended: true,
            ..self.leave(node)
        };
        if !may_go_on || visit.done == self.arity(visit.constructor) {
            return Err(visit.constructor);
        }
        let argument = self.enter(visit);
        Ok(self.start_normalizing(argument))
    }
}
