//! Choice points: among the rules of a leaf, and among the constructors for a variable.

use super::branch::{Open, Start};
use super::cell::{Ref, Tag};
use super::code::{Guess, LeafId, SiteId};
use super::next::{Interruption, Next, Wanted};
use super::state::State;

/// Whatever a turn leaves open must be kept, so each choice point leaves it only this part of its steps.
const KEPT_PART: i64 = 3;

/// Leaves a choice point. All that exists now is shared with it.
#[inline(always)]
fn fork(state: &mut State, node: Ref, start: Start) {
    let outer = std::mem::replace(&mut state.branch.boundary, state.stamp);
    if state.agenda.is_in_turn
        && state.fuel.left > 0
        && let Some(credit) = &mut state.credit
    {
        let kept = state.fuel.left / KEPT_PART;
        credit.refund(state.fuel.left - kept);
        state.fuel.refill(kept);
    }
    state.branch.forks = state.branch.forks.saturating_add(1);
    // Once the stamps run out, every change is trailed.
    state.stamp = Ref(state.stamp.0.saturating_add(1));
    state.agenda.stack.push(Open {
        branch: state.branch,
        node,
        start,
        length: state.fuel.length() + 1,
        outer,
        top: state.heap.top,
        retry: None,
    });
}

/// The guard of a rule, as far as it is evaluated.
pub fn guard(state: &State, leaf: LeafId, at: u32) -> Option<Ref> {
    let (_, guard) = state.code.leaf(leaf).rules[at as usize];
    guard.map(|reg| state.heap.follow(state.get(reg)))
}

/// Whether the rule's guard is not known to be false.
#[inline]
pub fn may_apply(state: &State, leaf: LeafId, at: u32) -> bool {
    guard(state, leaf, at).is_none_or(|guard| {
        guard == state.runtime.truth
            || matches!(
                state.heap.tag(guard),
                Tag::Thunk | Tag::Variable | Tag::Hole
            )
    })
}

/// The first rule from this one on that may apply.
#[inline]
pub fn survivor(state: &State, leaf: LeafId, from: u32) -> Option<u32> {
    (from..state.code.leaf(leaf).rule_count()).find(|&at| may_apply(state, leaf, at))
}

/// Takes a rule, and leaves a choice point for those from `later` on.
#[inline(always)]
pub fn take_rule(state: &mut State, leaf: LeafId, at: u32, later: u32) -> Next {
    let target = state.code.leaf(leaf).target(at);
    let resume = state.code.leaf(leaf).resume;
    state.branch.count_choice(&state.semantics);
    let below = state.branch.frame;
    state.save(resume);
    fork(state, Ref::NONE, Start::Rule { leaf, at: later });
    state.branch.frame = below;
    Next::Run(target)
}

/// Binds a variable to each guess of a site in turn, for the frame on top.
pub fn narrow(state: &mut State, variable: Ref, site: SiteId) -> Next {
    if state.branch.guards > 0 {
        return Next::Unwind(Interruption::Blocked, variable);
    }
    if state.is_outside(variable) {
        return Next::BindOutside(variable, Wanted::Guesses(site));
    }
    if state.code.site(site).guesses.len() > 1 {
        fork(state, variable, Start::Guess { site, at: 1 });
    }
    take_guess(state, variable, site, 0)
}

#[inline(always)]
pub fn take_guess(state: &mut State, variable: Ref, site: SiteId, at: u32) -> Next {
    let value = match &state.code.site(site).guesses[at as usize] {
        Guess::Constant(node) => *node,
        Guess::Pattern(header, names) => {
            let node = state.heap.reserve(1 + names.len());
            state.heap.set(node, 0, header.cell());
            for (name, offset) in names.iter().zip(1..) {
                let argument = state.heap.add([name.cell(), state.stamp]);
                state.heap.set(node, offset, argument);
            }
            node
        }
    };
    state.bind(variable, value);
    Next::Eval(value)
}
