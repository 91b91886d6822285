//! A configuration: a term, the calls that it shares, and the tests that have been made on its variables.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::variables::{Standing, Variables};
use crate::limits::{deeper, poll};
use crate::term::{Builtin, Position, Substitution, Term, Var, canonical};

#[derive(Clone)]
pub struct Configuration {
    pub term: Term,
    /// Once tidied, each is a call that is used more than once, in the order of first use.
    pub shared: IndexMap<Var, Term, FxBuildHasher>,
    pub facts: Vec<Fact>,
}

/// A primitive on variables and data, whose outcome is a constant or a variable.
#[derive(Clone, PartialEq)]
pub struct Fact {
    pub test: Term,
    pub outcome: Term,
}

#[derive(Clone, Default, PartialEq)]
pub struct Place {
    /// The shared call that it is in, if it is not in the term itself.
    pub holder: Option<Var>,
    pub position: Position,
}

impl Place {
    pub fn in_term(position: Position) -> Self {
        Self {
            holder: None,
            position,
        }
    }

    pub fn is_root(&self) -> bool {
        *self == Self::default()
    }
}

impl Fact {
    pub fn substituted(&self, substitution: &Substitution) -> Self {
        Self {
            test: substitution.apply(&self.test),
            outcome: substitution.apply(&self.outcome),
        }
    }

    pub fn as_term(&self) -> Term {
        Term::tuple([self.test.clone(), self.outcome.clone()])
    }

    /// The value of a variable that has been found equal to ground data.
    fn binding(&self) -> Option<Substitution> {
        if self.test.builtin() != Some(Builtin::Same) || self.outcome != Term::boolean(true) {
            return None;
        }
        let var = self.test.args().iter().find_map(Term::as_var)?;
        let value = self.test.args().iter().find(|side| side.is_ground())?;
        Some(Substitution::single(var, value.clone()))
    }
}

impl Configuration {
    pub fn of(term: Term) -> Self {
        Self {
            term,
            shared: IndexMap::default(),
            facts: Vec::new(),
        }
    }

    pub fn held_by(&self, holder: Option<Var>) -> &Term {
        holder.map_or(&self.term, |var| &self.shared[&var])
    }

    pub fn at(&self, place: &Place) -> &Term {
        self.held_by(place.holder).at(&place.position)
    }

    pub fn replace(&mut self, place: &Place, new: Term) {
        let held = match place.holder {
            Some(var) => &mut self.shared[&var],
            None => &mut self.term,
        };
        *held = held.replace(&place.position, new);
    }

    pub fn substituted(&self, substitution: &Substitution) -> Self {
        let shared = self.shared.iter();
        Self {
            term: substitution.apply(&self.term),
            shared: shared
                .map(|(&var, call)| (var, substitution.apply(call)))
                .collect(),
            facts: self
                .facts
                .iter()
                .map(|fact| fact.substituted(substitution))
                .collect(),
        }
    }

    /// Whether it is a call, or the name of one.
    pub fn is_unevaluated(&self, term: &Term) -> bool {
        term.is_call()
            || term
                .as_var()
                .is_some_and(|var| self.shared.contains_key(&var))
    }

    /// Whether no part of it is unevaluated.
    pub fn is_value(&self, term: &Term) -> bool {
        term.is_constructor_term() && !term.vars().iter().any(|var| self.shared.contains_key(var))
    }

    /// The term and the shared calls, as one term.
    pub fn parts(&self) -> Term {
        Term::tuple(
            [&self.term]
                .into_iter()
                .chain(self.shared.values())
                .cloned(),
        )
    }

    pub fn size(&self) -> usize {
        let sizes = self.shared.values().map(Term::size);
        sizes.fold(self.term.size(), usize::saturating_add)
    }

    /// The variables that get their values from outside.
    pub fn parameters(&self, variables: &Variables) -> Vec<Var> {
        let is_parameter = |var: &Var| !self.shared.contains_key(var) && !variables.is_local(*var);
        self.parts()
            .vars()
            .into_iter()
            .filter(is_parameter)
            .collect()
    }

