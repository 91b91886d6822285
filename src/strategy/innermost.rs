//! Innermost narrowing.

use super::finder::{Finder, arguments_with_calls};
use super::unrestricted::narrow;
use super::{Event, Hold};
use crate::term::{Builtin, Term};

pub fn innermost(finder: &mut Finder, term: &Term) {
    search(finder, term);
    // Nothing above the chosen position is looked at while a step is left there.
    if let Some(step) = finder.steps.first() {
        finder
            .focus
            .move_to(&step.redexes[0].position, Hold::WhileSteps);
    }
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
    if args.len() == 2 && term.symbol() == Some(finder.book.program.builtin(Builtin::Guard)) {
        if !args[1].is_constructor_term() {
            finder.note(|position| Event::Guarded(position.child(1)));
        }
        args = &args[..1];
    }
    arguments_with_calls(args, finder.select())
        .any(|(index, arg)| finder.at_argument(index, |finder| search(finder, arg)))
}
