//! Basic narrowing (Hullot, 1980): never inside what a substitution brought in.

use super::Event;
use super::finder::Finder;
use super::unrestricted::narrow;
use crate::term::{Position, Term};

pub fn basic(finder: &mut Finder, term: &Term) {
    search(finder, finder.state.skeleton(), term);
}

fn search(finder: &mut Finder, skeleton: &Term, term: &Term) {
    if skeleton.is_var() {
        return finder.note(|position| Event::NotBasic(position.clone()));
    }
    if term.is_call() {
        narrow(finder, term);
    }
    for (index, (part, arg)) in skeleton.args().iter().zip(term.args()).enumerate() {
        if !arg.is_constructor_term() {
            finder.at(&Position::root().child(index), |finder| {
                search(finder, part, arg)
            });
        }
    }
}
