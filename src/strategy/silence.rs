//! What only a translation needs is kept out of sight: its silent rules, and the hidden arguments of its operations.

use super::occurrence::position_of;
use super::rulebook::Rulebook;
use super::{Event, Redex, Step, Trace, Wait};
use crate::program::Showing;
use crate::settings::Sharing;
use crate::term::{Position, Substitution, Term, matching};

/// The depth of the outermost call that hides this position in one of its arguments.
pub fn hidden_below(
    book: &Rulebook,
    term: &Term,
    path: impl Iterator<Item = usize>,
) -> Option<usize> {
    let mut part = term;
    for (depth, index) in path.enumerate() {
        if book.program.is_hidden_argument(part.symbol()?, index) {
            return Some(depth);
        }
        part = part.args().get(index)?;
    }
    None
}

fn is_hidden(book: &Rulebook, term: &Term, position: &Position) -> bool {
    hidden_below(book, term, position.indices()).is_some()
}

/// Where the call at this position can be seen, if anywhere.
fn in_sight(book: &Rulebook, term: &Term, position: &Position) -> Option<Position> {
    if !is_hidden(book, term, position) {
        return Some(position.clone());
    }
    let mut indices = position.indices();
    let call = indices.try_fold(term, |part, index| part.args().get(index))?;
    if book.settings.sharing == Sharing::Off || !call.is_call() {
        return None;
    }
    let is_shown = |parent: &Term, index| {
        let hides = |symbol| book.program.is_hidden_argument(symbol, index);
        !parent.symbol().is_some_and(hides)
    };
    position_of(term, call, is_shown)
}

/// Moves a position to where its call can be seen, and says whether there is such a place.
fn bring_into_sight(book: &Rulebook, term: &Term, position: &mut Position) -> bool {
    in_sight(book, term, position)
        .map(|seen| *position = seen)
        .is_some()
}

pub fn show_step(book: &Rulebook, term: &Term, step: &mut Step) {
    for redex in &mut step.redexes {
        bring_into_sight(book, term, &mut redex.position);
    }
}

/// If a hidden call waits, it is the call around it that is seen to.
pub fn show_wait(book: &Rulebook, term: &Term, wait: &mut Wait) {
    if !bring_into_sight(book, term, &mut wait.position)
        && let Some(depth) = hidden_below(book, term, wait.position.indices())
    {
        wait.position.truncate(depth);
        wait.call = term.at(&wait.position).clone();
    }
}

pub fn show_trace(book: &Rulebook, term: &Term, trace: &mut Trace) {
    let show = |position: &mut Position| bring_into_sight(book, term, position);
    trace.demanded.retain_mut(|(position, _)| show(position));
    trace.events.retain_mut(|(_, event)| match event {
        Event::Call(position, _) | Event::Branch(position, ..) | Event::Suspends(position, _) => {
            show(position)
        }
        Event::Found(step) | Event::Repeated(step, _) | Event::Dropped(step, _) => {
            show_step(book, term, step);
            true
        }
        _ => true,
    });
}

/// The step that is taken unseen, if one of these is: it decides nothing, and has nothing to show.
pub fn silent_step(book: &Rulebook, term: &Term, steps: &[Step]) -> Option<Step> {
    if !book.has_silent_steps {
        return None;
    }
    let is_silent = |step: &&Step| {
        let [Redex { position, rule }] = &step.redexes[..] else {
            return false;
        };
        let is_rival =
            |other: &Redex| other.position == *position && other.rule.sides() != rule.sides();
        (rule.showing == Showing::Silent || is_hidden(book, term, position))
            && step.substitution == step.anticipated
            && matching(&rule.lhs, term.at(position)).is_some()
            && (steps.len() == 1 || !steps.iter().flat_map(|other| &other.redexes).any(is_rival))
    };
    // What enclosing calls would have bound is left to the next step that is shown.
    steps.iter().find(is_silent).map(|step| Step {
        substitution: Substitution::default(),
        anticipated: Substitution::default(),
        ..step.clone()
    })
}
