//! What a set function's search leaves to its caller: the choices, failures and variables of its arguments.
//!
//! An argument is evaluated on the caller's side while the search waits, as a guard is evaluated ahead, so the work is
//! kept. Only where that takes a choice or a binding, or fails, does the search end and start again afterwards.

use super::cell::Ref;
use super::choice::narrow;
use super::code::{Guess, Native, Pc, Reg, Scope, SiteId};
use super::equality::imitation;
use super::next::{Interruption, Next, Wanted};
use super::set_function::{stop, switch};
use super::state::State;
use crate::term::{Builtin, Control};

/// `outside`, of register 0.
pub fn evaluate(state: &mut State, resume: Pc) -> Next {
    if !state.enclosures.have_function() {
        return Next::Eval(state.get(Reg(0)));
    }
    if state.enclosures.innermost().is_outside {
        return state.set_aside(resume, Interruption::Blocked);
    }
    let shared = shared_calls(state);
    let (node, is_call) = for_caller(state, state.get(Reg(0)), &shared);
    if !is_call {
        return Next::Eval(over_outside_arguments(state, node, &shared));
    }
    if state.branch.guards > 0 {
        return state.set_aside(resume, Interruption::Blocked);
    }
    if state.enclosures.innermost().scope == Scope::Everything {
        // The mark is that of a set function further out.
        let marked = mark(state, node);
        return start_again_after(state, marked);
    }
    if !shared.is_empty() {
        return start_again_after(state, node);
    }
    state.save(resume);
    change_sides(state);
    state.branch.frame = state
        .heap
        .add([Native::Outside.header().cell(), state.branch.frame]);
    state.branch.guards += 1;
    Next::Eval(node)
}

/// Ends the innermost search. Unless it has the value that was asked for, the caller evaluates `node` and tries again.
fn start_again_after(state: &mut State, node: Ref) -> Next {
    let is_ahead = state.enclosures.innermost().is_ahead();
    let values = stop(state);
    if is_ahead {
        return Next::Eval(values);
    }
    state.push_then(values);
    Next::Eval(node)
}

/// The calls that the search has evaluated although its function shares them with the caller, who must not see that.
/// A trail entry is flagged once neither it nor any before it is of such a call.
fn shared_calls(state: &mut State) -> Vec<Ref> {
    let expression = state.enclosures.innermost().expression;
    let heap = &mut state.heap;
    let (mut shared, mut harmless) = (Vec::new(), Vec::new());
    let mut entry = state.branch.trail;
    while entry != Ref::NONE && !heap.header(entry).is_flagged() {
        let (node, stamp) = (heap.get(entry, 2), heap.get(entry, 4));
        if stamp <= state.barrier && node != expression {
            shared.push(node);
            harmless.clear();
        } else {
            harmless.push(entry);
        }
        entry = heap.get(entry, 1);
    }
    for entry in harmless {
        heap.flag(entry);
    }
    shared
}

/// The node past the indirections that the caller has too, and whether it is a call there.
fn for_caller(state: &State, mut node: Ref, shared: &[Ref]) -> (Ref, bool) {
    while !shared.contains(&node) {
        if !state.heap.header(node).is_indirect() {
            return (node, state.heap.is_call(node));
        }
        node = state.heap.get(node, 1);
    }
    (node, true)
}

fn mark(state: &mut State, node: Ref) -> Ref {
    let outside = state.code.thunks[&Builtin::Control(Control::Outside).symbol()];
    state.heap.add([outside.cell(), state.stamp, node])
}

/// Whether nothing below a head normal form can be evaluated.
fn is_settled(state: &State, node: Ref) -> bool {
    state.heap.is_constant(node) || state.argument_count(node) == 0
}

fn over_outside_arguments(state: &mut State, node: Ref, shared: &[Ref]) -> Ref {
    if is_settled(state, node) {
        return node;
    }
    let header = state.heap.header(node).unflagged();
    let copy = state
        .heap
        .copy_with(node, state.code.size(header), 0, header.cell());
    for offset in 1..=state.arity(copy) {
        let (mut argument, is_call) = for_caller(state, state.heap.get(copy, offset), shared);
        if is_call || !is_settled(state, argument) {
            argument = mark(state, argument);
        }
        state.heap.set(copy, offset, argument);
    }
    copy
}

fn change_sides(state: &mut State) {
    let waiting = state.enclosures.innermost().waiting;
    let left = switch(state, waiting);
    let enclosure = state.enclosures.innermost();
    enclosure.waiting = left;
    enclosure.is_outside = !enclosure.is_outside;
}

/// Pops the `Outside` frame. The search will look at its argument again.
pub fn come_back(state: &mut State) {
    state.pop_frame();
    state.branch.guards -= 1;
    change_sides(state);
}

/// The evaluation of an argument is cut short, and `rest` is what is left of it.
pub fn set_aside(state: &mut State, interruption: Interruption, rest: Ref) -> Next {
    come_back(state);
    if interruption == Interruption::TurnIsOver {
        // A step on this side, where the search can be stopped.
        return Next::Eval(state.delayed(state.runtime.truth));
    }
    start_again_after(state, rest)
}

/// Narrows a variable around the outermost search that it is outside of, which then starts again.
pub fn bind(state: &mut State, variable: Ref, wanted: Wanted) -> Next {
    while state.is_outside(variable) {
        let is_ahead = state.enclosures.innermost().is_ahead();
        let values = stop(state);
        if is_ahead {
            return Next::Eval(values);
        }
        state.push_then(values);
    }
    match wanted {
        Wanted::Guesses(site) => narrow(
            state,
            variable,
            family_of_guesses(state, site).unwrap_or(site),
        ),
        Wanted::RootOf(model) => match state
            .code
            .families
            .get(&state.heap.header(model).unflagged())
        {
            Some(&family) => narrow(state, variable, family),
            None => {
                let value = imitation(state, model);
                state.bind(variable, value);
                Next::Eval(value)
            }
        },
    }
}

/// For the other constructors the set is there too, if only empty. Literals have no family.
fn family_of_guesses(state: &State, site: SiteId) -> Option<SiteId> {
    if site == state.runtime.constructors {
        return None;
    }
    let header = match state.code.site(site).guesses.first()? {
        Guess::Constant(node) => state.heap.header(*node),
        Guess::Pattern(header, _) => *header,
    };
    state.code.families.get(&header).copied()
}
