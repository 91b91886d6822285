//! Minimization (Moore, 1956): functions that no sequence of calls tells apart become one.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::function::{Body, Function, FunctionId};
use super::program::{Residual, rewritten};
use crate::limits::poll;
use crate::program::Mode;
use crate::specialize::driving::Standing;
use crate::term::{Term, canonical};

/// A function, but for the names of its variables and of those that it calls.
#[derive(PartialEq, Eq, Hash)]
struct Shape {
    text: Term,
    mode: Option<Mode>,
    choosing: Vec<bool>,
    /// One that inspects or chooses and has one call will be written into its caller's rules. Merged with another, it
    /// would take a step of its own, so it stays apart.
    only_for: Option<FunctionId>,
}

/// Returns the number of functions that went.
pub fn minimize(residual: &mut Residual) -> usize {
    let uses = residual.uses();
    let mut classes = numbered(uses.iter().map(|(&id, &count)| shape(residual, id, count)));
    let indices = |id: &FunctionId| -> Vec<usize> {
        let callees = residual.functions[*id].body.callees();
        callees
            .iter()
            .filter_map(|callee| uses.get_index_of(callee))
            .collect()
    };
    let callees: Vec<Vec<usize>> = uses.keys().map(indices).collect();
    loop {
        poll();
        let with_callees = |index: usize| {
            (
                classes[index],
                callees[index]
                    .iter()
                    .map(|&own| classes[own])
                    .collect::<Vec<_>>(),
            )
        };
        let finer = numbered((0..classes.len()).map(with_callees));
        if finer == classes {
            break;
        }
        classes = finer;
    }
    let ids: Vec<FunctionId> = uses.keys().copied().collect();
    let first_alike: FxHashMap<FunctionId, FunctionId> = ids
        .iter()
        .zip(classes)
        .map(|(&id, class)| (id, ids[class]))
        .collect();
    residual.rewrite_calls(ids.iter().copied(), |call| {
        match FunctionId::called_by(&call) {
            Some(id) => first_alike[&id].applied_to(call.args().to_vec()),
            None => call,
        }
    });
    ids.len() - residual.uses().len()
}

/// For each item, the index of the first that is equal to it.
fn numbered<T: Eq + Hash>(items: impl Iterator<Item = T>) -> Vec<usize> {
    let mut firsts = FxHashMap::default();
    items
        .enumerate()
        .map(|(index, item)| *firsts.entry(item).or_insert(index))
        .collect()
}

fn shape(residual: &Residual, id: FunctionId, uses: usize) -> Shape {
    let Function {
        parameters, body, ..
    } = &residual.functions[id];
    let anonymous = residual.entries[0];
    let mut unnamed = |call: Term| match FunctionId::called_by(&call) {
        Some(_) => anonymous.applied_to(call.args().to_vec()),
        None => call,
    };
    let mut text = vec![anonymous.call(parameters)];
    let mut mode = None;
    if let Body::Cases {
        var,
        mode: own,
        branches,
    } = body
    {
        mode = Some(*own);
        text.push(Term::var(*var));
        text.extend(branches.iter().map(|(pattern, _)| pattern.clone()));
    }
    text.extend(
        body.terms()
            .into_iter()
            .map(|term| rewritten(term, &mut unnamed)),
    );
    let is_nested = uses == 1 && !matches!(body, Body::Result(_));
    Shape {
        text: canonical(&Term::tuple(text)),
        mode,
        choosing: parameters
            .iter()
            .map(|&var| residual.variables.standing(var) == Standing::Choosing)
            .collect(),
        only_for: is_nested.then_some(id),
    }
}
