//! A new program that the user has been shown, and may take up.

use crate::load::Theory;
use crate::print::Document;
use crate::specialize::Specialized;
use crate::term::Term;

pub struct Proposal {
    /// What made it, in the user's words.
    pub title: String,
    pub before: Theory,
    pub after: Document,
    pub specialized: Option<Specialized>,
}

impl Proposal {
    /// What a goal of the old program is in the new one, if that has rules for it.
    pub fn translate(&self, goal: &Term) -> Option<Term> {
        match &self.specialized {
            Some(specialized) => specialized.rename(goal),
            None => Some(goal.clone()),
        }
    }
}
