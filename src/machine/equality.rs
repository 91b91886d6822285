//! Strict and Boolean equality of two head normal forms, in registers 0 and 1.

use rustc_hash::FxHashSet;

use super::cell::{Ref, Tag};
use super::choice::narrow;
use super::code::{Comparison, Pc, Reg, Routine};
use super::next::{Interruption, Next, Wanted};
use super::state::State;
use crate::settings::Equality;

/// A walk this long starts to look out for shared nodes.
const LONG_WALK: usize = 4096;
/// A walk that met a call far down would be repeated for each level above it. One level is skipped for so many nodes.
const NODES_PER_SKIPPED_LEVEL: usize = 32;

pub fn sides(state: &State) -> [Ref; 2] {
    Routine::OPERANDS.map(|reg| state.operand(reg))
}

/// While the second side was evaluated, the first may have been a variable that `=:<=` has bound to a call.
fn has_new_call(state: &State, sides: [Ref; 2]) -> bool {
    state.semantics.binds_lazily && sides.iter().any(|&side| state.heap.is_call(side))
}

/// Compares the arguments of two nodes with one constructor, from the left.
pub fn decompose(state: &mut State, [left, right]: [Ref; 2], comparison: Comparison) -> Next {
    let arity = state.argument_count(left);
    let is_same_data = left == right && state.heap.is_constant(left);
    if arity == 0 || is_same_data {
        return state.proceed(state.runtime.truth);
    }
    for offset in (2..=arity).rev() {
        let pair = [state.heap.get(left, offset), state.heap.get(right, offset)];
        state.branch.frame =
            state
                .heap
                .add([comparison.rest.cell(), state.branch.frame, pair[0], pair[1]]);
    }
    state.set(Reg(0), state.heap.get(left, 1));
    state.set(Reg(1), state.heap.get(right, 1));
    Next::Run(comparison.again)
}

/// The root of `model`, over new variables.
pub fn imitation(state: &mut State, model: Ref) -> Ref {
    let arity = state.argument_count(model);
    if arity == 0 {
        return model;
    }
    let node = state.heap.reserve(1 + arity);
    state
        .heap
        .set(node, 0, state.heap.header(model).unflagged().cell());
    for offset in 1..=arity {
        let variable = state.heap.add([state.runtime.unknown.cell(), state.stamp]);
        state.heap.set(node, offset, variable);
    }
    node
}

/// What a variable is to be unified with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Contents {
    Data,
    /// Data with the variable in it.
    Cycle,
    Call,
}

#[derive(Default)]
pub struct Unifier {
    skipped_levels: usize,
    /// Kept from one walk to the next, for its memory.
    pending: Vec<Ref>,
}

impl Unifier {
    pub fn unify(&mut self, state: &mut State, resume: Pc) -> Next {
        let [left, right] = sides(state);
        if has_new_call(state, [left, right]) {
            return Next::Run(state.runtime.unify.again);
        }
        let binds_left = match (state.is_variable(left), state.is_variable(right)) {
            (false, false) if state.key(left) == state.key(right) => {
                return decompose(state, [left, right], state.runtime.unify);
            }
            (false, false) => return state.fail(),
            _ if left == right => return state.proceed(state.runtime.truth),
            _ if state.branch.guards > 0 => return state.set_aside(resume, Interruption::Blocked),
            (true, true) if state.is_outside(left) != state.is_outside(right) => {
                state.is_outside(right)
            }
            // The goal's variables come first among the names, and stay.
            (true, true) => state.heap.header(left).number() > state.heap.header(right).number(),
            (is_left, _) => is_left,
        };
        let [variable, other] = if binds_left {
            [left, right]
        } else {
            [right, left]
        };
        if state.is_outside(variable) {
            return unify_outside(state, variable, other);
        }
        match self.contents(state, other, variable) {
            Contents::Cycle => state.fail(),
            Contents::Data => {
                state.bind(variable, other);
                state.proceed(state.runtime.truth)
            }
            Contents::Call => {
                let value = imitation(state, other);
                state.bind(variable, value);
                let sides = if binds_left {
                    [value, other]
                } else {
                    [other, value]
                };
                decompose(state, sides, state.runtime.unify)
            }
        }
    }

    /// `Call` is always safe to say: the variable is then bound one level at a time.
    fn contents(&mut self, state: &State, node: Ref, variable: Ref) -> Contents {
        if state.argument_count(node) == 0 || state.heap.is_constant(node) {
            Contents::Data
        } else if state.semantics.equality == Equality::Strict {
            Contents::Call
        } else if self.skipped_levels > 0 {
            self.skipped_levels -= 1;
            Contents::Call
        } else {
            self.walk(state, node, variable)
        }
    }

    fn walk(&mut self, state: &State, root: Ref, variable: Ref) -> Contents {
        let heap = &state.heap;
        let mut found = Contents::Data;
        let mut visited = 0;
        let mut seen = FxHashSet::default();
        self.pending.clear();
        self.pending.push(root);
        while let Some(node) = self.pending.pop() {
            let node = heap.follow(node);
            visited += 1;
            let may_be_endless = visited > LONG_WALK && state.semantics.binds_lazily;
            if heap.is_call(node) || may_be_endless {
                self.skipped_levels = visited / NODES_PER_SKIPPED_LEVEL;
                return Contents::Call;
            }
            match heap.tag(node) {
                Tag::Variable if node == variable => found = Contents::Cycle,
                Tag::Constructor if !heap.is_constant(node) => {
                    let arity = state.arity(node);
                    if visited < LONG_WALK || arity < 2 || seen.insert(node) {
                        self.pending
                            .extend_from_slice(&heap.cells[node.index() + 1..][..arity]);
                    }
                }
                _ => {}
            }
        }
        found
    }
}

/// Of two variables that are outside of a set function, the younger may be inside one around it.
fn unify_outside(state: &State, variable: Ref, other: Ref) -> Next {
    if state.is_variable(other) && state.heap.get(other, 1) > state.heap.get(variable, 1) {
        return Next::BindOutside(other, Wanted::RootOf(variable));
    }
    Next::BindOutside(variable, Wanted::RootOf(other))
}

/// Strict equality guesses the side that it looks at first, unless the other shows what it must be.
pub fn guess_constructor(state: &mut State, reg: Reg, pc: Pc, resume: Pc) -> Next {
    let [left, right] = sides(state);
    let [first, second] = if reg == Reg(0) {
        [left, right]
    } else {
        [right, left]
    };
    let is_shown = matches!(state.heap.tag(second), Tag::Constructor | Tag::Literal);
    if is_shown || !state.is_variable(first) {
        return Next::Run(pc.next());
    }
    state.save(resume);
    narrow(state, first, state.runtime.constructors)
}

/// Boolean equality narrows a variable over the family of the other side, and waits if that has none.
pub fn same(state: &mut State, resume: Pc) -> Next {
    let [left, right] = sides(state);
    if has_new_call(state, [left, right]) {
        return Next::Run(state.runtime.same.again);
    }
    let [variable, other] = if state.is_variable(left) {
        [left, right]
    } else if state.is_variable(right) {
        [right, left]
    } else if state.key(left) == state.key(right) {
        return decompose(state, [left, right], state.runtime.same);
    } else {
        return state.proceed(state.runtime.falsity);
    };
    state.save(resume);
    let constructor = state.heap.header(other).unflagged();
    if let Some(&family) = state.code.families.get(&constructor) {
        return narrow(state, variable, family);
    }
    if state.is_variable(other) {
        state.heap.flag(other);
    }
    state.suspend(variable)
}
