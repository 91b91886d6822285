//! How a built-in asks for a part of the term, or waits for a variable.

use std::rc::Rc;

use super::finder::{Finder, Walked};
use super::{Event, Inspected};
use crate::program::Rule;
use crate::term::{Builtin, Position, Term, Var};

/// How a strategy goes on at a call that a built-in demands. The finder stands at that call.
pub type Descend = fn(&mut Finder, &Term) -> Walked;

/// Demands the call at a position of `call`.
pub fn demand(finder: &mut Finder, call: &Term, below: &Position, descend: Descend) -> Walked {
    let demanded = call.at(below);
    finder.at(below, |finder| demand_here(finder, call, demanded, descend))
}

/// Demands the call that the finder stands at, on behalf of another.
pub fn demand_here(finder: &mut Finder, by: &Term, demanded: &Term, descend: Descend) -> Walked {
    finder.note(|here| Event::Branch(here.clone(), demanded.clone(), Inspected::Call));
    finder.note_demand(&Position::root(), || vec![stand_in(by)]);
    descend(finder, demanded)
}

/// What is named as demanding a position, where there are no rules.
fn stand_in(call: &Term) -> Rc<Rule> {
    let label = match call.builtin().expect("only a built-in has no rules") {
        Builtin::Primitive(primitive) => primitive.shown(),
        builtin => builtin.spelling().trim_start_matches("Prelude."),
    };
    Rc::new(Rule::new(label, call.clone(), call.clone()))
}

pub fn suspend(finder: &mut Finder, call: &Term, index: usize, var: Var) -> Walked {
    finder.note(|here| Event::Suspends(here.child(index), var));
    finder.wait(call, var)
}
