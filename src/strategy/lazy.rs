//! Lazy narrowing (report, Definition 10) and uniform lazy narrowing (Definition 17).

use super::finder::{Anticipated, Finder};
use super::linear_unification::{Unification, unify_with_rule};
use super::primitive::{Primitive, primitive};
use super::{Event, Verdict};
use crate::term::{Position, Term};

pub fn lazy(finder: &mut Finder, term: &Term) {
    finder.first_outermost(term, lazy_call);
}

pub fn lazy_call(finder: &mut Finder, call: &Term) {
    finder.in_call(call, |finder| {
        for position in demanded_positions(finder, call) {
            finder.at(&position, |finder| lazy_call(finder, call.at(&position)));
        }
    });
}

pub fn uniform(finder: &mut Finder, term: &Term) {
    finder.first_outermost(term, uniform_call);
}

fn uniform_call(finder: &mut Finder, call: &Term) {
    finder.in_call(call, |finder| {
        let demanded = demanded_positions(finder, call);
        let Some(first) = finder
            .narrower
            .settings
            .select
            .order(demanded.iter())
            .next()
        else {
            return;
        };
        if demanded.len() > 1 {
            finder.note(|here| Event::Chosen(here.join(first)));
        }
        finder.at(first, |finder| uniform_call(finder, call.at(first)));
    });
}

/// Tries each rule on the call: finds the steps of those that succeed, and returns what the others demand.
fn demanded_positions(finder: &mut Finder, call: &Term) -> Vec<Position> {
    let mut demanded = Vec::new();
    if finder.accelerate(call, Anticipated::default()) || finder.postpones(call) {
        return demanded;
    }
    if let Some(outcome) = primitive(finder, call, Anticipated::default()) {
        return if let Primitive::Demands(index) = outcome {
            vec![Position::root().child(index)]
        } else {
            demanded
        };
    }
    for rule in finder.rules_for(call).iter() {
        finder.tentatively(|finder| {
            match unify_with_rule(&rule.lhs, call, &mut finder.bindings, &mut finder.fresh) {
                Unification::Success => {
                    finder.note(|_| Event::Tried(rule.clone(), Verdict::Unifies));
                    finder.nested(|finder| finder.found(rule, Anticipated::default()));
                }
                Unification::Fail {
                    position,
                    pattern,
                    found,
                } => {
                    finder.note(|here| {
                        Event::Tried(
                            rule.clone(),
                            Verdict::Clash {
                                position: here.join(&position),
                                pattern,
                                found,
                            },
                        )
                    });
                }
                Unification::Demand(positions) => {
                    if let Some(trace) = &mut finder.trace {
                        let whole: Vec<Position> = positions
                            .iter()
                            .map(|below| finder.position.join(below))
                            .collect();
                        whole
                            .iter()
                            .for_each(|position| trace.demand(position, [rule.clone()]));
                        trace.note(|| Event::Tried(rule.clone(), Verdict::Demands(whole)));
                    }
                    demanded.extend(positions);
                }
            }
        });
    }
    demanded.sort();
    demanded.dedup();
    demanded
}
