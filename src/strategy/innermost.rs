//! Innermost narrowing.

use super::Event;
use super::finder::Finder;
use super::unrestricted::narrow;
use crate::term::{Builtin, Position, Term};

pub fn innermost(finder: &mut Finder, term: &Term) {
    search(finder, term);
}

fn search(finder: &mut Finder, term: &Term) -> bool {
    in_first_argument(finder, term, search) || narrow_and_choose(finder, term)
}

pub fn narrow_and_choose(finder: &mut Finder, term: &Term) -> bool {
    let found = term.is_call() && narrow(finder, term);
    if found {
        finder.note(|position| Event::Chosen(position.clone()));
    }
    found
}

/// Searches the arguments until one has a step. The body of a guard waits for its condition.
pub fn in_first_argument(
    finder: &mut Finder,
    term: &Term,
    search: fn(&mut Finder, &Term) -> bool,
) -> bool {
    let mut args = term.args();
    if args.len() == 2 && term.symbol() == Some(finder.narrower.program.builtin(Builtin::Guard)) {
        if !args[1].is_constructor_term() {
            finder.note(|position| Event::Guarded(position.child(1)));
        }
        args = &args[..1];
    }
    let mut open = finder
        .narrower
        .settings
        .select
        .order(args.iter().enumerate())
        .filter(|(_, arg)| !arg.is_constructor_term());
    open.any(|(index, arg)| finder.at(&Position::root().child(index), |finder| search(finder, arg)))
}
