//! The built-ins that work on terms: Curry's primitives, and `error`.

use super::cell::Tag;
use super::code::{Pc, Routine};
use super::graph::build;
use super::next::Next;
use super::state::State;
use crate::term::{Primitive, RunError, Term};

/// Unless all arguments are literals, the code goes on to normalize them.
pub fn on_literals(state: &mut State, primitive: Primitive, pc: Pc, resume: Pc) -> Next {
    let nodes = Routine::OnLiterals(primitive)
        .operands()
        .map(|reg| state.operand(reg));
    if nodes
        .clone()
        .any(|node| state.heap.tag(node) != Tag::Literal)
    {
        return Next::Run(pc.next());
    }
    let args: Vec<Term> = nodes
        .map(|node| Term::literal(state.heap.literal(node)))
        .collect();
    give(state, primitive.compute(&args), resume)
}

/// Completes the step of a built-in.
pub fn give(state: &mut State, result: Result<Term, RunError>, resume: Pc) -> Next {
    match result {
        Ok(value) => {
            let node = build(state, &value);
            state.proceed(node)
        }
        Err(error) => state.raise(error, resume),
    }
}
