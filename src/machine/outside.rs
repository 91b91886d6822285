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
    let node = state.operand(Reg(0));
    if !state.enclosures.have_function() {
        return Next::Eval(node);
    }
    if !state.heap.is_call(node) {
        return Next::Eval(over_outside_arguments(state, node));
    }
    if state.branch.guards > 0 {
        return state.set_aside(resume, Interruption::Blocked);
    }
    if state.enclosures.innermost().scope == Scope::Everything {
        // The mark is that of a set function further out.
        let marked = mark(state, node);
        return start_again_after(state, marked);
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

fn mark(state: &mut State, node: Ref) -> Ref {
    let outside = state.code.thunks[&Builtin::Control(Control::Outside).symbol()];
    state.heap.add([outside.cell(), state.stamp, node])
}

/// Whether nothing below a head normal form can be evaluated.
fn is_settled(state: &State, node: Ref) -> bool {
    state.heap.is_constant(node) || state.argument_count(node) == 0
}

fn over_outside_arguments(state: &mut State, node: Ref) -> Ref {
    if is_settled(state, node) {
        return node;
    }
    let header = state.heap.header(node).unflagged();
    let copy = state
        .heap
        .copy_with(node, state.code.size(header), 0, header.cell());
    for offset in 1..=state.arity(copy) {
        let mut argument = state.heap.follow(state.heap.get(copy, offset));
        if state.heap.is_call(argument) || !is_settled(state, argument) {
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
    state.agenda.stack.keep_allocations();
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
