//! Calls that are written twice and need to be evaluated only once.

use super::expression::{lazy, strict};
use super::function::{Function, register};
use crate::machine::repeated::{repeated_calls, replace};
use crate::term::{Symbol, Term};

/// What is known to be evaluated next.
pub enum Demand {
    Unknown,
    Condition(Term),
}

impl Demand {
    /// A condition starts with the left side of its first comparison.
    fn includes(&self, call: &Term) -> bool {
        let Self::Condition(condition) = self else {
            return false;
        };
        let mut term = condition;
        while term != call {
            let is_builtin = term.symbol().and_then(Symbol::builtin).is_some();
            match term.args().first() {
                Some(left) if is_builtin => term = left,
                _ => return false,
            }
        }
        true
    }
}

/// Makes one node for each call that `first` has twice, or in common with `later`, and puts it in their place.
pub fn share<'t>(
    function: &mut Function,
    mut first: Vec<&'t mut Term>,
    mut later: Vec<&'t mut Term>,
    demand: &Demand,
) {
    let mut repeated = repeated_calls(&first, &later);
    repeated.retain(|call| function.compiler.may_share(call));
    let demanded: Vec<bool> = repeated.iter().map(|call| demand.includes(call)).collect();
    for (at, is_demanded) in demanded.into_iter().enumerate() {
        let call = repeated[at].clone();
        let reg = if is_demanded {
            strict(function, &call)
        } else {
            lazy(function, &call)
        };
        let node = register(reg);
        for term in first.iter_mut().chain(&mut later) {
            replace(term, &call, &node);
        }
        for larger in &mut repeated[at + 1..] {
            replace(larger, &call, &node);
        }
    }
}
