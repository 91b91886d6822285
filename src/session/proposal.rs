//! A new program that the user has been shown, and may take up.

use std::rc::Rc;

use crate::load::Theory;
use crate::print::Document;
use crate::source::Source;
use crate::specialize::Specialized;
use crate::term::{Kind, Symbol, Term};

pub struct Proposal {
    /// What made it, in the user's words.
    pub title: String,
    pub before: Theory,
    pub after: Document,
    pub specialized: Option<Specialized>,
    pub rewritten: Option<Rewritten>,
}

/// The user's own Curry text with some changes. It takes the same goals.
pub struct Rewritten {
    pub source: Rc<Source>,
    pub theory: Theory,
}

impl Proposal {
    /// What a goal of the old program is in the new one, if that has rules for it.
    pub fn translate(&self, goal: &Term) -> Option<Term> {
        match &self.specialized {
            Some(specialized) => specialized.rename(goal),
            None => Some(goal.clone()).filter(|own| self.has_all_of(own)),
        }
    }

    /// A goal in Curry brings its own lambdas, and the functions of libraries that only it calls.
    fn has_all_of(&self, goal: &Term) -> bool {
        let Some(curry) = &self.before.curry else {
            return true;
        };
        let known = self.after.symbols();
        let needs_rules =
            |own: &Symbol| own.kind() == Kind::Operation || curry.is_function_value(*own);
        goal.symbols()
            .filter(|own| own.builtin().is_none())
            .filter(needs_rules)
            .all(|own| known.contains(&own))
    }

    /// Whether its rules pass functions around. Goals could not pass it theirs, once it has replaced the source.
    pub fn is_higher_order(&self) -> bool {
        let rules = self.after.program.rules().iter();
        let mut symbols = rules.flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols()));
        self.rewritten.is_none()
            && self
                .before
                .curry
                .as_ref()
                .is_some_and(|curry| symbols.any(|own| curry.is_higher_order(own)))
    }
}
