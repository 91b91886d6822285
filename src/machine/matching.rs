//! The two ways in which a variable comes to stand for a call: a functional pattern, and a recursive local value.

use super::cell::Ref;
use super::code::Pc;
use super::equality::{decompose, imitation, sides};
use super::graph::{has_calls, reaches};
use super::next::{Interruption, Next, Wanted};
use super::normalize::start_normalizing;
use super::patterns::Patterns;
use super::state::State;
use super::update;

/// `=:<=` binds a variable of the pattern to the other side as it is. For another pattern the code goes on.
/// A variable that the other side has too, or that is outside of a set function, is unified strictly.
pub fn bind_pattern(state: &mut State, pc: Pc, resume: Pc) -> Next {
    let [pattern, other] = sides(state);
    if !state.is_variable(pattern) {
        return Next::Run(pc.next());
    }
    if state.branch.guards > 0 {
        return state.set_aside(resume, Interruption::Blocked);
    }
    let may_be_cyclic = state.semantics.patterns == Patterns::Any;
    if state.is_outside(pattern) || (may_be_cyclic && reaches(state, other, pattern)) {
        return Next::Run(state.runtime.unify.again);
    }
    if pattern != other {
        state.bind(pattern, other);
    }
    state.proceed(state.runtime.truth)
}

/// The pattern has a constructor or a literal at its root, and the other side is in head normal form.
pub fn match_roots(state: &mut State, resume: Pc) -> Next {
    let [pattern, mut other] = sides(state);
    if state.is_variable(other) {
        if state.branch.guards > 0 {
            return state.set_aside(resume, Interruption::Blocked);
        }
        if state.is_outside(other) {
            return Next::BindOutside(other, Wanted::RootOf(pattern));
        }
        let value = imitation(state, pattern);
        state.bind(other, value);
        other = value;
    } else if state.key(pattern) != state.key(other) {
        return state.fail();
    }
    decompose(state, [pattern, other], state.runtime.matching)
}

/// Nothing else binds the handle or waits for it, so a guard or a set function may tie it too.
pub fn tie(state: &mut State, pc: Pc) -> Next {
    let [handle, value] = sides(state);
    if state.is_variable(handle) {
        let knot = state.heap.add([state.runtime.knot.cell(), value]);
        update::redirect(&mut state.heap, &mut state.branch, handle, knot);
    }
    Next::Run(pc.next())
}

/// Evaluates the calls that variables of an answer have been bound to since they were passed, if there are any.
pub fn complete_answer(state: &mut State, value: Ref) -> Option<Next> {
    let variables = state.heap.get(state.branch.frame, 2);
    let unfinished = [value, variables]
        .into_iter()
        .find(|&root| has_calls(state, root))?;
    let call = state.normalizing(unfinished);
    let next = start_normalizing(state, call);
    state.push_then(value);
    Some(next)
}
