//! The operations that have no value but `true`. A guard need not test them, so a clause's last call stays last.

use rustc_hash::FxHashSet;

use crate::limits::{deeper, poll};
use crate::program::Program;
use crate::term::{Builtin, Symbol, Term};

pub struct Predicates(FxHashSet<Symbol>);

impl Predicates {
    /// The largest such set, found by starting from all.
    pub fn of(program: &Program) -> Self {
        let mut predicates = Self(program.operations().collect());
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for rule in program.rules().iter().rev() {
                poll();
                if !predicates.is_true_or_fails(&rule.rhs) {
                    has_shrunk |= predicates.0.remove(&rule.operation());
                }
            }
        }
        predicates
    }

    pub fn is_true_or_fails(&self, term: &Term) -> bool {
        let holds = |arg: &Term| deeper(|| self.is_true_or_fails(arg));
        match term.builtin() {
            Some(Builtin::Equal | Builtin::Failed) => true,
            Some(Builtin::Guard) => holds(&term.args()[1]),
            Some(Builtin::And | Builtin::Both) => term.args().iter().all(holds),
            Some(_) => false,
            None => {
                *term == Term::boolean(true)
                    || term.symbol().is_some_and(|own| self.0.contains(&own))
            }
        }
    }
}
