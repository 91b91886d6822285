//! Substitutions.

use rustc_hash::FxHashMap;

use super::node::VariableFilter;
use super::{Head, Term, Var};
use crate::limits::deeper;

/// Up to so many bindings are faster to scan than to hash.
const FEW_BINDINGS: usize = 16;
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

    /// Like `apply`, but every call of `term` is a new node: two uses of a rule must not share its calls.
    pub fn instantiate(&self, term: &Term) -> Term {
        self.prepared().instantiate(term)
    }

    /// For applying it to many terms.
    pub fn prepared(&self) -> Prepared<'_> {
        let is_long = self.0.len() > FEW_BINDINGS;
        Prepared {
            substitution: self,
            domain: VariableFilter::of(self.0.iter().map(|(var, _)| *var)),
            table: is_long.then(|| self.0.iter().map(|(var, term)| (*var, term)).collect()),
        }
    }
}

/// Bindings of a variable to itself are left out.
impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Self {
        let proper = bindings
            .into_iter()
            .filter(|(var, term)| term.as_var() != Some(*var));
        Self(proper.collect())
    }
}

/// A substitution in which a variable is looked up in constant time.
pub struct Prepared<'a> {
    substitution: &'a Substitution,
    domain: VariableFilter,
    table: Option<FxHashMap<Var, &'a Term>>,
}

impl Prepared<'_> {
    fn get(&self, var: Var) -> Option<&Term> {
        match &self.table {
            Some(table) => table.get(&var).copied(),
            None => self.substitution.get(var),
        }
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

    fn instantiate(&self, term: &Term) -> Term {
        if term.is_constructor_term() {
            return self.apply(term);
        }
        deeper(|| term.with_args(term.args().iter().map(|arg| self.instantiate(arg))))
    }
}
