//! Substitutions.

use super::node::VariableFilter;
use super::small_map::SmallMap;
use super::{Head, Seen, Term, Var};

/// Data of up to so many symbols needs no guard on the stack, and loses nothing if its sharing is not kept.
const SMALL_DATA: usize = 128;

/// Bindings that are applied all at once, in the order in which they are shown.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Substitution(Box<[(Var, Term)]>);

impl Substitution {
    pub fn single(var: Var, term: Term) -> Self {
        Self::from_iter([(var, term)])
    }

    pub fn is_identity(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bindings(&self) -> &[(Var, Term)] {
        &self.0
    }

    pub fn get(&self, var: Var) -> Option<&Term> {
        let (_, term) = self.0.iter().find(|(bound, _)| *bound == var)?;
        Some(term)
    }

    pub fn apply(&self, term: &Term) -> Term {
        if self.is_identity() || term.is_ground() {
            return term.clone();
        }
        self.prepared().apply(term)
    }

    /// For applying it to many terms.
    pub fn prepared(&self) -> PreparedSubstitution<'_> {
        let mut prepared = PreparedSubstitution::default();
        for (var, term) in &self.0 {
            prepared.bind(*var, term);
        }
        prepared
    }
}

/// Bindings of a variable to itself are left out.
impl From<Vec<(Var, Term)>> for Substitution {
    fn from(mut bindings: Vec<(Var, Term)>) -> Self {
        bindings.retain(|(var, term)| term.as_var() != Some(*var));
        Self(bindings.into())
    }
}

impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Self {
        Vec::from_iter(bindings).into()
    }
}

/// A substitution in which a variable is looked up in constant time. It borrows its terms, and a short one takes no
/// allocation.
#[derive(Default)]
pub struct PreparedSubstitution<'a> {
    values: SmallMap<Var, &'a Term>,
    domain: VariableFilter,
}

impl<'a> PreparedSubstitution<'a> {
    /// The first binding of a variable holds.
    #[inline]
    pub fn bind(&mut self, var: Var, term: &'a Term) {
        if term.as_var() != Some(var) && self.get(var).is_none() {
            self.values.insert(var, term);
            self.domain.add(var);
        }
    }

    /// Binds the variables of a pattern that is known to match the term.
    pub fn bind_matching(&mut self, pattern: &Term, term: &'a Term) {
        self.bind_parts(pattern, term, &mut Seen::default());
    }

    fn bind_parts(&mut self, pattern: &Term, term: &'a Term, seen: &mut Seen) {
        debug_assert!(pattern.is_var() || pattern.head() == term.head());
        if let Some(var) = pattern.as_var() {
            return self.bind(var, term);
        }
        if !pattern.is_ground() && seen.is_new(pattern, term) {
            let pairs = pattern.args().iter().zip(term.args());
            pattern
                .descend(|| pairs.for_each(|(pattern, term)| self.bind_parts(pattern, term, seen)));
        }
    }

    #[inline]
    pub fn get(&self, var: Var) -> Option<&'a Term> {
        self.values.get(var).copied()
    }

    /// Whether it binds a variable of the term.
    pub fn changes(&self, term: &Term) -> bool {
        term.subterms_where(|part| part.may_hold(self.domain))
            .filter_map(Term::as_var)
            .any(|var| self.get(var).is_some())
    }

    pub fn apply(&self, term: &Term) -> Term {
        if term.is_constructor_term() && term.size() <= SMALL_DATA {
            return self.apply_to_small_data(term);
        }
        term.map(|part| match part.as_var() {
            _ if !part.may_hold(self.domain) => Some(part.clone()),
            Some(var) => Some(self.get(var).unwrap_or(part).clone()),
            None => None,
        })
    }

    fn apply_to_small_data(&self, term: &Term) -> Term {
        match term.head() {
            _ if !term.may_hold(self.domain) => term.clone(),
            Head::Var(var) => self.get(var).unwrap_or(term).clone(),
            Head::Symbol(_) => term.map_args(|arg| self.apply_to_small_data(arg)),
        }
    }

    /// Like `apply`, but every call of `term` is a new node: two uses of a rule must not share its calls.
    pub fn instantiate(&self, term: &Term) -> Term {
        if term.is_constructor_term() {
            return self.apply(term);
        }
        term.descend(|| term.with_args(term.args().iter().map(|arg| self.instantiate(arg))))
    }
}
