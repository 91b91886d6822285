//! Puts local values that need no sharing in their places, all in one pass. One at a time would take quadratic time.

use rustc_hash::FxHashMap;

use crate::term::{Bindings, Term, Var};

pub struct Inlining {
    inner: Term,
    values: Bindings,
    /// For each variable of the whole, whether it is repeated. Most terms have no local value, so it is made late.
    is_repeated: Option<FxHashMap<Var, bool>>,
}

impl From<Term> for Inlining {
    fn from(inner: Term) -> Self {
        Self {
            inner,
            values: Bindings::default(),
            is_repeated: None,
        }
    }
}

fn note_variables(term: &Term, is_repeated: &mut FxHashMap<Var, bool>) {
    let repeated = term.repeated_vars();
    for var in term.vars() {
        let is_known = is_repeated.contains_key(&var);
        is_repeated.insert(var, is_known || repeated.contains(&var));
    }
}

impl Inlining {
    /// Takes values that are declared around the term so far, unless one may have to be shared. Says whether it did.
    pub fn inline(&mut self, values: &[(Var, Term)]) -> bool {
        if values.is_empty() {
            return true;
        }
        let is_repeated = self.is_repeated.get_or_insert_with(|| {
            let mut first = FxHashMap::default();
            note_variables(&self.inner, &mut first);
            first
        });
        let may_be_shared = |(var, value): &(Var, Term)| {
            is_repeated.get(var) == Some(&true) && !value.is_ground_data()
        };
        if values.iter().any(may_be_shared) {
            return false;
        }
        for (var, value) in values {
            if is_repeated.contains_key(var) {
                note_variables(value, is_repeated);
                self.values.bind(*var, value.clone());
            }
        }
        true
    }

    pub fn term(self) -> Term {
        self.values.apply(&self.inner)
    }
}
