//! Which arguments an operation is sure to evaluate. They need no thunk where the order of evaluation is free.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::poll;
use crate::program::{Program, Rule};
use crate::term::{Symbol, Term, Var};

type Strict = FxHashMap<Symbol, Vec<bool>>;

/// The variables that are evaluated if the rule is applied.
fn demanded(rule: &Rule, strict: &Strict) -> FxHashSet<Var> {
    let (mut found, mut pending): (_, Vec<&Term>) = (FxHashSet::default(), vec![&rule.rhs]);
    while let Some(term) = pending.pop() {
        poll();
        found.extend(term.as_var());
        // The built-ins here are those of conditions, which have all been evaluated once the rule applies.
        let is_strict = |at: usize| {
            term.called()
                .is_some_and(|called| strict.get(&called).is_none_or(|own| own[at]))
        };
        pending.extend(
            term.args()
                .iter()
                .enumerate()
                .filter(|(at, arg)| is_strict(*at) && !arg.is_ground())
                .map(|(_, arg)| arg),
        );
    }
    found
}

/// The greatest fixed point.
pub fn strict_arguments(program: &Program) -> Strict {
    let mut strict: Strict = program
        .operations()
        .map(|operation| (operation, vec![true; operation.arity()]))
        .collect();
    loop {
        let mut has_changed = false;
        for rule in program.rules() {
            let demanded = demanded(rule, &strict);
            let own = strict.entry(rule.operation()).or_default();
            for (is_strict, pattern) in own.iter_mut().zip(rule.lhs.args()) {
                if *is_strict && pattern.as_var().is_some_and(|var| !demanded.contains(&var)) {
                    (*is_strict, has_changed) = (false, true);
                }
            }
        }
        if !has_changed {
            return strict;
        }
    }
}
