//! Substitutions.

use rustc_hash::FxHashMap;

use super::node::variable_bit;
use super::{Head, Term, Var};

const DIRECT: usize = 128;

/// Bindings that are applied all at once, in the order in which they are shown.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Substitution(Box<[(Var, Term)]>);

impl Substitution {
    pub fn is_identity(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bindings(&self) -> &[(Var, Term)] {
        &self.0
    }

    pub fn get(&self, var: Var) -> Option<&Term> {
        self.0
            .iter()
            .find(|(bound, _)| *bound == var)
            .map(|(_, term)| term)
    }

    pub fn apply(&self, term: &Term) -> Term {
        let bits = self
            .0
            .iter()
            .fold(0, |bits, (var, _)| bits | variable_bit(*var));
        if !term.may_hold(bits) {
            return term.clone();
        }
        if term.is_constructor_term() && term.size() <= DIRECT && self.0.len() <= 16 {
            return self.apply_directly(term, bits);
        }
        let table: Option<FxHashMap<Var, &Term>> =
            (self.0.len() > 16).then(|| self.0.iter().map(|(var, term)| (*var, term)).collect());
        term.map(|part| match part.as_var() {
            Some(var) => {
                let bound = table
                    .as_ref()
                    .map_or_else(|| self.get(var), |table| table.get(&var).copied());
                Some(bound.unwrap_or(part).clone())
            }
            None => (!part.may_hold(bits)).then(|| part.clone()),
        })
    }

    /// For data that is too small to need a guard on the stack, or its sharing kept.
    fn apply_directly(&self, term: &Term, bits: u32) -> Term {
        match (term.head(), term.args()) {
            _ if !term.may_hold(bits) => term.clone(),
            (Head::Var(var), _) => self.get(var).unwrap_or(term).clone(),
            (Head::Symbol(symbol), [arg]) => match self.apply_directly(arg, bits) {
                new if new.id() == arg.id() => term.clone(),
                new => Term::app(symbol, [new]),
            },
            (Head::Symbol(symbol), args) => Term::app(
                symbol,
                args.iter().map(|arg| self.apply_directly(arg, bits)),
            ),
        }
    }

    /// Like `apply`, but every call of `term` is a new node: two uses of a rule must not share its calls.
    pub fn instantiate(&self, term: &Term) -> Term {
        if term.is_constructor_term() {
            return self.apply(term);
        }
        crate::limits::deeper(|| {
            term.with_args(term.args().iter().map(|arg| self.instantiate(arg)))
        })
    }
}

/// Bindings of a variable to itself are left out.
impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Self {
        Self(
            bindings
                .into_iter()
                .filter(|(var, term)| term.as_var() != Some(*var))
                .collect(),
        )
    }
}
