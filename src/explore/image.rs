//! The goal's variables under the substitutions of a derivation so far.

use rpds::List;

use crate::term::{Bindings, Substitution, Term, Var};

/// A term this small is cheaper to build again than to put off.
const SMALL: usize = 16;
/// The size of a term counts a shared part each time, so it can be far more than the memory that the term takes.
const MOST_PUT_OFF: usize = 1 << 16;

/// Applying each step's substitution at once would build a growing answer again and again. So bindings are put off
/// until there are as many as the term has symbols, which also bounds what a loop keeps.
#[derive(Clone)]
pub struct Image {
    term: Term,
    /// Latest first.
    put_off: List<(Var, Term)>,
}

impl Image {
    pub fn new(variables: Term) -> Self {
        Self {
            term: variables,
            put_off: List::new(),
        }
    }

    pub fn after(&self, substitution: &Substitution) -> Self {
        if self.term.is_ground() || self.term.size() <= SMALL && self.put_off.is_empty() {
            return Self::new(substitution.apply(&self.term));
        }
        let mut next = self.clone();
        for binding in substitution.bindings() {
            next.put_off.push_front_mut(binding.clone());
        }
        if next.put_off.len() >= next.term.size().min(MOST_PUT_OFF) {
            return Self::new(next.term());
        }
        next
    }

    /// A derivation binds no variable twice, so the order of the bindings does not matter.
    pub fn term(&self) -> Term {
        let mut bindings = Bindings::default();
        for (var, value) in &self.put_off {
            bindings.bind(*var, value.clone());
        }
        bindings.apply(&self.term)
    }
}
