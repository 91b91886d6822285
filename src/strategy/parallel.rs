//! Parallel narrowing (Antoy, Echahed and Hanus, 1997).

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::finder::Finder;
use super::needed::needed;
use super::{Canonical, Dismissal, Event, Narrower, Redex, State, Step};
use crate::term::{Substitution, Term, canonical, matching};

pub fn parallel(finder: &mut Finder, term: &Term) {
    needed(finder, term);
    let weakly_needed = finder.steps.clone();
    let images: Vec<Term> = weakly_needed
        .iter()
        .map(|step| finder.image(&step.substitution))
        .collect();
    let (rewrites, binding): (Vec<usize>, Vec<usize>) =
        (0..images.len()).partition(|&index| weakly_needed[index].substitution.is_identity());
    finder.drop_steps(0, |own, step| {
        if step.substitution.is_identity() {
            return None;
        }
        let is_more_general = |&&other: &&usize| {
            matching(&images[other], &images[own]).is_some()
                && matching(&images[own], &images[other]).is_none()
        };
        let general = binding
            .iter()
            .find(is_more_general)
            .map(|&other| Dismissal::LessGeneralThan(weakly_needed[other].substitution.clone()));
        let mut positions = rewrites
            .iter()
            .map(|&other| &weakly_needed[other].redexes[0].position);
        general.or_else(|| {
            positions
                .find(|above| above.is_at_or_above(&step.redexes[0].position))
                .cloned()
                .map(Dismissal::UnderRewrite)
        })
    });
    let mut seen = FxHashSet::default();
    for Step { substitution, .. } in std::mem::take(&mut finder.steps) {
        if seen.insert(canonical(&finder.image(&substitution))) {
            let redexes = outermost_redexes(finder.narrower, substitution.apply(term));
            let step = Step {
                redexes,
                substitution,
                anticipated: Substitution::default(),
                passed_over: None,
            };
            finder.note(|_| Event::Together(step.clone()));
            finder.steps.push(step);
        }
    }
    if let Some(trace) = &mut finder.trace {
        trace.canonical = vec![Canonical::default(); finder.steps.len()];
    }
}

/// The outermost of the weakly needed redexes that need no binding, each with the first of its rules.
fn outermost_redexes(narrower: &Narrower, term: Term) -> SmallVec<[Redex; 1]> {
    let state = State::new(term);
    let mut finder = Finder::new(narrower, &state, None);
    needed(&mut finder, &state.term);
    let rewrites = finder
        .steps
        .into_iter()
        .filter(|step| step.substitution.is_identity());
    let mut redexes: Vec<Redex> = rewrites.flat_map(|step| step.redexes).collect();
    redexes.sort_by_cached_key(|Redex { position, rule }| {
        (
            position.clone(),
            narrower
                .program
                .rules_of(rule.operation())
                .iter()
                .position(|other| Rc::ptr_eq(other, rule)),
        )
    });
    redexes.dedup_by(|later, kept| kept.position.is_at_or_above(&later.position));
    redexes.into()
}
