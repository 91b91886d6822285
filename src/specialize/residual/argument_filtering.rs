//! Redundant argument filtering (Leuschel and Sørensen, 1996): a parameter goes if it is only ever passed on to others
//! that go.

use rustc_hash::{FxHashMap, FxHashSet};

use super::function::FunctionId;
use super::program::Residual;
use crate::term::{Term, Var};

/// For each parameter of each function, whether it is needed.
type Needed = FxHashMap<FunctionId, Vec<bool>>;

/// Returns the number of parameters that went.
pub fn filter_arguments(residual: &mut Residual) -> usize {
    let ids: Vec<FunctionId> = residual.uses().into_keys().collect();
    let needed = needed_parameters(residual, &ids);
    residual.rewrite_calls(ids.iter().copied(), |call| {
        match FunctionId::called_by(&call) {
            Some(id) => id.applied_to(kept(call.args(), &needed[&id]).cloned().collect()),
            None => call,
        }
    });
    for id in ids {
        let function = &mut residual.functions[id];
        function.parameters = kept(&function.parameters, &needed[&id]).copied().collect();
    }
    needed
        .values()
        .flatten()
        .filter(|&&is_needed| !is_needed)
        .count()
}

fn kept<'a, T>(all: &'a [T], needed: &'a [bool]) -> impl Iterator<Item = &'a T> {
    all.iter()
        .zip(needed)
        .filter(|(_, is_needed)| **is_needed)
        .map(|(own, _)| own)
}

/// The least solution, found by starting from none.
fn needed_parameters(residual: &Residual, ids: &[FunctionId]) -> Needed {
    let at_first = |&id: &FunctionId| {
        (
            id,
            vec![residual.entries.contains(&id); residual.functions[id].parameters.len()],
        )
    };
    let mut needed: Needed = ids.iter().map(at_first).collect();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &id in ids.iter().rev().filter(|id| !residual.entries.contains(id)) {
            let function = &residual.functions[id];
            let mut used = used_variables(function.body.terms(), &needed);
            used.extend(function.body.inspected());
            let own: Vec<bool> = function
                .parameters
                .iter()
                .map(|var| used.contains(var))
                .collect();
            has_grown |= own != needed[&id];
            needed.insert(id, own);
        }
    }
    needed
}

fn used_variables<'a>(mut pending: Vec<&'a Term>, needed: &'a Needed) -> FxHashSet<Var> {
    let mut used = FxHashSet::default();
    while let Some(term) = pending.pop() {
        match FunctionId::called_by(term) {
            Some(id) => pending.extend(kept(term.args(), &needed[&id])),
            None if term.is_constructor_term() => used.extend(term.vars()),
            None => pending.extend(term.args()),
        }
    }
    used
}