    /// The same for all tidy configurations that differ only in the names of their variables.
    pub fn key(&self, variables: &Variables) -> (Term, Vec<Standing>) {
        let names = Term::tuple(self.shared.keys().copied().map(Term::var));
        let facts = Term::tuple(self.facts.iter().map(Fact::as_term));
        let whole = Term::tuple([self.parts(), names, facts]);
        let standings = whole.vars().into_iter().map(|var| variables.standing(var));
        (canonical(&whole), standings.collect())
    }

    /// As a graph, for showing it.
    pub fn written(&self) -> Term {
        let order = self.users_first();
        let written_in = |term: Term, var: Var| {
            Substitution::single(var, self.shared[&var].clone()).apply(&term)
        };
        order.into_iter().fold(self.term.clone(), written_in)
    }

    /// The shared calls that are used, each before those that it uses.
    pub fn users_first(&self) -> Vec<Var> {
        let mut finished = IndexSet::default();
        self.finish_uses(&self.term, &mut finished);
        finished.into_iter().rev().collect()
    }

    fn finish_uses(&self, term: &Term, finished: &mut IndexSet<Var, FxBuildHasher>) {
        for var in term.vars() {
            if let Some(call) = self.shared.get(&var)
                && !finished.contains(&var)
            {
                deeper(|| self.finish_uses(call, finished));
                finished.insert(var);
            }
        }
    }

    /// Gives each outermost call of the term a name, as a shared one.
    pub fn with_calls_named(&mut self, term: &Term, mut name: impl FnMut(&Term) -> Var) -> Term {
        self.name_calls(term, &mut name)
    }

    fn name_calls(&mut self, term: &Term, name: &mut impl FnMut(&Term) -> Var) -> Term {
        if term.is_constructor_term() {
            return term.clone();
        }
        if !term.is_call() {
            return term.map_args(|arg| deeper(|| self.name_calls(arg, name)));
        }
        let var = name(term);
        self.shared.insert(var, term.clone());
        Term::var(var)
    }

    /// The one form of all that mean the same by their sharing and their facts.
    pub fn tidied(mut self, variables: &mut Variables) -> Self {
        while let Some(binding) = self.facts.iter().find_map(Fact::binding) {
            self = self.substituted(&binding);
        }
        while !self.shared.is_empty() && self.unshare_one(variables) {
            poll();
        }
        self.order_shared();
        self.drop_idle_facts();
        self
    }

    /// Writes a shared term in its places if it is data or is used once. Returns whether there was one.
    fn unshare_one(&mut self, variables: &mut Variables) -> bool {
        let used: FxHashSet<Var> = self.users_first().into_iter().collect();
        self.shared.retain(|var, _| used.contains(var));
        let repeated = self.parts().repeated_vars();
        let need_not_be_shared =
            |(var, term): (&Var, &Term)| !term.is_call() || !repeated.contains(var);
        let Some(index) = self.shared.iter().position(need_not_be_shared) else {
            return false;
        };
        let (var, mut term) = self.shared.swap_remove_index(index).expect("just found");
        if !term.is_call() {
            term = self.with_calls_named(&term, |_| variables.fresh(var, Standing::Unknown));
        }
        *self = self.substituted(&Substitution::single(var, term));
        true
    }

    fn order_shared(&mut self) {
        if self.shared.len() > 1 {
            let order = self.users_first().into_iter();
            self.shared = order.map(|var| (var, self.shared[&var].clone())).collect();
        }
    }

    fn drop_idle_facts(&mut self) {
        if self.facts.is_empty() {
            return;
        }
        let live = self.parts().vars();
        let is_live = |fact: &Fact| fact.as_term().vars().is_subset(&live);
        self.facts
            .retain(|fact| !fact.test.is_ground() && is_live(fact));
    }
}
