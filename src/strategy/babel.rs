//! The strategies of the BABEL paper: lazy, fair, sufficiently general and goal-oriented.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::finder::Finder;
use super::lazy::lazy_call;
use super::{Dismissal, Event, History};
use crate::limits::deeper;
use crate::settings::{Redexes, Select};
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
    let mut calls = Vec::new();
    match &finder.narrower.target {
        Some(target) if !necessary_calls(finder, target, term, &mut calls) => return,
        Some(_) if calls.is_empty() => {
            finder.is_value = true;
            return finder.note(|_| Event::TargetReached);
        }
        Some(_) => {}
        None => term.visit_calls(|position, _| {
            calls.push(position.clone());
            false
        }),
    }
    for position in calls {
        finder.at(&position, |finder| lazy_call(finder, term.at(&position)));
    }
    choose(finder);
}

/// Collects the outermost calls where the target has a constructor (Definition 21); false if the shell clashes.
fn necessary_calls(
    finder: &mut Finder,
    target: &Term,
    term: &Term,
    calls: &mut Vec<Position>,
) -> bool {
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
        finder.at(&Position::root().child(index), |finder| {
            deeper(|| necessary_calls(finder, target, arg, calls))
        })
    })
}

/// Keeps the steps at the lazy redexes that `redexes` asks for.
fn choose(finder: &mut Finder) {
    let settings = &finder.narrower.settings;
    // Each lazy redex, in the order of preference, with its steps.
    let mut redexes: IndexMap<Position, Vec<usize>, FxBuildHasher> = IndexMap::default();
    for (index, step) in finder.steps.iter().enumerate() {
        redexes
            .entry(step.redexes[0].position.clone())
            .or_default()
            .push(index);
    }
    if settings.select == Select::Rightmost {
        redexes.reverse();
    }
    let is_fair = matches!(settings.redexes, Redexes::Fair | Redexes::General);
    let waited: FxHashMap<&Position, usize> = match finder.state.history.as_deref() {
        Some(History::Waiting(waiting)) => waiting
            .iter()
            .map(|(position, steps)| (position, *steps))
            .collect(),
        _ => FxHashMap::default(),
    };
    let ages: Vec<usize> = redexes
        .keys()
        .map(|position| waited.get(position).copied().unwrap_or(0))
        .collect();
    let Some(oldest) = (0..ages.len()).rev().max_by_key(|&index| ages[index]) else {
        return;
    };
    finder.note(|_| {
        Event::LazyRedexes(
            redexes
                .keys()
                .cloned()
                .zip(ages.iter().map(|&age| is_fair.then_some(age)))
                .collect(),
        )
    });
    let (kept, reason) = match settings.redexes {
        Redexes::All => return,
        Redexes::One | Redexes::Fair => (
            (0..ages.len()).map(|index| index == oldest).collect(),
            Dismissal::NotChosen,
        ),
        Redexes::General => (
            sufficiently_general(finder, &redexes.values().collect::<Vec<_>>(), oldest),
            Dismissal::Covered,
        ),
    };
    finder.drop_steps(0, |_, step| {
        (!kept[redexes.get_index_of(&step.redexes[0].position)?]).then(|| reason.clone())
    });
    for step in finder.steps.iter_mut().filter(|_| is_fair) {
        let others = redexes
            .keys()
            .zip(&ages)
            .filter(|(position, _)| **position != step.redexes[0].position);
        step.passed_over = Some(Rc::new(History::Waiting(
            others
                .map(|(position, age)| (position.clone(), age + 1))
                .collect(),
        )));
    }
}

/// Definition 22: which redexes to keep so that no substitution is lost.
fn sufficiently_general(finder: &Finder, redexes: &[&Vec<usize>], chosen: usize) -> Vec<bool> {
    let images: Vec<Term> = finder
        .steps
        .iter()
        .map(|step| finder.image(&step.substitution))
        .collect();
    let mut kept = vec![true; redexes.len()];
    for own in (0..redexes.len()).rev().filter(|&own| own != chosen) {
        let others = || {
            (0..redexes.len())
                .filter(|&other| other != own && kept[other])
                .flat_map(|other| redexes[other])
        };
        kept[own] = !redexes[own]
            .iter()
            .all(|&step| others().any(|&other| matching(&images[other], &images[step]).is_some()));
    }
    kept
}
