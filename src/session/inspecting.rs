//! Commands that explain a node or the program, and change nothing.

use std::rc::Rc;

use super::{Failure, Output, Reply, Session};
use crate::program::{Class, Classes, Rule, SymbolSet};
use crate::render::{Block, Tone, line};
use crate::settings::{Equality, Settings, StrategyName, inductive_words, whole_number};
use crate::spelling::{count, listing};
use crate::strategy::{Problem, Scope, Strategy};
use crate::term::{Builtin, Fresh, Generation, Names, Symbol, Term, names};

impl Session {
    pub(super) fn why(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        out.show_all(view.why(&cursor.tree.scope, &cursor.tree[cursor.current()].state));
        Ok(())
    }

    pub(super) fn anticipated(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        out.show_all(view.anticipated(&cursor.tree.scope, &cursor.tree[cursor.current()].state));
        Ok(())
    }

    pub(super) fn demand(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        let (scope, state) = (&cursor.tree.scope, &cursor.tree[cursor.current()].state);
        let mut strategy = scope.strategy;
        if strategy.takes_any_program() {
            let ignores = format!("The strategy {} takes no notice of demand", strategy.name.name());
            strategy = Strategy::named(StrategyName::Lazy);
            let classes = Classes::reachable_from(&scope.program, &state.term);
            if let Some(obstacle) =
                strategy.obstacle(&classes, &Settings { equality: scope.settings.equality, ..Settings::default() })
            {
                out.show(format!("{ignores}, and linear unification {}.", view.obstacle(&obstacle, &scope.settings)));
                return Ok(());
            }
            out.show(Tone::Faint.of(format!("{ignores}; by linear unification:")));
        }
        out.show_all(view.demand(&state.term, &scope.explain_as(state, strategy).1));
        Ok(())
    }

    pub(super) fn operation(&self, name: &str) -> Result<Symbol, Failure> {
        let symbol = self.theory.symbol_named(name)?;
        if symbol.is_constructor() {
            return Err(format!("`{}` is a constructor: it has no rules", symbol.name()).into());
        }
        Ok(symbol)
    }

    /// A scope that is only asked for rules and trees, built-in ones included.
    fn rule_book(&self) -> Scope {
        let goal = self.cursor.as_ref().map_or_else(|| Term::boolean(true), |cursor| cursor.tree.scope.goal.clone());
        let is_residuation = self.settings.strategy == Some(StrategyName::Residuation);
        let strategy =
            Strategy::named(if is_residuation { StrategyName::Residuation } else { StrategyName::WeaklyNeeded });
        Scope::unchecked(&Problem::new(&self.theory.program, &goal), &self.settings, strategy)
    }

    /// Whether a definitional tree of the operation can branch first on this argument, counting from 1.
    pub(super) fn check_inductive(&self, operation: Symbol, argument: usize, out: &dyn Output) -> Reply {
        let (rules, name) = (self.theory.program.rules_of(operation), operation.name());
        if rules.is_empty() {
            return Err(format!("`{name}` is built in: its definitional tree is fixed").into());
        }
        let lacking = |index: usize| -> Vec<Rc<Rule>> {
            rules.iter().filter(|rule| rule.lhs.args()[index].is_var()).cloned().collect()
        };
        let why = match argument > operation.arity() {
            true => format!("it has {}", count(operation.arity(), "argument")),
            false if lacking(argument - 1).is_empty() => return Ok(()),
            false => format!("there is a variable there in {}", self.view(out).labels(&lacking(argument - 1)).plain()),
        };
        let possible: Vec<String> = (0..operation.arity())
            .filter(|&index| lacking(index).is_empty())
            .map(|index| (index + 1).to_string())
            .collect();
        let help = if possible.is_empty() {
            "no position is demanded by all its rules".to_owned()
        } else {
            format!("a tree can start with {}", listing(possible, "or"))
        };
        Err(Failure::with_help(
            format!("no definitional tree of `{name}` starts with position {argument}: {why}"),
            help,
        ))
    }

