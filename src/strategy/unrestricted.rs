//! Unrestricted narrowing (report, Definition 1).

use std::rc::Rc;

use super::finder::{Anticipated, Finder, Walked, arguments_with_calls};
use super::primitive::primitive;
use super::{Dismissal, Event, Hold, Verdict};
use crate::program::Rule;
use crate::term::{Position, Term};

pub fn unrestricted(finder: &mut Finder, term: &Term) {
    focus_under_constructors(finder, term);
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

/// Finds the steps at one call, by most general unifiers. Says whether there was one.
pub fn narrow(finder: &mut Finder, call: &Term) -> bool {
    let before = finder.steps.len();
    finder.in_call(call, |finder| {
        // What a built-in demands is a position like any other.
        if primitive(finder, call, Anticipated::default(), |_, _| Walked::Done).is_none() {
            for rule in finder.rules_for(call).iter() {
                finder.tentatively(|finder| try_rule(finder, rule, call));
            }
        }
    });
    finder.steps.len() > before
}

fn try_rule(finder: &mut Finder, rule: &Rc<Rule>, call: &Term) {
    if unify(finder, &rule.lhs, call) {
        finder.note(|_| Event::Tried(rule.clone(), Verdict::Unifies));
        finder.nested(|finder| finder.found(rule, Anticipated::default()));
    } else {
        finder.note(|_| Event::Tried(rule.clone(), Verdict::NoUnifier));
    }
}

fn unify(finder: &mut Finder, lhs: &Term, call: &Term) -> bool {
    // A look at the arguments' roots spares most rules their renaming.
    let clash = |(pattern, arg): (&Term, &Term)| {
        !pattern.is_var() && !arg.is_var() && pattern.head() != arg.head()
    };
    if lhs.args().iter().zip(call.args()).any(clash) {
        return false;
    }
    let renamed = finder.fresh.rename(lhs);
    finder.bindings.unify(&renamed, call)
}

/// Whatever the strategy, constructors that have calls in only one argument leave it no choice.
pub fn focus_under_constructors(finder: &mut Finder, mut term: &Term) {
    let mut position = Position::root();
    while !term.is_call() {
        let mut open = arguments_with_calls(term.args(), finder.select());
        let (Some((index, arg)), None) = (open.next(), open.next()) else {
            break;
        };
        position.push(index);
        term = arg;
    }
    finder.focus.move_to(&position, Hold::UntilNormal);
}
