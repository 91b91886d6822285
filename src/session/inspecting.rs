//! Commands that explain a node or the program, and change nothing.

use std::rc::Rc;

use super::{Failure, Output, Reply, Session};
use crate::program::{Classes, Rule};
use crate::render::{Tone, line};
use crate::settings::{Settings, StrategyName};
use crate::strategy::{Narrower, Problem, Strategy};
use crate::term::{Fresh, Generation, Names, Symbol, Term, names};

impl Session {
    pub(super) fn why(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        out.show_all(view.why(&cursor.tree.narrower, &cursor.tree[cursor.current()].state));
        Ok(())
    }

    pub(super) fn anticipated(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        out.show_all(view.anticipated(&cursor.tree.narrower, &cursor.tree[cursor.current()].state));
        Ok(())
    }

    pub(super) fn demand(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        let (narrower, state) = (&cursor.tree.narrower, &cursor.tree[cursor.current()].state);
        let mut strategy = narrower.strategy;
        if strategy.takes_any_program() {
            let ignores = format!(
                "The strategy {} takes no notice of demand",
                strategy.name.name()
            );
            strategy = Strategy::named(StrategyName::Lazy);
            let classes = Classes::reachable_from(&narrower.program, &state.term);
            if let Some(obstacle) = strategy.obstacle(
                &classes,
                &Settings {
                    equality: narrower.settings.equality,
                    ..Settings::default()
                },
            ) {
                out.show(format!(
                    "{ignores}, and linear unification {}.",
                    view.obstacle(&obstacle, &narrower.settings)
                ));
                return Ok(());
            }
            out.show(Tone::Faint.of(format!("{ignores}; by linear unification:")));
        }
        out.show_all(view.demand(&state.term, &narrower.explain_as(state, strategy).1));
        Ok(())
    }

    pub(super) fn operation(&self, name: &str) -> Result<Symbol, Failure> {
        let symbol = self.theory.symbol_named(name)?;
        if symbol.is_constructor() {
            return Err(format!("`{}` is a constructor: it has no rules", symbol.name()).into());
        }
        Ok(symbol)
    }

    /// A narrower that is only asked for rules and trees, built-in ones included.
    pub(super) fn rule_book(&self) -> Narrower {
        let goal = self.cursor.as_ref().map_or_else(
            || Term::boolean(true),
            |cursor| cursor.tree.narrower.goal.clone(),
        );
        let is_residuation = self.settings.strategy == Some(StrategyName::Residuation);
        let strategy = Strategy::named(if is_residuation {
            StrategyName::Residuation
        } else {
            StrategyName::WeaklyNeeded
        });
        Narrower::unchecked(
            &Problem::new(&self.theory.program, &goal),
            &self.settings,
            strategy,
        )
    }

    pub(super) fn unify(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let (view, pair) = (
            self.view(out),
            self.read_goal(&format!("({argument})"))?.term,
        );
        let ([pattern, term], true) = (
            pair.args(),
            pair.symbol()
                .is_some_and(|symbol| symbol.name() == names::tuple()),
        ) else {
            return Err(Failure::with_help(
                ":unify takes two terms",
                "as in :unify s(M) <= s(N), X <= X + X",
            ));
        };
        let written = Names::of(&pair);
        let term_vars = term.vars();
        let shared = pattern
            .vars()
            .into_iter()
            .filter(|var| term_vars.contains(var));
        let renaming = Fresh::new(Generation::FIRST, &written).renaming(shared);
        let obstacle = match () {
            () if pattern.is_var() || pattern.symbol() != term.symbol() => {
                Some("the two terms need the same symbol at their root")
            }
            () if !pattern.repeated_vars().is_empty() => Some("the first term repeats a variable"),
            () if !pattern.args().iter().all(Term::is_constructor_term) => {
                Some("the first term has an operation below its root")
            }
            () => None,
        };
        if let Some(obstacle) = obstacle {
            out.show(format!("Linear unification does not apply: {obstacle}."));
            out.show(view.ordinary_unification(pattern, term));
            return Ok(());
        }
        let apart = renaming.apply(pattern);
        if !renaming.is_identity() {
            out.show(line![
                "Renamed apart, as a rule would be: ",
                view.brief(&apart)
            ]);
        }
        out.show_all(view.linear_unification(&apart, term));
        out.show(view.ordinary_unification(&apart, term));
        Ok(())
    }

    /// The equations of a Curry program, or of one of its functions, in the order in which they were written.
    pub(super) fn written_rules(&self, operation: Option<Symbol>) -> Vec<Rc<Rule>> {
        let is_wanted = |rule: &&Rc<Rule>| {
            rule.wording().is_some_and(|wording| {
                operation.map_or(rule.label.starts_with('R'), |operation| {
                    operation == wording.operation
                })
            })
        };
        let mut rules: Vec<Rc<Rule>> = self
            .theory
            .program
            .rules()
            .iter()
            .filter(is_wanted)
            .cloned()
            .collect();
        rules.sort_by_key(|rule| (rule.label.len(), rule.label.clone()));
        rules
    }

    pub(super) fn list(&mut self, name: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let operation = (!name.is_empty())
            .then(|| self.operation(name))
            .transpose()?;
        let rules = match (self.written_rules(operation), operation) {
            (written, _) if !written.is_empty() && self.workspace.in_use().is_none() => written,
            (_, Some(operation)) => self.rule_book().rules(operation, None).into_owned(),
            (_, None) => self.theory.program.rules().to_vec(),
        };
        if name.is_empty() {
            out.show_all(view.printer.fixity_declarations());
        }
        out.show(if rules.is_empty() {
            "No rules.".into()
        } else {
            view.rules(&rules)
        });
        Ok(())
    }

    pub(super) fn check(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        out.show_all(self.view(out).check(&self.classes()));
        Ok(())
    }
}
