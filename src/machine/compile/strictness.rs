//! Which arguments an operation is sure to evaluate. They need no thunk where the order of evaluation is free.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::poll;
use crate::program::{Program, Rule};
use crate::term::{Symbol, Term, Var};

/// By operation and argument. The default knows of none.
#[derive(Default)]
pub struct Strictness(FxHashMap<Symbol, Vec<bool>>);

impl Strictness {
    /// The greatest fixed point.
    pub fn of(program: &Program) -> Self {
        let all_strict = |operation: Symbol| (operation, vec![true; operation.arity()]);
        let mut strictness = Self(program.operations().map(all_strict).collect());
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for rule in program.rules() {
                has_changed |= strictness.weaken(rule);
            }
        }
        strictness
    }

    pub fn is_sure_to_evaluate(&self, operation: Symbol, at: usize) -> bool {
        self.0
            .get(&operation)
            .is_some_and(|arguments| arguments[at])
    }

    /// Gives up the arguments that the rule may leave alone, and says whether there were any.
    fn weaken(&mut self, rule: &Rule) -> bool {
        let demanded = self.demanded(rule);
        let arguments = self.0.entry(rule.operation()).or_default();
        let mut has_changed = false;
        for (is_strict, pattern) in arguments.iter_mut().zip(rule.lhs.args()) {
            if *is_strict && pattern.as_var().is_some_and(|var| !demanded.contains(&var)) {
                *is_strict = false;
                has_changed = true;
            }
        }
        has_changed
    }

    /// The variables that are evaluated if the rule is applied.
    fn demanded(&self, rule: &Rule) -> FxHashSet<Var> {
        let mut found = FxHashSet::default();
        let mut pending: Vec<&Term> = vec![&rule.rhs];
        while let Some(term) = pending.pop() {
            poll();
            found.extend(term.as_var());
            let Some(called) = term.called() else {
                continue;
            };
            for (at, argument) in term.args().iter().enumerate() {
                // The built-ins here are those of conditions, which have all been evaluated once the rule applies.
                let is_strict = self.0.get(&called).is_none_or(|arguments| arguments[at]);
                if is_strict && !argument.is_ground() {
                    pending.push(argument);
                }
            }
        }
        found
    }
}
