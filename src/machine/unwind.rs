//! Setting a computation aside: its frames become thunks again, so that none of its work is lost.

use super::Machine;
use super::cell::Ref;
use super::code::{Instruction, Native};
use super::reduce::Next;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It waits for a variable. The nearest `&` or outermost call goes on with another side.
    Suspends,
    /// A step bound a variable that was waited for. Everything starts again from the left.
    Woken,
    /// These end at the guard that is being evaluated ahead of its choice.
    Blocked,
    Fails,
    TurnIsOver,
}

impl Machine {
    pub(super) fn await_binding(&mut self, variable: Ref) {
        self.heap.cells[variable.index()] = self.heap.header(variable).flagged().cell();
    }

    /// The frame on top needs the variable to be bound.
    pub(super) fn suspend(&mut self, variable: Ref) -> Next {
        self.await_binding(variable);
        self.unwind(Reason::Suspends, variable)
    }

    fn both(&mut self, left: Ref, right: Ref) -> Ref {
        self.heap
            .add([self.runtime.both.cell(), self.stamp, left, right])
    }

    /// `node` is what the frame on top waits for.
    pub(super) fn unwind(&mut self, mut reason: Reason, mut node: Ref) -> Next {
        if reason == Reason::Suspends && self.branch.guards > 0 {
            reason = Reason::Blocked;
        }
        loop {
            let frame = self.branch.frame;
            let (header, below) = (self.heap.header(frame), self.heap.get(frame, 1));
            self.unwound += 1;
            match self.code.instructions[header.number() as usize] {
                Instruction::Native(Native::Update)
                    if self.heap.get(frame, 3) == self.branch.choices =>
                {
                    self.update(self.heap.get(frame, 2), node)
                }
                Instruction::Resume { next, .. }
                    if let Instruction::Guarded { leaf } =
                        self.code.instructions[next.0 as usize] =>
                {
                    self.restore();
                    let resume = self.code.leaves[leaf as usize].resume;
                    let goes_on = self.guard_stopped(leaf, reason, node);
                    self.save(resume);
                    node = self.truth(true);
                    if goes_on {
                        continue;
                    } else {
                        return Next::Eval(node);
                    }
                }
                Instruction::Native(Native::Update | Native::Normalize) => {}
                _ if reason == Reason::Fails => {}
                Instruction::Native(Native::BothLeft) => {
                    // A step that only binds is complete once the call that it was for suspends.
                    if reason == Reason::Suspends
                        && self.branch.is_woken
                        && self.heap.get(frame, 3) != self.bindings
                    {
                        reason = Reason::Woken;
                    }
                    if reason == Reason::Suspends {
                        self.branch.frame =
                            self.heap
                                .add([Native::BothRight.header().cell(), below, node]);
                        return Next::Eval(self.heap.get(frame, 2));
                    }
                    node = self.both(node, self.heap.get(frame, 2));
                }
                Instruction::Native(Native::BothRight) => {
                    node = self.both(self.heap.get(frame, 2), node)
                }
                Instruction::Native(Native::Argument) => {
                    match self.argument_suspended(
                        node,
                        reason == Reason::Suspends && !self.branch.is_woken,
                    ) {
                        Ok(next) => return next,
                        Err(constructor) => node = constructor,
                    }
                }
                Instruction::Native(Native::Answer)
                    if std::mem::take(&mut self.branch.is_woken) =>
                {
                    return self.start_normalizing(node);
                }
                Instruction::Native(Native::Answer) => {
                    self.suspended += 1;
                    return Next::Backtrack;
                }
                _ => {
                    let frozen = self
                        .heap
                        .copy_with(frame, self.code.size(header), 1, Ref::NONE);
                    node = self
                        .heap
                        .add([self.runtime.frozen.cell(), self.stamp, node, frozen]);
                }
            }
            self.branch.frame = below;
        }
    }
}
