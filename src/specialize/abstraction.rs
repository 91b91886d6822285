//! The abstraction operator (report, Definition 24), which also renames what it covers.
//!
//! A call stays in the set when a generalization of it comes in. So a term, once covered, stays covered the same way.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::embedding::most_specific_generalization;
use super::local::{MOST_SYMBOLS, Unfolder};
use crate::limits::deeper;
use crate::program::Choosers;
use crate::strategy::{Narrower, State};
use crate::term::{Builtin, Fresh, Generation, Names, Position, Term, Var, canonical, matching};
use crate::transform::{Builder, tidy};

/// From this many on, a new call is generalized to its operation over variables.
const MOST_CALLS: usize = 300;

/// A call that is partially evaluated, and the call of a new operation that stands for it.
#[derive(Clone, Debug)]
pub struct Renaming {
    pub call: Term,
    pub name: Term,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Embeds(Term),
    /// A part of it cannot be unfolded in its place.
    Splits(Term),
    Limit,
}

#[derive(Clone, Debug)]
pub struct Generalization {
    pub call: Term,
    pub cause: Cause,
    pub general: Term,
}

pub struct Abstraction<'a> {
    pub builder: Builder<'a>,
    pub unfolder: &'a Unfolder<'a>,
    /// For asking whether a term has a step.
    pub narrower: Rc<Narrower>,
    pub choosers: Choosers,
    /// By the variant that all variants share.
    pub calls: IndexMap<Term, Renaming, FxBuildHasher>,
    pub generalizations: Vec<Generalization>,
    /// The first term with a choice in it that was passed for a variable.
    pub passed_choice: Option<Term>,
}

fn with_variables_at(term: &Term, positions: impl IntoIterator<Item = Position>) -> Term {
    let written = Names::of(term);
    let mut fresh = Fresh::new(Generation::FIRST.after(term), &written);
    positions.into_iter().fold(term.clone(), |term, position| {
        term.replace(&position, fresh.like(Var::named("G")))
    })
}

impl Abstraction<'_> {
    /// Adds calls until the term is closed, and returns it renamed.
    pub fn cover(&mut self, term: &Term) -> Term {
        if term.is_constructor_term() {
            return term.clone();
        }
        let Some(Renaming { call, name }) =
            term.is_call().then(|| self.covering_call(term)).flatten()
        else {
            return term.with_args(term.args().iter().map(|arg| deeper(|| self.cover(arg))));
        };
        let matcher = matching(&call, term).expect("a term is an instance of its generalization");
        name.with_args(name.args().iter().map(|var| {
            let argument = matcher.apply(var);
            if self.passed_choice.is_none() && self.choosers.occur_in(&argument) {
                self.passed_choice = Some(argument.clone());
            }
            deeper(|| self.cover(&argument))
        }))
    }

    /// `None` for a built-in that is left to run time.
    fn covering_call(&mut self, term: &Term) -> Option<Renaming> {
        let is_builtin = term.symbol()?.builtin().is_some();
        if term.symbol()?.builtin() == Some(Builtin::Failed) {
            return None;
        }
        let (mut call, mut is_general) = (term.clone(), false);
        loop {
            if let Some(known) = (call.size() <= MOST_SYMBOLS)
                .then(|| self.calls.get(&canonical(&call)))
                .flatten()
            {
                return Some(known.clone());
            }
            let (cause, general) = if let Some(cut) = self.cut_down(&call) {
                (Cause::Limit, cut)
            } else if let Some((_, position)) = self
                .unfolder
                .obstacle(&call, &self.narrower.outcome(&State::new(call.clone())))
            {
                if is_builtin {
                    return None;
                }
                (
                    Cause::Splits(call.at(&position).clone()),
                    with_variables_at(&call, [position]),
                )
            } else if let Some(old) = self.embedded_in(&call).filter(|_| !is_general) {
                is_general = true;
                let general =
                    most_specific_generalization(&old, &call, |part| !self.choosers.occur_in(part));
                (Cause::Embeds(old), general)
            } else {
                return Some(self.add(&call));
            };
            self.generalizations.push(Generalization {
                call,
                cause,
                general: tidy(&general),
            });
            call = general;
        }
    }

    /// The call without the arguments that a limit rules out, if there are any.
    fn cut_down(&self, call: &Term) -> Option<Term> {
        let is_spent = self.calls.len() >= MOST_CALLS || self.unfolder.embedding.is_spent();
        let room = match call.size() > MOST_SYMBOLS {
            _ if is_spent => 0,
            true => (MOST_SYMBOLS - 1) / call.args().len(),
            false => return None,
        };
        let repeated = call.repeated_vars();
        let is_over = |arg: &Term| {
            arg.as_var()
                .map_or(arg.size() > room, |var| is_spent && repeated.contains(&var))
        };
        let over: Vec<Position> = (0..call.args().len())
            .filter(|&index| is_over(&call.args()[index]))
            .map(|index| Position::root().child(index))
            .collect();
        (!over.is_empty()).then(|| with_variables_at(call, over))
    }

    /// The latest call of the same operation that is embedded in this one, or one that it is an instance of.
    fn embedded_in(&self, call: &Term) -> Option<Term> {
        let comparable = self
            .calls
            .values()
            .rev()
            .map(|known| &known.call)
            .filter(|old| old.symbol() == call.symbol());
        let embedded: Vec<&Term> = comparable
            .filter(|old| self.unfolder.embedding.holds(old, call))
            .collect();
        embedded
            .iter()
            .find(|old| matching(old, call).is_some())
            .or(embedded.first())
            .map(|&old| old.clone())
    }

    fn add(&mut self, call: &Term) -> Renaming {
        let call = tidy(call);
        let vars = call.vars();
        let operation = self
            .builder
            .operation(call.symbol().expect("it is a call"), vars.len());
        let renaming = Renaming {
            name: Term::app(operation, vars.into_iter().map(Term::var)),
            call,
        };
        self.calls
            .entry(canonical(&renaming.call))
            .or_insert(renaming)
            .clone()
    }
}
