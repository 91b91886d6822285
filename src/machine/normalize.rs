//! Evaluating the goal below its root: the outermost calls, in the order of `select`.
//!
//! A constructor that has been visited is flagged, so a shared node is visited once, however many paths lead to it.

use super::cell::{Ref, Tag, word};
use super::code::Native;
use super::next::{Interruption, Next};
use super::state::State;
use super::update;
use crate::settings::Select;

/// A flag makes a branch take its slow path, so numerals are left without one while the time that goes into walking
/// them again stays within so many nodes for each step.
const UNARY_VISITS_PER_STEP: i64 = 8;
/// Beyond that, one in so many gets a flag.
const UNARY_VISITS_PER_FLAG: i64 = 16;

/// What an `Argument` frame holds.
#[derive(Clone, Copy)]
struct Visit {
    constructor: Ref,
    /// How many of its arguments are done.
    done: usize,
    has_suspended: bool,
}

impl Visit {
    /// The bit for `has_suspended`, above any count of arguments.
    const SUSPENDED: u32 = 1 << 30;

    fn of_frame(state: &State, frame: Ref) -> Self {
        let bits = state.heap.get(frame, 3).number();
        Self {
            constructor: state.heap.get(frame, 2),
            done: (bits & !Self::SUSPENDED) as usize,
            has_suspended: bits & Self::SUSPENDED != 0,
        }
    }

    #[inline(always)]
    fn push(self, state: &mut State) {
        let flag = if self.has_suspended {
            Self::SUSPENDED
        } else {
            0
        };
        let bits = Ref::immediate(word(self.done) | flag);
        let header = Native::Argument.header();
        state.branch.frame =
            state
                .heap
                .add([header.cell(), state.branch.frame, self.constructor, bits]);
    }

    /// Where the argument is whose turn it is.
    #[inline]
    fn offset(self, state: &State) -> usize {
        match state.semantics.select {
            Select::Leftmost => 1 + self.done,
            Select::Rightmost => state.arity(self.constructor) - self.done,
        }
    }

    #[inline]
    fn argument(self, state: &State) -> Ref {
        state
            .heap
            .follow(state.heap.get(self.constructor, self.offset(state)))
    }

    fn is_complete(self, state: &State) -> bool {
        self.done == state.arity(self.constructor)
    }
}

/// Whether each thunk is sure to be updated by its result.
fn is_in_place(state: &State) -> bool {
    !state.semantics.is_by_name && !state.semantics.is_concurrent
}

fn is_at_root(state: &State) -> bool {
    state.heap.header(state.branch.frame) == Native::Answer.header()
}

/// Evaluates a node, and then all below it.
pub fn start_normalizing(state: &mut State, node: Ref) -> Next {
    state.branch.frame = state
        .heap
        .add([Native::Normalize.header().cell(), state.branch.frame]);
    Next::Eval(node)
}

/// Pops an `Argument` frame whose argument has become `node`. A thunk that was not updated needs a copy.
fn leave(state: &mut State, node: Ref) -> Visit {
    let mut visit = Visit::of_frame(state, state.branch.frame);
    if !is_in_place(state) && visit.argument(state) != node {
        let size = 1 + state.arity(visit.constructor);
        let offset = visit.offset(state);
        visit.constructor = state.heap.copy_with(visit.constructor, size, offset, node);
    }
    state.pop_frame();
    visit.done += 1;
    visit
}

#[derive(Default)]
pub struct Normalizer {
    /// The visits to unary constructors that no flag has paid for.
    unary_visits: i64,
}

impl Normalizer {
    #[inline]
    fn mark(&mut self, state: &mut State, constructor: Ref) {
        if state.arity(constructor) == 1 {
            self.unary_visits += 1;
            if self.unary_visits <= UNARY_VISITS_PER_STEP * state.fuel.steps() {
                return;
            }
            self.unary_visits -= UNARY_VISITS_PER_FLAG;
        }
        if state.branch.boundary != Ref::NONE {
            update::trail(&mut state.heap, &mut state.branch, constructor);
        }
        state.heap.flag(constructor);
    }

    /// Pushes the frame for the next argument, and gives that.
    #[inline(always)]
    fn enter(&mut self, state: &mut State, visit: Visit) -> Ref {
        // With every result in its place, nothing is left to do after the last argument. Only the root is kept.
        let is_last = visit.done + 1 == state.arity(visit.constructor);
        if is_last && is_in_place(state) && !is_at_root(state) {
            self.mark(state, visit.constructor);
        } else {
            visit.push(state);
        }
        visit.argument(state)
    }

    /// Passes a run of a unary constructor at once, as far as `enter` would do nothing but count.
    #[inline]
    fn pass_run(&mut self, state: &State, node: Ref) -> Ref {
        if state.arity(node) != 1
            || !is_in_place(state)
            || state.semantics.binds_lazily
            || is_at_root(state)
        {
            return node;
        }
        let unpaid = UNARY_VISITS_PER_STEP * state.fuel.steps() - self.unary_visits;
        let most = usize::try_from(unpaid).unwrap_or(0);
        let (rest, length) = state.heap.pass_run(node, state.heap.header(node), most);
        self.unary_visits += length as i64;
        rest
    }

    /// `value` is in head normal form, and an `Argument` or the `Answer` is on top.
    pub fn normalize(&mut self, state: &mut State, mut value: Ref) -> Next {
        loop {
            let header = state.heap.header(value);
            if header.tag() == Tag::Thunk || state.heap.is_full() {
                return start_normalizing(state, value);
            }
            let is_done = header.is_flagged() || state.heap.is_constant(value);
            if header.tag() == Tag::Constructor && !is_done {
                let rest = self.pass_run(state, value);
                if rest != value {
                    value = rest;
                    continue;
                }
                let visit = Visit {
                    constructor: value,
                    done: 0,
                    has_suspended: false,
                };
                // A cyclic value takes no other steps, and must not keep the turn for ever.
                state.fuel.left -= i64::from(state.semantics.binds_lazily);
                value = self.enter(state, visit);
                continue;
            }
            // Up to the nearest constructor that has arguments left.
            value = loop {
                if is_at_root(state) {
                    return Next::Answer(value);
                }
                let visit = leave(state, value);
                if !visit.is_complete(state) {
                    break self.enter(state, visit);
                }
                if visit.has_suspended {
                    return Next::Unwind(Interruption::Suspends, visit.constructor);
                }
                value = visit.constructor;
                self.mark(state, value);
            };
        }
    }

    /// The argument of the frame on top is set aside as `node`. The next has its turn, if this one only waits.
    pub fn argument_set_aside(
        &mut self,
        state: &mut State,
        interruption: Interruption,
        node: Ref,
    ) -> Next {
        let mut visit = leave(state, node);
        let only_waits = interruption == Interruption::Suspends && !state.branch.is_woken;
        if !only_waits || visit.is_complete(state) {
            return Next::Unwind(interruption, visit.constructor);
        }
        visit.has_suspended = true;
        let argument = self.enter(state, visit);
        start_normalizing(state, argument)
    }
}
