//! The abstraction operator (report, Definition 24), which also renames what it covers.
//!
//! A call stays in the set when a generalization of it comes in. So a term, once covered, stays covered the same way.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::local::{MOST_SYMBOLS, Unfolder};
use super::most_specific_generalization::most_specific_generalization;
use super::task::Renaming;
use crate::limits::deeper;
use crate::program::Choosers;
use crate::strategy::{Narrower, State};
use crate::term::{Builtin, Fresh, Generation, Names, Position, Term, Var, canonical, matching};
use crate::transform::{Builder, tidy};

/// From this many on, a new call is generalized to its operation over variables.
const MOST_CALLS: usize = 300;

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
    unfolder: &'a Unfolder<'a>,
    /// For asking whether a term has a step.
    narrower: Rc<Narrower>,
    choosers: Choosers,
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

impl<'a> Abstraction<'a> {
    pub fn new(
        builder: Builder<'a>,
        unfolder: &'a Unfolder<'a>,
        narrower: Rc<Narrower>,
        choosers: Choosers,
    ) -> Self {
        Self {
            builder,
            unfolder,
            narrower,
            choosers,
            calls: IndexMap::default(),
            generalizations: Vec::new(),
            passed_choice: None,
        }
    }

    /// Adds calls until the term is closed, and returns it renamed.
    pub fn cover(&mut self, term: &Term) -> Term {
        if term.is_constructor_term() {
            return term.clone();
        }
        let Some(Renaming { call, name }) = self.covering_call(term) else {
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

    /// The call of the set, old or new, that a term is an instance of.
    /// `None` if the root is a constructor, or a built-in that is left to run time.
    fn covering_call(&mut self, term: &Term) -> Option<Renaming> {
        let builtin = term.called()?.builtin();
        if builtin == Some(Builtin::Failed) {
            return None;
        }
        let mut call = term.clone();
        let mut is_generalized = false;
        loop {
            if let Some(known) = self.variant_of(&call) {
                return Some(known.clone());
            }
            let (cause, general) = if let Some(cut) = self.cut_down(&call) {
                (Cause::Limit, cut)
            } else if let Some(position) = self.obstacle_in(&call) {
                if builtin.is_some() {
                    return None;
                }
                (
                    Cause::Splits(call.at(&position).clone()),
                    with_variables_at(&call, [position]),
                )
            } else if let Some(old) = self.embedded_in(&call)
                && !is_generalized
            {
                is_generalized = true;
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

    fn variant_of(&self, call: &Term) -> Option<&Renaming> {
        if call.size() > MOST_SYMBOLS {
            return None;
        }
        self.calls.get(&canonical(call))
    }

    /// Where a part of the call keeps it from taking any step.
    fn obstacle_in(&self, call: &Term) -> Option<Position> {
        let outcome = self.narrower.outcome(&State::new(call.clone()));
        let (_, position) = self.unfolder.obstacle(call, &outcome)?;
        Some(position)
    }

    /// The call without the arguments that a limit rules out, if there are any.
    fn cut_down(&self, call: &Term) -> Option<Term> {
        let is_spent = self.calls.len() >= MOST_CALLS || self.unfolder.embedding.is_spent();
        let room_for_each = if is_spent {
            0
        } else if call.size() > MOST_SYMBOLS {
            (MOST_SYMBOLS - 1) / call.args().len()
        } else {
            return None;
        };
        let repeated = call.repeated_vars();
        let must_go = |arg: &Term| match arg.as_var() {
            Some(var) => is_spent && repeated.contains(&var),
            None => arg.size() > room_for_each,
        };
        let indices = (0..call.args().len()).filter(|&index| must_go(&call.args()[index]));
        let positions: Vec<Position> = indices.map(Position::argument).collect();
        (!positions.is_empty()).then(|| with_variables_at(call, positions))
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
