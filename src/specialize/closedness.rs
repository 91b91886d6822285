//! Closedness (report, Definition 20).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::term::{Substitution, Term, matching};

/// Decides closedness under one set of calls.
pub struct Closedness<'a> {
    calls: &'a [Term],
    covers: FxHashMap<Term, Option<(usize, Substitution)>>,
}

impl<'a> Closedness<'a> {
    pub fn under(calls: &'a [Term]) -> Self {
        Self {
            calls,
            covers: FxHashMap::default(),
        }
    }

    pub fn is_closed(&mut self, term: &Term) -> bool {
        if term.is_constructor_term() {
            true
        } else if term.is_call() {
            self.cover(term).is_some()
        } else {
            term.args().iter().all(|arg| deeper(|| self.is_closed(arg)))
        }
    }

    /// The calls that this one is an instance of, by index and most specific first.
    pub fn candidates(&self, call: &Term) -> Vec<(usize, Substitution)> {
        let general = self
            .calls
            .iter()
            .enumerate()
            .filter(|(_, other)| !other.is_var());
        let mut found: Vec<_> = general
            .filter_map(|(index, other)| Some((index, matching(other, call)?)))
            .collect();
        found.sort_by_cached_key(|&(index, _)| Reverse(specificity(&self.calls[index])));
        found
    }

    /// The first candidate whose variables stand for closed terms.
    pub fn cover(&mut self, call: &Term) -> Option<(usize, Substitution)> {
        if let Some(known) = self.covers.get(call) {
            return known.clone();
        }
        let mut candidates = self.candidates(call).into_iter();
        let cover = candidates.find(|(_, matcher)| {
            matcher
                .bindings()
                .iter()
                .all(|(_, part)| deeper(|| self.is_closed(part)))
        });
        self.covers.insert(call.clone(), cover.clone());
        cover
    }
}

/// It grows with every proper instantiation: a symbol for a variable adds more size than it can add variables, and
/// making two variables one takes a variable away.
fn specificity(call: &Term) -> usize {
    2 * call.size() - call.vars().len()
}
