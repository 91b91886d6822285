//! The names that a student gave to new variables, where the tree has others.

use rustc_hash::FxHashMap;

use crate::term::{Substitution, Term, Var};

#[derive(Clone, Default)]
pub struct OwnNames(FxHashMap<Var, String>);

impl OwnNames {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The variable of `term` that each name stands for. The names on the screen count too, unless
    /// the student has taken them.
    pub fn meanings(&self, term: &Term) -> FxHashMap<String, Var> {
        let vars = term.vars();
        let mut meanings = FxHashMap::default();
        for &var in &vars {
            meanings.insert(var.to_string(), var);
        }
        for &var in &vars {
            if let Some(name) = self.0.get(&var) {
                meanings.insert(name.clone(), var);
            }
        }
        meanings
    }

    /// The names after a step to `term`. `renaming` takes the step's new variables to those of the
    /// student's answer, which was read with the names of `reading`.
    pub fn after(&self, term: &Term, renaming: &Substitution, reading: &Self) -> Self {
        let mut new = FxHashMap::default();
        for (var, given) in renaming.bindings() {
            if let Some(given) = given.as_var()
                && !given.is_anonymous()
            {
                new.insert(reading.name_of(given), *var);
            }
        }
        let mut names = FxHashMap::default();
        for var in term.vars() {
            if let Some(name) = self.0.get(&var)
                && !new.contains_key(name)
            {
                names.insert(var, name.clone());
            }
        }
        names.extend(new.into_iter().map(|(name, var)| (var, name)));
        Self(names)
    }

    fn name_of(&self, var: Var) -> String {
        match self.0.get(&var) {
            Some(name) => name.clone(),
            None => var.to_string(),
        }
    }
}
