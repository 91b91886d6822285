//! What a term rewrites to.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::effort::Effort;
use super::system::System;
use crate::term::Term;

/// The normal form that leftmost outermost steps reach, if they do within the effort.
pub fn normal_form(system: &System, term: &Term, effort: &mut Effort) -> Option<Term> {
    let mut term = term.clone();
    loop {
        let successors = system.successors(&term, 1, effort).ok()?;
        match successors.terms.into_iter().next() {
            Some(next) => term = next,
            None => return (!successors.is_partial).then_some(term),
        }
    }
}

pub struct Reducts {
    /// The term itself, and then the nearest first.
    pub terms: IndexSet<Term, FxBuildHasher>,
    pub normal_forms: Vec<Term>,
    /// Whether there are no others.
    pub is_whole: bool,
}

impl Reducts {
    pub fn of(system: &System, term: &Term, effort: &mut Effort) -> Self {
        let mut found = Self {
            terms: IndexSet::from_iter([term.clone()]),
            normal_forms: Vec::new(),
            is_whole: true,
        };
        let mut next = 0;
        while let Some(term) = found.terms.get_index(next) {
            let Ok(successors) = system.successors(term, usize::MAX, effort) else {
                found.is_whole = false;
                break;
            };
            if successors.is_partial {
                found.is_whole = false;
            } else if successors.terms.is_empty() {
                found.normal_forms.push(term.clone());
            }
            found.terms.extend(successors.terms);
            next += 1;
        }
        found
    }
}
