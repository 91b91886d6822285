//! The search of a set function: how it begins, collects values and ends.

use std::mem;

use super::branch::{Branch, Open, Start};
use super::cell::{Ref, integer_cells};
use super::code::{Key, Native, Pc, Reg, Scope};
use super::enclosure::{Caller, Enclosure, Side};
use super::fairness::SLICE;
use super::graph::{copy_out, has_calls, new_node};
use super::next::{Interruption, Next};
use super::state::State;
use super::{search, trail};
use crate::term::{Builtin, Control, Literal, RunError, Symbol, names};

/// Makes `side` the one that runs, and gives the other.
pub fn switch(state: &mut State, side: Side) -> Side {
    Side {
        branch: mem::replace(&mut state.branch, side.branch),
        stamp: mem::replace(&mut state.stamp, side.stamp),
        barrier: mem::replace(&mut state.barrier, side.barrier),
    }
}

pub fn begin(state: &mut State, scope: Scope, resume: Pc) -> Next {
    if state.branch.guards > 0 {
        return state.set_aside(resume, Interruption::Blocked);
    }
    let Key::Literal(Literal::Integer(given)) = state.key(state.operand(Reg(1))) else {
        return Next::Error(RunError::NotAnInteger);
    };
    if state.stamp == Ref::LAST {
        return Next::Error(RunError::Domain(
            "a set function after more choices than the machine can count",
        ));
    }
    let branch = Branch {
        frame: state.heap.add([Native::Member.header().cell(), Ref::NONE]),
        boundary: state.stamp,
        ..Branch::FIRST
    };
    let inside = Side {
        branch,
        stamp: Ref(state.stamp.0 + 1),
        barrier: match scope {
            Scope::Function => state.stamp,
            Scope::Everything => Ref::NONE,
        },
    };
    let enclosure = Enclosure {
        scope,
        expression: state.get(Reg(0)),
        given,
        found: 0,
        values: Ref::NONE,
        start: state.fuel.steps(),
        deadline: state.enclosures.deadline(),
        waiting: switch(state, inside),
        is_outside: false,
        caller: Caller {
            agenda: mem::take(&mut state.agenda),
            credit: state.credit.take(),
            fuel: state.fuel.left,
            length: state.fuel.length(),
        },
    };
    state.agenda.stack.push(Open {
        branch,
        node: Ref::NONE,
        start: Start::Barrier,
        length: state.fuel.length(),
        outer: branch.boundary,
        top: state.heap.top,
        retry: None,
    });
    let call = state.normalizing(enclosure.expression);
    state.enclosures.stack.push(enclosure);
    refill(state);
    Next::Eval(call)
}

fn refill(state: &mut State) {
    let left = state
        .enclosures
        .deadline()
        .map_or(SLICE, |deadline| deadline - state.fuel.steps());
    state.fuel.refill(left.min(SLICE));
}

fn cons(state: &mut State, first: Ref, rest: Ref) -> Ref {
    let header = state
        .code
        .constructor(Symbol::constructor(names::cons(), 2));
    state.heap.add([header.cell(), first, rest])
}

/// The expression is in normal form.
pub fn collect(state: &mut State) -> Next {
    let expression = state.enclosures.innermost().expression;
    if state.semantics.binds_lazily && has_calls(state, expression) {
        return Next::Eval(state.normalizing(expression));
    }

    let steps = state.fuel.steps();
    let enclosure = state.enclosures.innermost();
    let was_ahead = enclosure.is_ahead();
    enclosure.found += 1;
    if !enclosure.is_ahead() {
        return Next::Backtrack;
    }
    if !was_ahead {
        // Each search goes twice as far as it must, so all of them together take linear time.
        let own = steps + (steps - enclosure.start);
        enclosure.deadline = Some(enclosure.deadline.map_or(own, |outer| outer.min(own)));
    }
    let (earlier, stamp) = (enclosure.values, enclosure.waiting.stamp);
    let value = copy_out(state, expression, stamp);
    state.enclosures.innermost().values = cons(state, value, earlier);
    state.agenda.stack.keep_allocations();
    if !was_ahead {
        refill(state);
    }
    Next::Backtrack
}

