//! Basic narrowing (Hullot, 1980): never inside what a substitution brought in.

use std::rc::Rc;

use super::finder::{Finder, arguments_with_calls};
use super::unrestricted::narrow;
use super::{Event, History, Redex};
use crate::settings::Select;
use crate::term::Term;

pub fn basic(finder: &mut Finder, term: &Term) {
    let skeleton = match finder.state.history.as_deref() {
        Some(History::Skeleton(skeleton)) => skeleton,
        _ => term,
    };
    search(finder, skeleton, term);
    // The right-hand side goes into the skeleton without its substitution.
    for step in &mut finder.steps {
        let Redex { position, rule } = &step.redexes[0];
        let next = skeleton.replace(position, rule.rhs.clone());
        step.history = Some(Rc::new(History::Skeleton(next)));
    }
}

fn search(finder: &mut Finder, skeleton: &Term, term: &Term) {
    if skeleton.is_var() {
        return finder.note(|position| Event::NotBasic(position.clone()));
    }
    if term.is_call() {
        narrow(finder, term);
    }
    for (index, arg) in arguments_with_calls(term.args(), Select::Leftmost) {
        finder.at_argument(index, |finder| search(finder, &skeleton.args()[index], arg));
    }
}
