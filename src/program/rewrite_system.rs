//! A program: its rules, and what it declares of their symbols.

use std::rc::Rc;

use super::Showing;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Mode, Rule};
use crate::term::{Builtin, Symbol, Term, names};
use crate::types::{Declarations, Discipline, SymbolType, Typing};

pub type SymbolSet = IndexSet<Symbol, FxBuildHasher>;

#[derive(Clone, Debug, Default)]
pub struct Program {
    rules: Vec<Rc<Rule>>,
    definitions: IndexMap<Symbol, Vec<Rc<Rule>>, FxBuildHasher>,
    /// In order of appearance, which is the order of the `eq` rules.
    constructors: SymbolSet,
    declared_modes: FxHashMap<Symbol, Mode>,
    replaced: FxHashMap<Builtin, Symbol>,
    /// For each constructor that is declared together with others, all of them.
    families: FxHashMap<Symbol, Rc<[Symbol]>>,
    /// For an operation that a translation made, the first of its arguments that is not shown.
    hidden: FxHashMap<Symbol, usize>,
    pub declarations: Rc<Declarations>,
    /// Whether its format promises that it is.
    pub is_confluent: bool,
}

impl Program {
    pub fn add_rule(&mut self, rule: impl Into<Rc<Rule>>) {
        let rule = rule.into();
        self.add_constructors(rule.lhs.symbols().chain(rule.rhs.symbols()));
        self.definitions
            .entry(rule.operation())
            .or_default()
            .push(rule.clone());
        self.rules.push(rule);
    }

    /// Takes note of the constructors among `symbols`.
    pub fn add_constructors(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        self.constructors
            .extend(symbols.into_iter().filter(|symbol| symbol.is_constructor()));
    }

    /// Takes over the constructors and the declarations of the program that this one is made from.
    pub fn inherit_data(&mut self, old: &Self) {
        self.add_constructors(old.constructors.iter().copied());
        self.families = old.families.clone();
        self.declarations = old.declarations.clone();
    }

    pub fn declare_family(&mut self, constructors: &[Symbol]) {
        let family: Rc<[Symbol]> = constructors.into();
        self.families.extend(
            constructors
                .iter()
                .map(|&constructor| (constructor, family.clone())),
        );
    }

    /// The constructors of the same type, over which Boolean equality narrows a variable.
    pub fn family(&self, constructor: Symbol) -> Option<Rc<[Symbol]>> {
        let booleans = [false, true].map(Symbol::boolean);
        let lists = [
            Symbol::constructor(names::nil(), 0),
            Symbol::constructor(names::cons(), 2),
        ];
        if booleans.contains(&constructor) {
            Some(booleans.into())
        } else if lists.contains(&constructor) {
            Some(lists.into())
        } else if constructor.is_tuple() {
            Some([constructor].into())
        } else if let Some(data) = self.declarations.owner(constructor) {
            Some(data.constructors.keys().copied().collect())
        } else if constructor.literal().is_some() {
            None
        } else {
            self.families.get(&constructor).cloned()
        }
    }

    /// Whether it stands for a function of a Curry program, whose other constructors all belong to a data type.
    pub fn is_partial_application(&self, symbol: Symbol) -> bool {
        self.declarations.discipline == Discipline::Curry
            && symbol.is_constructor()
            && symbol.literal().is_none()
            && self.family(symbol).is_none()
    }

    /// The same declarations with other rules.
    pub fn with_rules(&self, rules: impl IntoIterator<Item = Rc<Rule>>) -> Self {
        let mut new = Self {
            rules: Vec::new(),
            definitions: IndexMap::default(),
            ..self.clone()
        };
        for rule in rules {
            new.add_rule(rule);
        }
        new
    }

    /// The same program over other symbols.
    pub fn renamed(&self, rename: &impl Fn(Symbol) -> Symbol) -> Self {
        let mut new = Self {
            declarations: Rc::new(self.declarations.renamed(rename)),
            is_confluent: self.is_confluent,
            ..Self::default()
        };
        new.add_constructors(
            self.constructors
                .iter()
                .map(|&constructor| rename(constructor)),
        );
        new.declared_modes = self
            .declared_modes
            .iter()
            .map(|(&operation, &mode)| (rename(operation), mode))
            .collect();
        new.replaced = self
            .replaced
            .iter()
            .map(|(&builtin, &operation)| (builtin, rename(operation)))
            .collect();
        for (constructor, family) in &self.families {
            if family[0] == *constructor {
                new.declare_family(
                    &family
                        .iter()
                        .map(|&member| rename(member))
                        .collect::<Vec<_>>(),
                );
            }
        }
        for rule in &self.rules {
            new.add_rule(Rule {
                lhs: rule.lhs.renamed(rename),
                rhs: rule.rhs.renamed(rename),
                ..(**rule).clone()
            });
        }
        new
    }

