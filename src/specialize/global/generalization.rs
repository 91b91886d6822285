//! The most specific generalization of two configurations, as a split of one of them.

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::specialize::driving::{Configuration, Driver, Fact, Split, Standing};
use crate::term::{Substitution, Term, Var};

/// `own` with a term from `differing` wherever it has a variable, or another symbol than `other`.
fn common(own: &Term, other: &Term, differing: &mut impl FnMut(&Term, &Term) -> Term) -> Term {
    if own.is_var() || own.symbol() != other.symbol() {
        return differing(own, other);
    }
    if own.is_ground() && own == other {
        return own.clone();
    }
    let pairs = own.args().iter().zip(other.args());
    own.with_args(pairs.map(|(own, other)| deeper(|| common(own, other, differing))))
}

/// `None` if `own` is as general as `other` already.
pub fn generalized(
    driver: &mut Driver,
    own: &Configuration,
    other: &Configuration,
) -> Option<Split> {
    if own.shared.len() != other.shared.len() {
        let all: Vec<Var> = own.shared.keys().copied().collect();
        return (own.shared.len() > other.shared.len()).then(|| driver.detach(own, &all));
    }
    let kept = kept_variables(driver, own, other);
    let mut named: Vec<(Var, Term)> = Vec::new();
    let mut merged: FxHashMap<(Term, Term), Var> = FxHashMap::default();
    let parts = common(&own.parts(), &other.parts(), &mut |own, other| {
        if own.as_var().is_some_and(|var| kept.contains_key(&var)) {
            return own.clone();
        }
        let pair = (own.clone(), other.clone());
        if let Some(&var) = merged.get(&pair) {
            return Term::var(var);
        }
        let standing = driver.standing_for(own).max(driver.standing_for(other));
        let var = driver.variable_for(if own.is_var() { own } else { other }, standing);
        named.push((var, own.clone()));
        if !driver.may_choose(own) && !driver.may_choose(other) {
            merged.insert(pair, var);
        }
        Term::var(var)
    });

    let to_other: Substitution = kept
        .iter()
        .map(|(&var, term)| (var, term.clone()))
        .collect();
    let is_common = |fact: &&Fact| {
        fact.as_term()
            .vars()
            .iter()
            .all(|var| kept.contains_key(var))
            && other.facts.contains(&fact.substituted(&to_other))
    };
    let facts: Vec<Fact> = own.facts.iter().filter(is_common).cloned().collect();
    if named.is_empty() && facts.len() == own.facts.len() {
        return None;
    }
    let shared = own
        .shared
        .keys()
        .copied()
        .zip(parts.args()[1..].iter().cloned());
    let whole = Configuration {
        term: parts.args()[0].clone(),
        shared: shared.chain(named.iter().cloned()).collect(),
        facts,
    };
    let named: Vec<Var> = named.into_iter().map(|(var, _)| var).collect();
    Some(driver.detach(&whole, &named))
}

/// The variables of `own` that are general enough, each with what `other` has in its places.
fn kept_variables(
    driver: &Driver,
    own: &Configuration,
    other: &Configuration,
) -> FxHashMap<Var, Term> {
    let mut partners: FxHashMap<Var, Vec<Term>> = FxHashMap::default();
    common(&own.parts(), &other.parts(), &mut |own, other| {
        if let Some(var) = own.as_var() {
            partners.entry(var).or_default().push(other.clone());
        }
        own.clone()
    });
    let can_stand_for = |var: Var, term: &Term| match (
        own.shared.get_index_of(&var),
        driver.variables.standing(var),
    ) {
        (Some(index), _) => {
            term.as_var()
                .and_then(|own| other.shared.get_index_of(&own))
                == Some(index)
        }
        (None, Standing::Local) => term
            .as_var()
            .is_some_and(|own| driver.variables.is_local(own)),
        (None, standing) => standing >= driver.standing_for(term),
    };
    let is_kept = |(var, terms): &(Var, Vec<Term>)| {
        let is_one_term = terms.len() == 1
            || terms.iter().all(|own| *own == terms[0]) && !driver.may_choose(&terms[0]);
        is_one_term && can_stand_for(*var, &terms[0])
    };
    let kept = partners.into_iter().filter(is_kept);
    kept.map(|(var, mut terms)| (var, terms.swap_remove(0)))
        .collect()
}
