//! The strategies of the BABEL paper: lazy, fair, sufficiently general and goal-oriented.

use std::cmp::Reverse;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::finder::Finder;
use super::lazy::lazy_call;
use super::{Dismissal, Event, History};
use crate::settings::Redexes;
use crate::term::{Position, Term, matching};

/// Definition 7: `bottom` for each call.
pub fn shell(term: &Term, bottom: &Term) -> Term {
    term.map(|part| {
        if part.is_call() {
            Some(bottom.clone())
        } else {
            part.is_constructor_term().then(|| part.clone())
        }
    })
}

pub fn babel(finder: &mut Finder, term: &Term) {
    // The target and the history are of the whole term.
    finder.focus.stay();
    let calls = match &finder.book.target {
        None => outermost_calls(term),
        Some(target) => calls_towards(finder, target, term),
    };
    for position in calls {
        finder.at(&position, |finder| lazy_call(finder, term.at(&position)));
    }
    choose_redexes(finder);
}

fn outermost_calls(term: &Term) -> Vec<Position> {
    let mut calls = Vec::new();
    term.visit_calls(|position, _| {
        calls.push(position.clone());
        false
    });
    calls
}

/// The outermost calls where the target has a constructor (Definition 21). With none left, the term is a value.
fn calls_towards(finder: &mut Finder, target: &Term, term: &Term) -> Vec<Position> {
    let mut calls = Vec::new();
    if !fits_target(finder, target, term, &mut calls) {
        return Vec::new();
    }
    if calls.is_empty() {
        finder.is_value = true;
        finder.note(|_| Event::TargetReached);
    }
    calls
}

/// Whether the term's shell does not clash with the target. Collects the necessary calls on the way.
fn fits_target(finder: &mut Finder, target: &Term, term: &Term, calls: &mut Vec<Position>) -> bool {
    if target.is_var() || term.is_var() {
        if !term.is_constructor_term() {
            finder.note(|position| Event::Unnecessary(position.clone()));
        }
        return true;
    }
    if term.is_call() {
        calls.push(finder.position.clone());
        return true;
    }
    if target.symbol() != term.symbol() {
        finder.note(|position| Event::TargetClash(position.clone()));
        return false;
    }
    let mut pairs = target.args().iter().zip(term.args()).enumerate();
    pairs.all(|(index, (target, arg))| {
        finder.at_argument(index, |finder| fits_target(finder, target, arg, calls))
    })
}

#[derive(Default)]
struct LazyRedex {
    /// The numbers of its steps.
    steps: Vec<usize>,
    /// How many steps in a row have passed it over.
    waited: usize,
}

type LazyRedexes = IndexMap<Position, LazyRedex, FxBuildHasher>;

/// The positions of the steps that have been found, in the order of preference.
fn lazy_redexes(finder: &Finder) -> LazyRedexes {
    let mut redexes = LazyRedexes::default();
    for (number, step) in finder.steps.iter().enumerate() {
        let position = step.redexes[0].position.clone();
        redexes.entry(position).or_default().steps.push(number);
    }
    if let Some(History::Waiting(waiting)) = finder.state.history.as_deref() {
        for (position, waited) in waiting {
            if let Some(redex) = redexes.get_mut(position) {
                redex.waited = *waited;
            }
        }
    }
    finder.select().order(redexes.into_iter()).collect()
}

/// Keeps the steps at the lazy redexes that the setting `redexes` asks for.
fn choose_redexes(finder: &mut Finder) {
    let wanted = finder.book.settings.redexes;
    let is_fair = matches!(wanted, Redexes::Fair | Redexes::General);
    let redexes = lazy_redexes(finder);
    // Of those that have waited longest, the first.
    let Some(chosen) = (0..redexes.len()).min_by_key(|&index| Reverse(redexes[index].waited))
    else {
        return;
    };
    finder.note(|_| {
        let shown = |(position, redex): (&Position, &LazyRedex)| {
            (position.clone(), is_fair.then_some(redex.waited))
        };
        Event::LazyRedexes(redexes.iter().map(shown).collect())
    });
    let (kept, reason) = match wanted {
        Redexes::All => return,
        Redexes::One | Redexes::Fair => {
            let only_chosen = (0..redexes.len()).map(|index| index == chosen).collect();
            (only_chosen, Dismissal::NotChosen)
        }
        Redexes::General => (
            sufficiently_general(finder, &redexes, chosen),
            Dismissal::Covered,
        ),
    };
    finder.drop_steps(0, |_, step| {
        let index = redexes.get_index_of(&step.redexes[0].position)?;
        (!kept[index]).then(|| reason.clone())
    });
    if is_fair {
        for step in &mut finder.steps {
            step.history = Some(Rc::new(passed_over(&redexes, &step.redexes[0].position)));
        }
    }
}

/// After a step at `taken`, every other redex has waited once more.
fn passed_over(redexes: &LazyRedexes, taken: &Position) -> History {
    let others = redexes.iter().filter(|(position, _)| *position != taken);
    History::Waiting(
        others
            .map(|(position, redex)| (position.clone(), redex.waited + 1))
            .collect(),
    )
}

/// Definition 22: which redexes to keep so that no substitution is lost.
fn sufficiently_general(finder: &Finder, redexes: &LazyRedexes, chosen: usize) -> Vec<bool> {
    let images: Vec<Term> = finder
        .steps
        .iter()
        .map(|step| finder.image(&step.substitution))
        .collect();
    let mut kept = vec![true; redexes.len()];
    for own in (0..redexes.len()).rev().filter(|&own| own != chosen) {
        let is_covered = |&step: &usize| {
            let others = (0..redexes.len()).filter(|&other| other != own && kept[other]);
            let mut their_steps = others.flat_map(|other| &redexes[other].steps);
            their_steps.any(|&other| matching(&images[other], &images[step]).is_some())
        };
        kept[own] = !redexes[own].steps.iter().all(is_covered);
    }
    kept
}
