//! What the code is compiled for.

use super::calculus::Calculus;
use crate::program::{Choosers, Program};
use crate::settings::{Equality, Select, Settings, Sharing, StrategyName};
use crate::term::{Builtin, Symbol, Term};

#[derive(Clone, Copy, Debug)]
pub struct Semantics {
    pub calculus: Calculus,
    pub equality: Equality,
    pub select: Select,
    pub residuates: bool,
    /// Whether anything can wait for a variable.
    pub is_concurrent: bool,
    /// Whether a call that chooses must do so anew for each copy.
    pub is_by_name: bool,
}

fn calls_a_primitive(term: &Term) -> bool {
    let mut builtins = term
        .calls()
        .filter_map(Term::symbol)
        .filter_map(Symbol::builtin);
    builtins.any(Builtin::is_primitive)
}

impl Semantics {
    pub fn of(
        program: &Program,
        goal: &Term,
        settings: &Settings,
        strategy: StrategyName,
        choosers: &Choosers,
    ) -> Self {
        let rules = program.rules();
        let has_variables = !goal.is_ground() || rules.iter().any(|rule| !rule.extra.is_empty());
        let has_primitives =
            calls_a_primitive(goal) || rules.iter().any(|rule| calls_a_primitive(&rule.rhs));
        let residuates = strategy == StrategyName::Residuation;
        let calculus = if program.is_confluent && !has_variables {
            Calculus::ConfluentRewriting
        } else {
            Calculus::Narrowing
        };
        let can_choose = calculus.has_choices() && choosers.occur_in(goal);
        Self {
            calculus,
            equality: settings.equality,
            select: settings.select,
            residuates,
            is_concurrent: has_variables && (residuates || has_primitives),
            is_by_name: settings.sharing == Sharing::Off && can_choose,
        }
    }
}
