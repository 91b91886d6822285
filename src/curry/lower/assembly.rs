//! A program of the operations that the user's functions and a goal reach.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::output::{Auxiliary, Output};
use crate::limits::poll;
use crate::program::{Program, Rule, SymbolSet};
use crate::term::{Symbol, Term};
use crate::types::Discipline;

#[derive(Default)]
struct Reached {
    symbols: SymbolSet,
    /// How many of them have been followed.
    done: usize,
    partials: Vec<Symbol>,
    applications: IndexMap<Symbol, Vec<Rc<Rule>>, FxBuildHasher>,
}

impl Output {
    /// With a goal, an `apply` has rules only for the partial applications that the goal can come to.
    pub fn program(&mut self, goal: Option<&Term>) -> Program {
        let mut reached = Reached::default();
        match goal {
            Some(goal) => reached.symbols.extend(goal.symbols()),
            None => reached.symbols.extend(&self.roots),
        }
        self.follow(&mut reached);
        if goal.is_some() {
            for (&apply, rules) in reached
                .applications
                .iter_mut()
                .filter(|(_, own)| own.is_empty())
            {
                rules.push(Rc::new(self.rule_to_wait_by(apply)));
            }
        }
        let mut all: SymbolSet = self.roots.iter().copied().collect();
        let mut next = 0;
        while let Some(&symbol) = all.get_index(next) {
            poll();
            all.extend(
                self.rules_of(symbol)
                    .iter()
                    .flat_map(|rule| rule.rhs.calls())
                    .filter_map(Term::symbol),
            );
            next += 1;
        }
        all.extend(reached.symbols);

        let mut program = Program::default();
        Rc::make_mut(&mut program.declarations).discipline = Discipline::Curry;
        program.add_constructors(self.roots.iter().copied());
        for &symbol in &all {
            let Some(operation) = self.operations.get(&symbol) else {
                continue;
            };
            for rule in reached
                .applications
                .get(&symbol)
                .unwrap_or(&operation.rules)
            {
                program.add_rule(rule.clone());
            }
            program.declare_mode(symbol, operation.mode);
            if let Some(first) = operation.hidden_from {
                program.hide_arguments(symbol, first);
            }
        }
        let in_goal = goal.into_iter().flat_map(Term::symbols);
        let constructors: SymbolSet = program
            .constructors()
            .iter()
            .copied()
            .chain(in_goal)
            .collect();
        for constructor in constructors {
            if let Some(family) = self.families.get(&constructor)
                && program.family(constructor).is_none()
            {
                program.add_constructors(family.iter().copied());
                program.declare_family(family);
            }
        }
        program
    }

    fn rules_of(&self, symbol: Symbol) -> &[Rc<Rule>] {
        self.operations.get(&symbol).map_or(&[], |own| &own.rules)
    }

    pub fn is_apply(&self, symbol: Symbol) -> bool {
        symbol.arity() > 1
            && self.auxiliaries.get(&Auxiliary::Apply(symbol.arity() - 1)) == Some(&symbol)
    }

    fn follow(&mut self, reached: &mut Reached) {
        while let Some(&symbol) = reached.symbols.get_index(reached.done) {
            poll();
            reached.done += 1;
            reached.symbols.extend(
                self.rules_of(symbol)
                    .iter()
                    .flat_map(|rule| rule.rhs.symbols()),
            );
            let mut pairs = Vec::new();
            if self.lacking.contains_key(&symbol) {
                reached.partials.push(symbol);
                pairs.extend(reached.applications.keys().map(|&apply| (apply, symbol)));
            } else if self.is_apply(symbol) {
                reached.applications.insert(symbol, Vec::new());
                pairs.extend(reached.partials.iter().map(|&partial| (symbol, partial)));
            }
            for (apply, partial) in pairs {
                let rule = self.rule_of_apply(apply, partial);
                reached.symbols.extend(rule.rhs.symbols());
                reached.applications[&apply].push(Rc::new(rule));
            }
        }
    }
}
