//! Unfolding past the head normal form, where the whole value is needed.
//!
//! A goal is evaluated to the end. So what its parts require of its data, with no alternative, can be asked at once.

use super::function::{Body, Function, FunctionId};
use super::program::Residual;
use crate::term::{Builtin, Position, Substitution, Term};

/// A recursion without an alternative would be unfolded for ever.
const MOST_STEPS: usize = 2000;

/// Returns the number of calls that were unfolded.
pub fn unfold_under_constructors(residual: &mut Residual) -> usize {
    let uses = residual.uses();
    let mut unfolded = 0;
    for entry in residual.entries.clone() {
        if uses[&entry] == 1
            && let Some((body, steps)) = evaluated(residual, entry)
        {
            residual.functions[entry].body = body;
            unfolded += steps;
        }
    }
    unfolded
}

/// The entry's new body, if all its calls can be unfolded, and some stood inside its value.
fn evaluated(residual: &mut Residual, entry: FunctionId) -> Option<(Body, usize)> {
    let Function {
        mut parameters,
        model,
        ..
    } = residual.functions[entry].clone();
    let mut term = entry.call(&parameters);
    let mut inspections = Vec::new();
    let (mut steps, mut steps_inside) = (0, 0);
    while let Some(position) = first_call(&term) {
        steps += 1;
        steps_inside += usize::from(position.depth() > 0);
        let call = term.at(&position);
        if steps > MOST_STEPS || residual.callee(call)?.makes_variables() {
            return None;
        }
        match residual.unfolded(call)? {
            Body::Result(result) => term = term.replace(&position, result),
            Body::Cases {
                var,
                mode,
                mut branches,
            } if branches.len() == 1 && parameters.contains(&var) => {
                let (pattern, _) = branches.remove(0);
                term = Substitution::single(var, pattern.clone()).apply(&term);
                inspections.push((parameters.clone(), var, mode, pattern.clone()));
                parameters.retain(|&own| own != var);
                parameters.extend(pattern.vars());
            }
            _ => return None,
        }
    }
    let mut function = Function::helper(parameters, Body::Result(term));
    for (parameters, var, mode, pattern) in inspections.into_iter().rev() {
        let branches = vec![(pattern, residual.functions.call_of_new(function))];
        function = Function::helper(
            parameters,
            Body::Cases {
                var,
                mode,
                branches,
            },
        );
        function.model = model;
    }
    (steps_inside > 0).then_some((function.body, steps_inside))
}

/// The leftmost of the calls that stand under constructors and arithmetic alone.
fn first_call(term: &Term) -> Option<Position> {
    let mut first = None;
    term.visit_calls(|position, call| {
        let is_arithmetic = matches!(call.builtin(), Some(Builtin::Arithmetic(_)));
        if !is_arithmetic {
            first.get_or_insert_with(|| position.clone());
        }
        first.is_none()
    });
    first
}