/// Takes back all that the innermost search has done, and goes back to its caller.
fn leave(state: &mut State) -> Enclosure {
    let mut enclosure = state.enclosures.stack.pop().expect("a search is under way");
    debug_assert!(!enclosure.is_outside);
    trail::undo(&mut state.heap, state.branch.trail, Ref::NONE);
    switch(state, enclosure.waiting);
    let caller = &mut enclosure.caller;
    mem::swap(&mut state.agenda, &mut caller.agenda);
    state.credit = caller.credit.take();

    let spent = state.fuel.steps() - enclosure.start;
    state.fuel.refill(caller.fuel - spent);
    state.fuel.set_length(caller.length + spent);
    enclosure
}

/// The values of a search in their order, and then `rest`.
fn list(state: &mut State, enclosure: &Enclosure, mut rest: Ref) -> Ref {
    let mut values = enclosure.values;
    while values != Ref::NONE {
        rest = cons(state, state.heap.get(values, 1), rest);
        values = state.heap.get(values, 2);
    }
    rest
}

/// The innermost search has no branch left.
pub fn finish(state: &mut State) -> Next {
    let enclosure = leave(state);
    let nil = new_node(state, Symbol::constructor(names::nil(), 0));
    Next::Eval(list(state, &enclosure, nil))
}

/// Ends the innermost search for now. Gives the list of its values, which ends in a call for the others.
pub fn stop(state: &mut State) -> Ref {
    let enclosure = leave(state);
    let control = match enclosure.scope {
        Scope::Function => Control::SetValues,
        Scope::Everything => Control::AllValues,
    };
    let thunk = state.code.thunks[&Builtin::Control(control).symbol()];
    let given = state
        .heap
        .add(integer_cells(enclosure.found.max(enclosure.given)));
    let rest = state
        .heap
        .add([thunk.cell(), state.stamp, enclosure.expression, given]);
    list(state, &enclosure, rest)
}

/// An error is met. If that is past a value that was asked for, it is left for when the next one is.
pub fn stop_if_ahead(state: &mut State) -> Option<Next> {
    state.enclosures.deadline()?;
    while !state.enclosures.innermost().is_ahead() {
        leave(state);
    }
    Some(Next::Eval(stop(state)))
}

pub fn abandon_all(state: &mut State) {
    while !state.enclosures.is_empty() {
        leave(state);
    }
}

/// All of a branch of the search is set aside as `node`. It goes on if something in it was woken. If it waits, so does
/// the set function: the set would lack a value without it.
pub fn branch_set_aside(state: &mut State, node: Ref) -> Next {
    if mem::take(&mut state.branch.is_woken) {
        Next::Eval(node)
    } else if state.enclosures.innermost().is_ahead() {
        Next::Eval(stop(state))
    } else {
        Next::Unwind(Interruption::Suspends, stop(state))
    }
}

/// The fuel is spent during a search.
pub fn schedule(state: &mut State, next: Next) -> Next {
    let steps = state.fuel.steps();
    let is_late = state
        .enclosures
        .deadline()
        .is_some_and(|deadline| steps >= deadline);
    if !is_late && !state.enclosures.are_overdue(steps) {
        refill(state);
        return next;
    }
    // What has been done outside is kept, so it is set aside first.
    if let Next::Eval(node) = next
        && state.enclosures.innermost().is_outside
    {
        return Next::Unwind(Interruption::TurnIsOver, node);
    }
    if is_late {
        return Next::Eval(stop(state));
    }
    give_way(state)
}

/// Gives up all searches, so that the branches around them get their turns.
fn give_way(state: &mut State) -> Next {
    let mut values = stop(state);
    while !state.enclosures.is_empty() {
        values = stop(state);
    }
    let spent = state.enclosures.renew_patience();
    if let Some(credit) = &mut state.credit
        && state.agenda.is_in_turn
    {
        credit.spend(spent);
    }
    search::schedule(state, Next::Eval(values))
}