    /// Fixes the first inductive position of an operation, or with `auto` leaves it to `select` again.
    fn fix_inductive(&mut self, operation: Symbol, position: &str, out: &mut dyn Output) -> Reply {
        let mut list = self.settings.inductive.clone();
        list.retain(|(name, _)| name != operation.name().as_str() && self.operation(name).is_ok());
        if position != "auto" {
            let argument = whole_number(position, 1)
                .map_err(|reason| Failure::with_help(reason, "a tree starts with one of the arguments"))?;
            list.push((operation.name().to_string(), argument));
        }
        self.change("inductive", &inductive_words(&list), out)
    }

    pub(super) fn deftree(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let (name, position) = match argument.rsplit_once(char::is_whitespace) {
            Some((name, position)) if self.operation(argument).is_err() => (name.trim_end(), Some(position)),
            _ => (argument, None),
        };
        let (view, operation) = (self.view(out), self.operation(name)?);
        let classes = Classes::of(self.theory.program.restricted_to(&SymbolSet::from_iter([operation])));
        if let Some(class) =
            [Class::LeftLinear, Class::ConstructorBased].into_iter().find(|&class| !classes.holds(class))
        {
            let faults = view.rules_at_fault(classes.faults(class));
            return Err(format!(
                "`{}` has no definitional tree, as its rules are not {}{faults}",
                operation.name(),
                class.name()
            )
            .into());
        }
        if operation.builtin().is_some_and(Builtin::is_primitive) {
            return Err(
                format!("`{name}` is primitive: it waits for its arguments, and has no definitional tree").into()
            );
        }
        if operation.builtin() == Some(Builtin::Equal) && self.settings.equality == Equality::Syntactic {
            return Err(
                "under syntactic equality `==` has no definitional tree: its one rule is not left-linear".into()
            );
        }
        if let Some(position) = position {
            self.fix_inductive(operation, position, out)?;
        }
        let book = self.rule_book();
        let mode = (book.strategy.name == StrategyName::Residuation).then(|| book.mode(operation));
        out.show(Block::Figure(view.definitional_tree(operation, &book.tree_of(operation), mode)));
        Ok(())
    }

    pub(super) fn unify(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let (view, pair) = (self.view(out), self.read_goal(&format!("({argument})"))?.term);
        let ([pattern, term], true) =
            (pair.args(), pair.symbol().is_some_and(|symbol| symbol.name() == names::tuple()))
        else {
            return Err(Failure::with_help(":unify takes two terms", "as in :unify s(M) <= s(N), X <= X + X"));
        };
        let written = Names::of(&pair);
        let term_vars = term.vars();
        let shared = pattern.vars().into_iter().filter(|var| term_vars.contains(var));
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
            out.show(line!["Renamed apart, as a rule would be: ", view.brief(&apart)]);
        }
        out.show_all(view.linear_unification(&apart, term));
        out.show(view.ordinary_unification(&apart, term));
        Ok(())
    }

    /// The equations of a Curry program, or of one of its functions, in the order in which they were written.
    pub(super) fn written_rules(&self, operation: Option<Symbol>) -> Vec<Rc<Rule>> {
        let is_wanted = |rule: &&Rc<Rule>| {
            rule.wording().is_some_and(|wording| {
                operation.map_or(rule.label.starts_with('R'), |operation| operation == wording.operation)
            })
        };
        let mut rules: Vec<Rc<Rule>> = self.theory.program.rules().iter().filter(is_wanted).cloned().collect();
        rules.sort_by_key(|rule| (rule.label.len(), rule.label.clone()));
        rules
    }

    pub(super) fn list(&mut self, name: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let operation = (!name.is_empty()).then(|| self.operation(name)).transpose()?;
        let rules = match (self.written_rules(operation), operation) {
            (written, _) if !written.is_empty() && self.workspace.in_use().is_none() => written,
            (_, Some(operation)) => self.rule_book().rules(operation, None).into_owned(),
            (_, None) => self.theory.program.rules().to_vec(),
        };
        if name.is_empty() {
            out.show_all(view.printer.fixity_declarations());
        }
        out.show(if rules.is_empty() { "No rules.".into() } else { view.rules(&rules) });
        Ok(())
    }

    pub(super) fn check(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        out.show_all(self.view(out).check(&self.classes()));
        Ok(())
    }
}
