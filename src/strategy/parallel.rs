//! Parallel narrowing (Antoy, Echahed and Hanus, 1997).

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::finder::Finder;
use super::needed::needed;
use super::rulebook::Rulebook;
use super::{Canonical, Dismissal, Event, Redex, State, Step};
use crate::term::{Position, Substitution, Term, TermIndex, canonical, is_more_general};

/// Each most general substitution of a weakly needed step gives one step, at all the redexes that it makes.
pub fn parallel(finder: &mut Finder, term: &Term) {
    needed(finder, term);
    drop_needless_bindings(finder);
    let mut seen = FxHashSet::default();
    for Step {
        substitution,
        mut redexes,
        ..
    } in std::mem::take(&mut finder.steps)
    {
        if seen.insert(canonical(&finder.image(&substitution))) {
            // A match that has bound its variable is no longer known for a redex.
            let match_variable = &finder.book.controls.match_variable;
            if !redexes
                .iter()
                .any(|own| Rc::ptr_eq(&own.rule, match_variable))
            {
                redexes = outermost_redexes(finder.book, substitution.apply(term));
            }
            let step = Step {
                redexes,
                substitution,
                anticipated: Substitution::default(),
                history: None,
            };
            finder.note(|_| Event::Together(step.clone()));
            finder.steps.push(step);
        }
    }
    if let Some(trace) = &mut finder.trace {
        trace.canonical = vec![Canonical::default(); finder.steps.len()];
    }
}

/// A step that binds goes if another binds less, or if one at its position or above binds nothing.
fn drop_needless_bindings(finder: &mut Finder) {
    let steps = finder.steps.clone();
    let images: Vec<Term> = steps
        .iter()
        .map(|step| finder.image(&step.substitution))
        .collect();
    let mut binding = TermIndex::default();
    let mut rewritten: IndexSet<&Position> = IndexSet::new();
    for (number, step) in steps.iter().enumerate() {
        if step.substitution.is_identity() {
            rewritten.insert(&step.redexes[0].position);
        } else {
            binding.insert(&images[number], number);
        }
    }
    finder.drop_steps(0, |own, step| {
        if step.substitution.is_identity() {
            return None;
        }
        let mut candidates = binding.may_generalize(&images[own]).into_iter();
        if let Some(other) = candidates.find(|&other| is_more_general(&images[other], &images[own]))
        {
            return Some(Dismissal::LessGeneralThan(
                steps[other].substitution.clone(),
            ));
        }
        let position = &step.redexes.first()?.position;
        let above = rewritten
            .iter()
            .find(|above| above.is_at_or_above(position))?;
        Some(Dismissal::UnderRewrite((*above).clone()))
    });
}

/// The outermost of the weakly needed redexes that need no binding, each with the first of its rules.
fn outermost_redexes(book: &Rulebook, term: Term) -> SmallVec<[Redex; 1]> {
    let state = State::new(term);
    let mut finder = Finder::new(book, needed, &state, None);
    needed(&mut finder, &state.term);
    let rewrites = finder
        .steps
        .into_iter()
        .filter(|step| step.substitution.is_identity());
    let mut redexes: Vec<Redex> = rewrites.flat_map(|step| step.redexes).collect();
    redexes.sort_by_cached_key(|redex| (redex.position.clone(), book.place_of(&redex.rule)));
    redexes.dedup_by(|later, kept| kept.position.is_at_or_above(&later.position));
    redexes.into()
}
