//! Uniform lazy narrowing (report, Definition 17): lazy narrowing that follows only the first demanded position.

use super::Event;
use super::finder::Finder;
use super::lazy::{at_demanded, drop_steps_if_postponed, in_demanded, try_rules};
use crate::term::Term;

pub fn uniform(finder: &mut Finder, term: &Term) {
    finder.first_outermost(term, uniform_call);
    drop_steps_if_postponed(finder);
}

fn uniform_call(finder: &mut Finder, call: &Term) {
    finder.in_call(call, |finder| {
        let demanded = try_rules(finder, call, |finder, call| {
            in_demanded(finder, call, uniform_call)
        });
        let Some(first) = finder.select().order(demanded.iter()).next() else {
            return;
        };
        if demanded.len() > 1 {
            finder.note(|here| Event::Chosen(here.join(first)));
        }
        at_demanded(finder, call, first, uniform_call);
    });
}
