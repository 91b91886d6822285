//! Collects a new program: names that clash with nothing, readable variables, and a bound on its size.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Unfit;
use crate::limits::{SOURCE_BYTES, poll};
use crate::program::{Mode, Modes, Program, Rule};
use crate::settings::{Settings, StrategyName};
use crate::spelling::word_for;
use crate::term::{Builtin, Kind, Name, Substitution, Symbol, Term, Var};

/// With more symbols than this, a program's text would be past the limit for a source file.
pub const MOST_SYMBOLS: usize = SOURCE_BYTES / 3;

pub struct Builder<'a> {
    old: &'a Program,
    new: Program,
    taken: FxHashSet<Name>,
    /// The last number given to each stem.
    numbers: FxHashMap<Name, usize>,
    /// For each new operation, the old one that it is a part of.
    parents: FxHashMap<Symbol, Symbol>,
    symbols: usize,

    /// Whether the program says how it residuates, or is set to.
    modes_matter: bool,
}

/// What the operations of the new program do under residuation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NewModes {
    AsTheirParents,
    Flexible,
}

/// A variant whose variables have a number only where two have the same stem.
pub fn tidy(term: &Term) -> Term {
    let vars = term.vars();
    let mut taken: FxHashSet<Name> = vars
        .iter()
        .filter(|var| var.number == 0)
        .map(|var| var.name)
        .collect();
    let mut next: FxHashMap<Name, u32> = FxHashMap::default();
    let mut renaming = Vec::new();
    for var in vars.into_iter().filter(|var| var.number > 0) {
        // A bare `_` would read back as another variable at each place.
        let first = if var.name.as_str() == "_" { 1 } else { 0 };
        let number = next.entry(var.name).or_insert(first);
        let name = loop {
            let name = Name::from(
                Var {
                    name: var.name,
                    number: *number,
                }
                .to_string(),
            );
            *number += 1;
            if taken.insert(name) {
                break name;
            }
        };
        renaming.push((var, Term::var(Var::named(name))));
    }
    Substitution::from_iter(renaming).apply(term)
}

impl<'a> Builder<'a> {
    pub fn new(old: &'a Program, goals: &[Term], settings: &Settings) -> Self {
        let modes_matter = settings.strategy == Some(StrategyName::Residuation)
            || old
                .operations()
                .any(|operation| old.declared_mode(operation).is_some());
        let symbols = old
            .operations()
            .chain(old.constructors().iter().copied())
            .chain(goals.iter().flat_map(Term::symbols));

        Self {
            old,
            new: Program::default(),
            taken: symbols.map(Symbol::name).collect(),
            numbers: FxHashMap::default(),
            parents: FxHashMap::default(),
            symbols: 0,

            modes_matter,
        }
    }

    fn parent(&self, operation: Symbol) -> Symbol {
        self.parents.get(&operation).copied().unwrap_or(operation)
    }

    /// A name for the helper of one rule, which is merged away before the program is done.
    pub fn passing_name(&self, operation: Symbol, rule: usize) -> Name {
        let mut names = (0..).map(|primes| {
            Name::from(format!(
                "{}_r{}{}",
                word_for(&operation.spelling()),
                rule + 1,
                "'".repeat(primes)
            ))
        });
        names
            .find(|name| !self.taken.contains(name))
            .expect("only so many are taken")
    }

    /// A new operation, named after `model`.
    pub fn operation(&mut self, model: Symbol, arity: usize) -> Symbol {
        let parent = self.parent(model);
        let stem = Name::from(word_for(&parent.spelling()));
        let number = self.numbers.entry(stem).or_default();
        loop {
            *number += 1;
            let name = Name::from(format!("{stem}_{number}"));
            if self.taken.insert(name) {
                let operation = Symbol::new(name, arity, Kind::Operation);
                self.parents.insert(operation, parent);
                return operation;
            }
        }
    }

    /// Whether rules with so many more symbols would fit.
    pub fn has_room(&self, symbols: usize) -> Result<(), Unfit> {
        if self.symbols.saturating_add(symbols) > MOST_SYMBOLS {
            Err(Unfit::TooLarge)
        } else {
            Ok(())
        }
    }

    pub fn add(&mut self, lhs: Term, rhs: Term) -> Result<(), Unfit> {
        poll();
        let sides = tidy(&Term::tuple([lhs, rhs]));
        self.has_room(sides.size())?;
        self.symbols += sides.size();
        let label = format!("R{}", self.new.rules().len() + 1);
        self.new.add_rule(Rule::new(
            &label,
            sides.args()[0].clone(),
            sides.args()[1].clone(),
        ));
        Ok(())
    }

    pub fn keep(&mut self, rule: &Rule) -> Result<(), Unfit> {
        self.add(rule.lhs.clone(), rule.rhs.clone())
    }

    pub fn finish(mut self, modes: NewModes) -> Program {
        self.new.inherit_data(self.old);
        for builtin in Builtin::LANGUAGE {
            if !self.new.rules_of(self.old.builtin(builtin)).is_empty() {
                self.new.replace_builtin(builtin, self.old.builtin(builtin));
            }
        }
        if self.modes_matter {
            self.declare_modes(modes);
        }
        self.new
    }

    /// Whether an operation is a predicate depends on its rules, which have changed.
    fn declare_modes(&mut self, modes: NewModes) {
        let before = Modes::of(self.old);
        let after = Modes::of(&self.new);
        for operation in self.new.operations().collect::<Vec<_>>() {
            let mode = match modes {
                NewModes::AsTheirParents => before.get(self.parent(operation)),
                NewModes::Flexible => Mode::Flexible,
            };
            if mode != after.get(operation) {
                self.new.declare_mode(operation, mode);
            }
        }
    }
}
