//! Residuation (Hanus, 1997): needed narrowing in which a rigid branch waits for its variable, and `&` is concurrent.

use super::finder::{Finder, Walked, arguments_with_calls};
use super::needed::{Branch, Calculus, Walk, steps_of_call};
use super::{Event, Hold};
use crate::program::{Mode, TreeNodeId};
use crate::term::{Seen, Symbol, Term, Var};

pub fn residuation(finder: &mut Finder, term: &Term) {
    if first_awake(finder, term, &mut Seen::default()) == Walked::Done {
        finder.waits.clear();
    }
}

/// Finds the steps of the first outermost call that does not suspend.
fn first_awake(finder: &mut Finder, term: &Term, seen: &mut Seen) -> Walked {
    if term.is_call() {
        return outermost_call(finder, term);
    }
    for (index, arg) in arguments_with_calls(term.args(), finder.select()) {
        if seen.is_new(arg, arg)
            && finder.at_argument(index, |finder| first_awake(finder, arg, seen)) == Walked::Done
        {
            return Walked::Done;
        }
    }
    Walked::Suspended
}

fn outermost_call(finder: &mut Finder, call: &Term) -> Walked {
    if finder.position.depth() == finder.top {
        return steps_of_call::<Residuation>(finder, call);
    }
    finder.note(|position| Event::Outermost(position.clone()));
    finder.focus_here(Hold::UntilNormal);
    let walked = steps_of_call::<Residuation>(finder, call);
    if walked == Walked::Suspended {
        finder.note(|position| Event::Passed(position.clone()));
    }
    walked
}

struct Residuation;

impl Calculus for Residuation {
    fn at_variable(walk: &mut Walk<Self>, branch: &Branch, var: Var) -> Walked {
        let operation = walk.call.symbol().expect("a call has a symbol");
        match walk.finder.book.mode(operation) {
            Mode::Flexible => walk.instantiate(branch, var),
            Mode::Rigid => {
                walk.note_at(branch, |position| Event::Suspends(position, var));
                walk.finder.wait(walk.call, var)
            }
        }
    }

    /// The right side is evaluated only while the left waits.
    fn at_and_node(walk: &mut Walk<Self>, [left, right]: [TreeNodeId; 2]) -> Walked {
        if conjunct(walk, 0, left) == Walked::Done {
            return Walked::Done;
        }
        // `both-right` cannot apply to another constructor than `true`. The conjunction does not fail for that:
        // `both-left` may apply once the left side is woken.
        match walk.finder.constructor_at(&walk.call.args()[1]) {
            Some(constructor) if constructor != Symbol::boolean(true) => Walked::Suspended,
            _ => conjunct(walk, 1, right),
        }
    }
}

fn conjunct(walk: &mut Walk<Residuation>, index: usize, side: TreeNodeId) -> Walked {
    walk.finder.note(|_| Event::Conjunct(index));
    walk.nested(|walk| walk.lambda(side))
}
