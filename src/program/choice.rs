//! Which calls can have more than one value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DefinitionalTree, Program};
use crate::settings::Select;
use crate::term::{Builtin, Control, Symbol, Term};

/// The operations of a left-linear, constructor-based program that can reach overlapping rules, an extra variable,
/// or a built-in whose value depends on when and where it is evaluated.
#[derive(Clone, Debug, Default)]
pub struct Choosers(FxHashSet<Symbol>);

impl Choosers {
    pub fn of(program: &Program) -> Self {
        let mut callers: FxHashMap<Symbol, Vec<Symbol>> = FxHashMap::default();
        callers
            .entry(program.builtin(Builtin::And))
            .or_default()
            .push(Builtin::Equal.symbol());
        for rule in program.rules() {
            for callee in rule.rhs.calls().filter_map(Term::symbol) {
                callers.entry(callee).or_default().push(rule.operation());
            }
        }
        let chooses = |&operation: &Symbol| {
            let rules = program.rules_of(operation);
            rules.iter().any(|rule| !rule.extra.is_empty())
                || DefinitionalTree::new(rules, Select::Leftmost, None).has_choice()
        };
        let mut pending: Vec<Symbol> = program.operations().filter(chooses).collect();
        let effects = [Control::Perform, Control::AllValues, Control::Outside];
        pending.extend(effects.map(|control| Builtin::Control(control).symbol()));
        let mut found = FxHashSet::default();
        while let Some(operation) = pending.pop() {
            if found.insert(operation) {
                pending.extend(callers.remove(&operation).into_iter().flatten());
            }
        }
        Self(found)
    }

    pub fn contains(&self, operation: Symbol) -> bool {
        self.0.contains(&operation)
    }

    pub fn occur_in(&self, term: &Term) -> bool {
        term.calls()
            .filter_map(Term::symbol)
            .any(|operation| self.contains(operation))
    }
}
