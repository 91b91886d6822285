//! Setting a computation aside: its frames become thunks again, so that none of its work is lost.

use super::cell::Ref;
use super::code::{Instruction, LeafId, Native};
use super::guards::Lookahead;
use super::next::{Interruption, Next};
use super::normalize::{Normalizer, start_normalizing};
use super::state::State;
use super::{outside, set_function, update};

pub struct Unwinder<'a> {
    pub state: &'a mut State,
    pub lookahead: &'a mut Lookahead,
    pub normalizer: &'a mut Normalizer,
    /// Counts the branches that end in waiting.
    pub suspended: &'a mut usize,
}

impl Unwinder<'_> {
    /// Sets aside the guards that are being evaluated, so that the others get their turn.
    pub fn end_guard_turn(&mut self, node: Ref) -> Next {
        self.lookahead.unwound = 0;
        let next = self.unwind(Interruption::TurnIsOver, node);
        self.lookahead.start_turn(self.state);
        next
    }

    /// Pops frames until one has something else to do. `node` is what the frame on top waits for.
    pub fn unwind(&mut self, mut interruption: Interruption, node: Ref) -> Next {
        if interruption == Interruption::Suspends && self.state.branch.guards > 0 {
            interruption = Interruption::Blocked;
        }
        let mut next = Next::Unwind(interruption, node);
        while let Next::Unwind(interruption, node) = next {
            self.lookahead.unwound += 1;
            next = self.frame(interruption, node);
        }
        next
    }

    #[inline]
    fn frame(&mut self, interruption: Interruption, node: Ref) -> Next {
        let state = &mut *self.state;
        let frame = state.branch.frame;
        let rest = match state.continuation() {
            Instruction::Native(Native::Update) => {
                update::finish(&mut state.heap, &mut state.branch, frame, node);
                node
            }
            Instruction::Resume { next, .. }
                if let Instruction::Guarded { leaf } = *state.code.instruction(next) =>
            {
                return self.guard(leaf, interruption, node);
            }
            Instruction::Native(Native::Outside) => {
                return outside::set_aside(state, interruption, node);
            }
            Instruction::Native(Native::Member) => {
                return set_function::branch_set_aside(state, node);
            }
            Instruction::Native(Native::Normalize) => node,
            _ if interruption == Interruption::Fails => node,
            Instruction::Native(Native::BothLeft) => {
                return left_conjunct(state, interruption, node);
            }
            Instruction::Native(Native::BothRight) => both(state, state.heap.get(frame, 2), node),
            Instruction::Native(Native::Argument) => {
                return self
                    .normalizer
                    .argument_set_aside(state, interruption, node);
            }
            Instruction::Native(Native::Answer) => return self.goal(node),
            _ => freeze(state, frame, node),
        };
        state.pop_frame();
        Next::Unwind(interruption, rest)
    }

    /// The leaf chooses again, by a frame that needs no value. The end of a turn also stops the guards around this one.
    fn guard(&mut self, leaf: LeafId, interruption: Interruption, node: Ref) -> Next {
        let state = &mut *self.state;
        state.restore();
        self.lookahead
            .guard_stopped(state, leaf, interruption, node);
        state.save(state.code.leaf(leaf).resume);
        if interruption == Interruption::TurnIsOver && state.branch.guards > 0 {
            Next::Unwind(interruption, state.runtime.truth)
        } else {
            Next::Eval(state.runtime.truth)
        }
    }

    /// All of the goal is set aside. It starts again if something in it was woken, and else it waits for ever.
    fn goal(&mut self, node: Ref) -> Next {
        if std::mem::take(&mut self.state.branch.is_woken) {
            return start_normalizing(self.state, node);
        }

        *self.suspended += 1;
        Next::Backtrack
    }
}

fn both(state: &mut State, left: Ref, right: Ref) -> Ref {
    state
        .heap
        .add([state.runtime.both.cell(), state.stamp, left, right])
}

/// If the left side of `&` waits, the right side has its turn.
fn left_conjunct(state: &mut State, mut interruption: Interruption, left: Ref) -> Next {
    let frame = state.branch.frame;
    let right = state.heap.get(frame, 2);
    state.pop_frame();
    // A step that only binds is complete once the call that it was for suspends.
    let has_woken = state.branch.is_woken && state.heap.get(frame, 3) != state.bindings;
    if interruption == Interruption::Suspends && has_woken {
        interruption = Interruption::Woken;
    }
    if interruption != Interruption::Suspends {
        return Next::Unwind(interruption, both(state, left, right));
    }
    state.branch.frame =
        state
            .heap
            .add([Native::BothRight.header().cell(), state.branch.frame, left]);
    Next::Eval(right)
}

/// A thunk that evaluates `node` and goes on as the frame would.
fn freeze(state: &mut State, frame: Ref, node: Ref) -> Ref {
    let size = state.code.size(state.heap.header(frame));
    let detached = state.heap.copy_with(frame, size, 1, Ref::NONE);
    state
        .heap
        .add([state.runtime.frozen.cell(), state.stamp, node, detached])
}
