//! Transition compression (Jones, Gomard and Sestoft, 1993): a function that only gives a result is written in the
//! place of its call, if it has no other call or is small.

use super::function::{Body, Function, FunctionId};
use super::program::{Residual, Uses, rewritten};
use crate::term::{Substitution, Term};

/// The symbols of a result that is copied to all its calls: about those of a call.
const SMALL: usize = 8;
/// What is written in place may bring calls that can be in turn. Callees go first, so few rounds find nearly all.
const ROUNDS: usize = 4;

/// Returns the number of calls that went.
pub fn compress(residual: &mut Residual) -> usize {
    let mut inlined = 0;
    for _ in 0..ROUNDS {
        let before = inlined;
        move_into_entries(residual);
        let uses = residual.uses();
        for &id in uses.keys().rev() {
            inlined += inline_into(residual, id, &uses);
        }
        if inlined == before {
            break;
        }
    }
    inlined
}

fn inline_into(residual: &mut Residual, caller: FunctionId, uses: &Uses) -> usize {
    let mut inlined = 0;
    let mut inline = |residual: &mut Residual, call: Term| {
        let is_wanted = FunctionId::called_by(&call)
            .is_some_and(|id| id != caller && is_worth_inlining(residual, id, uses));
        let result = is_wanted.then(|| residual.result_of(&call)).flatten();
        inlined += usize::from(result.is_some());
        result.unwrap_or(call)
    };
    let mut body = residual.functions[caller].body.clone();
    for term in body.terms_mut() {
        let with_arguments_done = term.map_args(|arg| {
            rewritten(arg, &mut |call| match residual.callee(&call) {
                Some(callee) if residual.can_unfold_in_argument(callee) => inline(residual, call),
                _ => call,
            })
        });
        *term = inline(residual, with_arguments_done);
    }
    residual.functions[caller].body = body;
    inlined
}

fn is_worth_inlining(residual: &Residual, id: FunctionId, uses: &Uses) -> bool {
    let body = &residual.functions[id].body;
    let is_small = || {
        matches!(body, Body::Result(term) if term.size() <= SMALL) && !body.callees().contains(&id)
    };
    !residual.entries.contains(&id) && (uses.get(&id) == Some(&1) || is_small())
}

/// An entry that only passes its parameters on takes the body of its callee, and its calls.
fn move_into_entries(residual: &mut Residual) {
    for entry in residual.entries.clone() {
        let Function {
            parameters,
            body: Body::Result(call),
            ..
        } = residual.functions[entry].clone()
        else {
            continue;
        };
        let Some(id) = FunctionId::called_by(&call).filter(|id| !residual.entries.contains(id))
        else {
            continue;
        };
        let passed: Vec<_> = call.args().iter().filter_map(Term::as_var).collect();
        if call.args().len() != parameters.len()
            || !parameters.iter().all(|var| passed.contains(var))
        {
            continue;
        }
        let Some(body) = residual.unfolded(&call) else {
            continue;
        };
        residual.functions[entry].body = body;
        residual.rewrite_calls(residual.uses().into_keys(), |call| {
            if FunctionId::called_by(&call) != Some(id) {
                return call;
            }
            let arguments = passed.iter().copied().zip(call.args().iter().cloned());
            Substitution::from_iter(arguments).apply(&entry.call(&parameters))
        });
    }
}
