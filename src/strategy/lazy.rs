//! Lazy narrowing (report, Definition 10).

use std::rc::Rc;

use super::demand::Descend;
use super::finder::{Anticipated, Finder, Walked};
use super::linear_unification::{Unification, unify_with_rule};
use super::primitive::primitive;
use super::{Event, Hold, Verdict};
use crate::program::Rule;
use crate::term::{Position, Term};

pub fn lazy(finder: &mut Finder, term: &Term) {
    finder.first_outermost(term, lazy_call);
    drop_steps_if_postponed(finder);
}

/// The steps of the rules that unify with the call, and those at every position that another rule demands.
pub fn lazy_call(finder: &mut Finder, call: &Term) {
    finder.in_call(call, |finder| {
        let demanded = try_rules(finder, call, |finder, call| {
            in_demanded(finder, call, lazy_call)
        });
        if demanded.len() > 1 {
            finder.focus.stay();
        }
        for position in demanded {
            at_demanded(finder, call, &position, lazy_call);
        }
    });
}

pub fn at_demanded(
    finder: &mut Finder,
    call: &Term,
    position: &Position,
    search: fn(&mut Finder, &Term),
) {
    finder.at(position, |finder| {
        in_demanded(finder, call.at(position), search)
    });
}

/// Searches the demanded call that the finder stands at.
pub fn in_demanded(finder: &mut Finder, call: &Term, search: fn(&mut Finder, &Term)) -> Walked {
    if finder.steps.is_empty() {
        finder.focus_here(Hold::UntilHeadNormal);
    }
    search(finder, call);
    Walked::Done
}

pub fn drop_steps_if_postponed(finder: &mut Finder) {
    if !finder.waits.is_empty() && !finder.book.postponement.allows_some_steps() {
        finder.steps.clear();
    }
}

/// Finds the steps of the rules that unify with the call, and returns what the others demand.
pub fn try_rules(finder: &mut Finder, call: &Term, descend: Descend) -> Vec<Position> {
    if primitive(finder, call, Anticipated::default(), descend).is_some() {
        return Vec::new();
    }
    let mut demanded = Vec::new();
    for rule in finder.rules_for(call).iter() {
        demanded.extend(finder.tentatively(|finder| try_rule(finder, rule, call)));
    }
    demanded.sort();
    demanded.dedup();
    demanded
}

fn try_rule(finder: &mut Finder, rule: &Rc<Rule>, call: &Term) -> Vec<Position> {
    let unification = unify_with_rule(&rule.lhs, call, &mut finder.bindings, &mut finder.fresh);
    finder.note(|here| Event::Tried(rule.clone(), verdict(here, &unification)));
    match unification {
        Unification::Success => {
            finder.nested(|finder| finder.found(rule, Anticipated::default()));
            Vec::new()
        }
        Unification::Fail { .. } => Vec::new(),
        Unification::Demand(positions) => {
            for position in &positions {
                finder.note_demand(position, || vec![rule.clone()]);
            }
            positions
        }
    }
}

/// The same result with positions from the root, for a call that stands at `here`.
fn verdict(here: &Position, unification: &Unification) -> Verdict {
    match unification.clone() {
        Unification::Success => Verdict::Unifies,
        Unification::Fail {
            position,
            pattern,
            found,
        } => Verdict::Clash {
            position: here.join(&position),
            pattern,
            found,
        },
        Unification::Demand(positions) => {
            Verdict::Demands(positions.iter().map(|below| here.join(below)).collect())
        }
    }
}
