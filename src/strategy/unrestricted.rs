//! Unrestricted narrowing (report, Definition 1).

use super::finder::{Anticipated, Finder};
use super::primitive::primitive;
use super::{Dismissal, Event, Verdict};
use crate::term::Term;

pub fn unrestricted(finder: &mut Finder, term: &Term) {
    term.visit_calls(|position, call| {
        finder.position.clone_from(position);
        narrow(finder, call);
        true
    });
}

/// Plain rewriting.
pub fn rewrite(finder: &mut Finder, term: &Term) {
    unrestricted(finder, term);
    finder.drop_steps(0, |_, step| {
        (!step.substitution.is_identity()).then_some(Dismissal::Binds)
    });
}

/// The steps at one call, by most general unifiers. Says whether there was one.
pub fn narrow(finder: &mut Finder, call: &Term) -> bool {
    let before = finder.steps.len();
    finder.in_call(call, |finder| {
        if finder.accelerate(call, Anticipated::default())
            || primitive(finder, call, Anticipated::default()).is_some()
        {
            return;
        }
        for rule in finder.rules_for(call).iter() {
            finder.tentatively(|finder| {
                let unifies = !clash_below_root(&rule.lhs, call) && {
                    let lhs = finder.fresh.rename(&rule.lhs);
                    finder.bindings.unify(&lhs, call)
                };
                finder.note(|_| {
                    Event::Tried(
                        rule.clone(),
                        if unifies {
                            Verdict::Unifies
                        } else {
                            Verdict::NoUnifier
                        },
                    )
                });
                if unifies {
                    finder.nested(|finder| finder.found(rule, Anticipated::default()));
                }
            });
        }
    });
    finder.steps.len() > before
}

/// Spares most rules their renaming.
fn clash_below_root(lhs: &Term, call: &Term) -> bool {
    lhs.args().iter().zip(call.args()).any(|(pattern, arg)| {
        pattern
            .symbol()
            .zip(arg.symbol())
            .is_some_and(|(f, g)| f != g)
    })
}
