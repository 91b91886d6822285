//! `:deftree`, and fixing an operation's definitional tree.

use std::rc::Rc;

use super::exporting::Shown;
use super::{Failure, Output, Reply, Session};
use crate::program::{Class, Classes, Rule, SymbolSet};
use crate::render::{Block, Figure, View};
use crate::settings::{Equality, StrategyName, inductive_words, whole_number};
use crate::spelling::{count, listing};
use crate::term::{Builtin, Symbol};

impl Session {
    /// Whether a definitional tree of the operation can branch first on this argument, counting from 1.
    pub(super) fn check_inductive(
        &self,
        operation: Symbol,
        argument: usize,
        out: &dyn Output,
    ) -> Reply {
        let (rules, name) = (self.theory.program.rules_of(operation), operation.name());
        if rules.is_empty() {
            return Err(format!("`{name}` is built in: its definitional tree is fixed").into());
        }
        let lacking = |index: usize| -> Vec<Rc<Rule>> {
            rules
                .iter()
                .filter(|rule| rule.lhs.args()[index].is_var())
                .cloned()
                .collect()
        };
        let why = match argument > operation.arity() {
            true => format!("it has {}", count(operation.arity(), "argument")),
            false if lacking(argument - 1).is_empty() => return Ok(()),
            false => format!(
                "there is a variable there in {}",
                self.view(out).labels(&lacking(argument - 1)).plain()
            ),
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
            let argument = whole_number(position, 1).map_err(|reason| {
                Failure::with_help(reason, "a tree starts with one of the arguments")
            })?;
            list.push((operation.name().to_string(), argument));
        }
        self.change("inductive", &inductive_words(&list), out)
    }

    pub(super) fn operation_with_tree(
        &self,
        name: &str,
        out: &dyn Output,
    ) -> Result<Symbol, Failure> {
        let (view, operation) = (self.view(out), self.operation(name)?);
        let classes = Classes::of(
            self.theory
                .program
                .restricted_to(&SymbolSet::from_iter([operation])),
        );
        if let Some(class) = [Class::LeftLinear, Class::ConstructorBased]
            .into_iter()
            .find(|&class| !classes.holds(class))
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
            return Err(format!(
                "`{name}` is primitive: it waits for its arguments, and has no definitional tree"
            )
            .into());
        }
        if operation.builtin() == Some(Builtin::Equal)
            && self.settings.equality == Equality::Syntactic
        {
            return Err(
                "under syntactic equality `==` has no definitional tree: its one rule is not left-linear".into()
            );
        }
        Ok(operation)
    }

    pub(super) fn definitional_figure(&self, operation: Symbol, view: &View) -> Figure {
        let book = self.rule_book();
        let mode = (book.strategy.name == StrategyName::Residuation).then(|| book.mode(operation));
        view.definitional_tree(operation, &book.tree_of(operation), mode)
    }

    pub(super) fn deftree(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let (name, position) = match argument.rsplit_once(char::is_whitespace) {
            Some((name, position)) if self.operation(argument).is_err() => {
                (name.trim_end(), Some(position))
            }
            _ => (argument, None),
        };
        let operation = self.operation_with_tree(name, out)?;
        if let Some(position) = position {
            self.fix_inductive(operation, position, out)?;
        }
        out.show(Block::Figure(
            self.definitional_figure(operation, &self.view(out)),
        ));
        self.shown = Some(Shown::Definitional(operation));
        Ok(())
    }
}
