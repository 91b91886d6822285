//! Residuation (Hanus, 1997). Its rigid branches are part of the walk down a definitional tree, in `needed`.

use super::Event;
use super::finder::Finder;
use super::needed::{Walked, needed_call};
use crate::term::{Position, Seen, Term};

pub fn residuation(finder: &mut Finder, term: &Term) {
    if first_awake(finder, term, &mut Seen::default()) == Walked::Done {
        finder.waits.clear();
    }
}

/// Finds the steps of the first outermost call that does not suspend.
fn first_awake(finder: &mut Finder, term: &Term, seen: &mut Seen) -> Walked {
    if term.is_call() {
        let is_inside = finder.position.depth() > 0;
        if is_inside {
            finder.note(|position| Event::Outermost(position.clone()));
        }
        let walked = needed_call(finder, term);
        if is_inside && walked == Walked::Suspended {
            finder.note(|position| Event::Passed(position.clone()));
        }
        return walked;
    }
    for (index, arg) in finder
        .narrower
        .settings
        .select
        .order(term.args().iter().enumerate())
    {
        if !arg.is_constructor_term()
            && seen.is_new(arg, arg)
            && finder.at(&Position::root().child(index), |finder| {
                first_awake(finder, arg, seen)
            }) == Walked::Done
        {
            return Walked::Done;
        }
    }
    Walked::Suspended
}
