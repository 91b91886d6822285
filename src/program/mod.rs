//! Rewrite systems: rules, built-in rules, definitional trees and classes.

mod builtin;
mod choice;
mod classes;
mod coverage;
mod critical_pair;
mod definitional_tree;
mod mode;
mod rule;

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use builtin::BuiltinRules;
pub use choice::Choosers;
pub use classes::{Class, Classes, Defect, Fault, is_uniform, satisfies_pfns};
pub use coverage::missing_cases;
pub use critical_pair::{CriticalPair, critical_pairs};
pub use definitional_tree::{Case, DefinitionalTree, Slot, Slots, TreeNode, TreeNodeId};
pub use mode::{Mode, Modes};
pub use rule::{Origin, Rule};

use crate::term::{Builtin, Symbol, Term};

pub type SymbolSet = IndexSet<Symbol, FxBuildHasher>;

#[derive(Clone, Debug, Default)]
pub struct Program {
    rules: Vec<Rc<Rule>>,
    definitions: IndexMap<Symbol, Vec<Rc<Rule>>, FxBuildHasher>,
    /// In order of appearance, which is the order of the `eq` rules.
    constructors: SymbolSet,
    declared_modes: FxHashMap<Symbol, Mode>,
    replaced: FxHashMap<Builtin, Symbol>,
}

impl Program {
    pub fn add_rule(&mut self, rule: impl Into<Rc<Rule>>) {
        let rule = rule.into();
        self.add_constructors(rule.lhs.symbols().chain(rule.rhs.symbols()));
        self.definitions.entry(rule.operation()).or_default().push(rule.clone());
        self.rules.push(rule);
    }

    /// Takes note of the constructors among `symbols`.
    pub fn add_constructors(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        self.constructors.extend(symbols.into_iter().filter(|symbol| symbol.is_constructor()));
    }

    /// Takes over the constructors of the program that this one is made from.
    pub fn inherit_data(&mut self, old: &Self) {
        self.add_constructors(old.constructors.iter().copied());
    }

    pub fn declare_mode(&mut self, operation: Symbol, mode: Mode) {
        self.declared_modes.insert(operation, mode);
    }

    pub fn declared_mode(&self, operation: Symbol) -> Option<Mode> {
        self.declared_modes.get(&operation).copied()
    }

    pub fn replace_builtin(&mut self, builtin: Builtin, operation: Symbol) {
        self.replaced.insert(builtin, operation);
    }

    /// The built-in, or the operation that the program put in its place.
    pub fn builtin(&self, builtin: Builtin) -> Symbol {
        self.replaced.get(&builtin).copied().unwrap_or_else(|| builtin.symbol())
    }

    pub fn rules(&self) -> &[Rc<Rule>] {
        &self.rules
    }

    pub fn operations(&self) -> impl Iterator<Item = Symbol> {
        self.definitions.keys().copied()
    }

    pub fn rules_of(&self, operation: Symbol) -> &[Rc<Rule>] {
        self.definitions.get(&operation).map_or(&[], Vec::as_slice)
    }

    pub fn constructors(&self) -> &SymbolSet {
        &self.constructors
    }

    /// The operations and built-ins that evaluating `terms` can call.
    pub fn reachable<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> SymbolSet {
        let mut found: SymbolSet = terms.into_iter().flat_map(Term::calls).filter_map(Term::symbol).collect();
        let mut next = 0;
        while let Some(&operation) = found.get_index(next) {
            for rule in self.rules_of(operation) {
                found.extend(rule.lhs.calls().chain(rule.rhs.calls()).filter_map(Term::symbol));
            }
            if operation.builtin() == Some(Builtin::Equal) {
                found.extend(self.replaced.get(&Builtin::And));
            }
            next += 1;
        }
        found
    }

    /// The rules of `operations` alone, over the same constructors.
    pub fn restricted_to(&self, operations: &SymbolSet) -> Self {
        let mut part = self.clone();
        part.rules.retain(|rule| operations.contains(&rule.operation()));
        part.definitions.retain(|operation, _| operations.contains(operation));
        part
    }
}
