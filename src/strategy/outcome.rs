//! Running a strategy on a whole term.

use super::finder::{Find, Finder};
use super::knot::body_of;
use super::rulebook::Rulebook;
use super::silence::{hidden_below, show_step, show_trace, show_wait};
use super::{Focus, Leaf, Outcome, State, Trace};

pub fn outcome_of(
    book: &Rulebook,
    find: Find,
    state: &State,
    trace: Option<&mut Trace>,
) -> (Outcome, Focus) {
    if state.term.is_constructor_term() && book.target.is_none() {
        return (Outcome::Leaf(Leaf::Value), Focus::default());
    }
    let mut finder = Finder::new(book, find, state, trace);
    let (position, body) = body_of(&state.term);
    finder.top = position.depth();
    finder.position = position;
    find(&mut finder, body);
    if book.has_silent_steps {
        keep_in_sight(&mut finder);
    }
    finder.finish()
}

fn keep_in_sight(finder: &mut Finder) {
    let (book, term) = (finder.book, &finder.state.term);
    for step in &mut finder.steps {
        show_step(book, term, step);
    }
    for wait in &mut finder.waits {
        show_wait(book, term, wait);
    }
    if let Some(trace) = &mut finder.trace {
        show_trace(book, term, trace);
    }
    // A part in focus does not know that it is hidden.
    let way = finder.focus.levels().iter().map(|(index, _)| *index);
    if let Some(depth) = hidden_below(book, term, way) {
        finder.focus.stop_at(depth);
    }
}