    /// A Curry program with its overlapping rules side by side again, in the place of the choices between them.
    pub fn without_choices(&self) -> Self {
        let helper = |rule: &Rc<Rule>| {
            rule.rhs
                .symbol()
                .filter(|_| matches!(rule.showing, Showing::Choice(_)))
        };
        let helpers: SymbolSet = self.rules().iter().filter_map(helper).collect();
        let mut rules = Vec::new();
        for first in self
            .rules()
            .iter()
            .filter(|rule| !helpers.contains(&rule.operation()))
        {
            let mut pending = vec![first];
            while let Some(rule) = pending.pop() {
                match helper(rule) {
                    Some(own) => pending.extend(self.rules_of(own).iter().rev()),
                    None if Rc::ptr_eq(rule, first) => rules.push(rule.clone()),
                    None => rules.push(rule.moved_to(first.operation())),
                }
            }
        }
        self.with_rules(rules)
    }

    pub fn declare_mode(&mut self, operation: Symbol, mode: Mode) {
        self.declared_modes.insert(operation, mode);
    }

    pub fn declared_mode(&self, operation: Symbol) -> Option<Mode> {
        self.declared_modes.get(&operation).copied()
    }

    pub fn declared_modes(&self) -> impl Iterator<Item = (Symbol, Mode)> {
        self.declared_modes
            .iter()
            .map(|(&operation, &mode)| (operation, mode))
    }

    pub fn hide_arguments(&mut self, operation: Symbol, first: usize) {
        self.hidden.insert(operation, first);
    }

    pub fn is_hidden_argument(&self, operation: Symbol, index: usize) -> bool {
        self.hidden
            .get(&operation)
            .is_some_and(|&first| index >= first)
    }

    pub fn replace_builtin(&mut self, builtin: Builtin, operation: Symbol) {
        self.replaced.insert(builtin, operation);
    }

    /// The built-in, or the operation that the program put in its place.
    pub fn builtin(&self, builtin: Builtin) -> Symbol {
        self.replaced
            .get(&builtin)
            .copied()
            .unwrap_or_else(|| builtin.symbol())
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

    /// The rules of each operation.
    pub fn definitions(&self) -> impl Iterator<Item = &[Rc<Rule>]> {
        self.definitions.values().map(Vec::as_slice)
    }

    pub fn constructors(&self) -> &SymbolSet {
        &self.constructors
    }

    /// The operations and built-ins that evaluating `terms` can call.
    pub fn reachable<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> SymbolSet {
        let mut found: SymbolSet = terms
            .into_iter()
            .flat_map(Term::calls)
            .filter_map(Term::symbol)
            .collect();
        let mut next = 0;
        while let Some(&operation) = found.get_index(next) {
            for rule in self.rules_of(operation) {
                found.extend(
                    rule.lhs
                        .calls()
                        .chain(rule.rhs.calls())
                        .filter_map(Term::symbol),
                );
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
        part.rules
            .retain(|rule| operations.contains(&rule.operation()));
        part.definitions
            .retain(|operation, _| operations.contains(operation));
        part
    }

    /// The user's own rules, and the imported ones that those reach.
    pub fn own_part(&self) -> Self {
        let own = self.rules.iter().filter(|rule| rule.is_own());
        self.restricted_to(&self.reachable(own.map(|rule| &rule.lhs)))
    }

    /// The user's own operations, each with its type.
    pub fn own_types(&self, typing: &Typing) -> Vec<(Symbol, SymbolType)> {
        let is_own =
            |&operation: &Symbol| self.rules_of(operation).iter().any(|rule| rule.is_own());
        let own = self.operations().filter(is_own);
        own.filter_map(|operation| Some((operation, typing.type_of(operation)?)))
            .collect()
    }

    pub fn equation(&self, left: Term, right: Term) -> Term {
        Term::app(self.builtin(Builtin::Equal), [left, right])
    }

    /// `t1 ∧ … ∧ tn`, or `true` for no terms.
    pub fn conjunction(&self, terms: impl DoubleEndedIterator<Item = Term>) -> Term {
        let joined = terms
            .rev()
            .reduce(|right, left| Term::app(self.builtin(Builtin::And), [left, right]));
        joined.unwrap_or_else(|| Term::boolean(true))
    }
}
