//! The built-ins that work on terms: Curry's primitives, and `error`.

use super::cell::Tag;
use super::code::{Pc, Reg, Routine};
use super::graph::{build, string};
use super::next::Next;
use super::state::State;
use crate::term::{Literal, Primitive, RunError, Term};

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
    if primitive == Primitive::Show
        && let Literal::Integer(number) = state.heap.literal(state.operand(Reg(0)))
    {
        let digits = string(state, &number.to_string());
        return state.proceed(digits);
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
