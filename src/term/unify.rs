//! Matching, syntactic unification and variants.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::node::VariableFilter;
use super::small_map::SmallMap;
use super::{Head, Seen, Substitution, Term, Var};
use crate::limits::{deeper, poll};

/// Bindings in the order in which they were made: a later one may bind a variable inside an earlier one.
#[derive(Clone, Default)]
pub struct Bindings {
    values: SmallMap<Var, Term>,
    /// It may still have variables that were taken back.
    domain: VariableFilter,
}

impl Bindings {
    pub fn len(&self) -> usize {
        self.values.entries().len()
    }

    /// Takes back all but the first `len` bindings.
    pub fn truncate(&mut self, len: usize) {
        self.values.truncate(len);
    }

    pub fn bind(&mut self, var: Var, term: Term) {
        self.values.insert(var, term);
        self.domain.add(var);
    }

    /// Follows bindings until the root is a symbol or an unbound variable.
    pub fn root<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Some(bound) = term.as_var().and_then(|var| self.values.get(var)) {
            term = bound;
        }
        term
    }

    pub fn apply(&self, term: &Term) -> Term {
        self.resolve(term, self.len(), &mut SmallMap::default())
    }

    fn resolve(&self, term: &Term, len: usize, done: &mut SmallMap<Var, Term>) -> Term {
        if len == 0 || !term.may_hold(self.domain) {
            return term.clone();
        }
        term.map(|part| {
            let Some(var) = part.as_var() else {
                return (!part.may_hold(self.domain)).then(|| part.clone());
            };
            let Some(index) = self.values.index_of(var).filter(|&index| index < len) else {
                return Some(part.clone());
            };
            if let Some(known) = done.get(var) {
                return Some(known.clone());
            }
            let (_, bound) = &self.values.entries()[index];
            let resolved = deeper(|| self.resolve(bound, len, done));
            done.insert(var, resolved.clone());
            Some(resolved)
        })
    }

    /// The composition of them all.
    pub fn substitution(&self) -> Substitution {
        self.composed(self.len(), |_| true)
    }

    /// The composition of the first `len` bindings, on the variables that `keep` accepts.
    pub fn composed(&self, len: usize, keep: impl Fn(Var) -> bool) -> Substitution {
        let kept = self.values.entries()[..len]
            .iter()
            .filter(|(var, _)| keep(*var));
        // A tree keeps the result, and to shrink an allocation costs as much as to make it.
        let mut composed = Vec::with_capacity(kept.clone().count());
        let mut done = SmallMap::default();
        for (var, term) in kept {
            composed.push((*var, self.resolve(term, len, &mut done)));
        }
        composed.into()
    }

    /// Extends the bindings to a most general unifier. After a failure, some may have been added.
    pub fn unify(&mut self, left: &Term, right: &Term) -> bool {
        let mut pending: SmallVec<[(Term, Term); 8]> = smallvec![(left.clone(), right.clone())];
        let mut seen = Seen::default();
        while let Some((left, right)) = pending.pop() {
            poll();
            let (left, right) = (self.root(&left).clone(), self.root(&right).clone());
            let (var, term) = match (left.head(), right.head()) {
                _ if left.id() == right.id() => continue,
                (Head::Var(x), Head::Var(y)) if x == y => continue,
                (Head::Var(x), Head::Var(y)) if gives_way(y, x) => (y, left),
                (Head::Var(x), _) => (x, right),
                (_, Head::Var(y)) => (y, left),
                (Head::Symbol(f), Head::Symbol(g)) if f != g => return false,
                _ => {
                    if seen.is_new(&left, &right) {
                        for (left, right) in left.args().iter().zip(right.args()).rev() {
                            pending.push((left.clone(), right.clone()));
                        }
                    }
                    continue;
                }
            };
            if self.occurs(var, &term) {
                return false;
            }
            self.bind(var, term);
        }
        true
    }

    fn occurs(&self, var: Var, term: &Term) -> bool {
        let mut followed = FxHashSet::default();
        let mut pending: SmallVec<[&Term; 4]> = smallvec![term];
        while let Some(term) = pending.pop() {
            for found in term
                .subterms_where(|part| !part.is_ground())
                .filter_map(Term::as_var)
            {
                if found == var {
                    return true;
                }
                if followed.insert(found) {
                    pending.extend(self.values.get(found));
                }
            }
        }
        false
    }
}

/// Of two variables the newer or nameless one is bound, so that the goal's keep their names.
fn gives_way(var: Var, other: Var) -> bool {
    (var.number, var.is_anonymous()) > (other.number, other.is_anonymous())
}

/// The most general unifier, with occurs check.
pub fn unify(left: &Term, right: &Term) -> Option<Substitution> {
    let mut bindings = Bindings::default();
    bindings.unify(left, right).then(|| bindings.substitution())
}

/// The substitution that turns `pattern` into `term`. The two may have variables in common.
pub fn matching(pattern: &Term, term: &Term) -> Option<Substitution> {
    poll();
    let mut bound = SmallMap::default();
    let is_match = matches(pattern, term, &mut bound, &mut Seen::default());
    let bindings = bound.entries().iter();
    is_match.then(|| bindings.map(|&(var, term)| (var, term.clone())).collect())
}

fn matches<'t>(
    pattern: &Term,
    term: &'t Term,
    bound: &mut SmallMap<Var, &'t Term>,
    seen: &mut Seen,
) -> bool {
    match pattern.head() {
        Head::Var(var) => match bound.get(var) {
            Some(&earlier) => earlier == term,
            None => bound.insert(var, term),
        },
        head if head != term.head() || pattern.size() > term.size() => false,
        _ if !seen.is_new(pattern, term) => true,
        _ => {
            let mut pairs = pattern.args().iter().zip(term.args());
            pattern.descend(|| pairs.all(|(pattern, term)| matches(pattern, term, bound, seen)))
        }
    }
}

/// Whether `instance` is an instance of `general`, and no mere variant.
pub fn is_more_general(general: &Term, instance: &Term) -> bool {
    matching(general, instance).is_some() && matching(instance, general).is_none()
}

/// A variant that is the same for all variants of the term.
pub fn canonical(term: &Term) -> Term {
    let name = symbol_table::static_symbol!("_V");
    let renaming = term
        .vars()
        .into_iter()
        .zip(1..)
        .map(|(var, number)| (var, Term::var(Var { name, number })));
    renaming.collect::<Substitution>().apply(term)
}
