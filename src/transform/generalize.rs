//! Generalizing patterns that are too particular (BABEL paper, Definitions 24 and 25).

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Builder, Unfit};
use crate::program::Rule;
use crate::term::{Fresh, Generation, Names, Term, TermIndex, canonical, matching};

/// For each rule, the most general covering of its pattern in one argument, if that is too particular.
fn coverings(rules: &[Rc<Rule>], argument: usize) -> Vec<Option<Term>> {
    let keys: Vec<Term> = rules
        .iter()
        .map(|rule| canonical(&rule.lhs.args()[argument]))
        .collect();
    let distinct: IndexMap<&Term, &Term, FxBuildHasher> = keys
        .iter()
        .zip(rules)
        .map(|(key, rule)| (key, &rule.lhs.args()[argument]))
        .collect();
    let index = TermIndex::of(distinct.keys().copied());
    let above = |own: usize| {
        index
            .may_generalize(distinct[own])
            .into_iter()
            .find(|&other| other != own && matching(distinct[other], distinct[own]).is_some())
    };
    let topmost = |key: &Term| {
        std::iter::successors(above(distinct.get_index_of(key)?), |&at| above(at)).last()
    };
    keys.iter()
        .map(|key| topmost(key).map(|at| distinct[at].clone()))
        .collect()
}

pub fn generalize(builder: &mut Builder, rules: &[Rc<Rule>]) -> Result<(), Unfit> {
    let operation = rules[0].operation();
    let by_argument: Vec<Vec<Option<Term>>> = (0..operation.arity())
        .map(|argument| coverings(rules, argument))
        .collect();
    let mut developed = Vec::new();
    for (at, rule) in rules.iter().enumerate() {
        if by_argument.iter().all(|coverings| coverings[at].is_none()) {
            builder.keep(rule)?;
            continue;
        }
        let written = Names::of(&rule.lhs);
        let mut fresh = Fresh::new(Generation::FIRST.after(&rule.lhs), &written);
        let pairs = rule.lhs.args().iter().zip(&by_argument);
        let general: Vec<Term> = pairs
            .map(|(own, coverings)| match &coverings[at] {
                Some(covering) => fresh.rename(covering),
                None => own.clone(),
            })
            .collect();
        let helper = builder.operation(operation, operation.arity());
        builder.add(
            Term::app(operation, general.iter().cloned()),
            Term::app(helper, general),
        )?;
        developed.push((
            Term::app(helper, rule.lhs.args().iter().cloned()),
            rule.rhs.clone(),
        ));
    }
    developed
        .into_iter()
        .try_for_each(|(lhs, rhs)| builder.add(lhs, rhs))
}
