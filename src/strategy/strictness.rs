//! The built-ins that evaluate their arguments to some degree, and then take one step: the three kinds of `seq`,
//! the primitives, `error` and `perform`.

use std::rc::Rc;

use super::demand::{Descend, demand, suspend};
use super::finder::{Anticipated, Finder, Walked};
use super::{Deferral, Event};
use crate::limits::poll;
use crate::program::Rule;
use crate::term::{Position, Primitive, RunError, Term, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Degree {
    HeadNormal,
    Normal,
    Ground,
}

/// Works on the first `count` arguments. `None` once all are evaluated to that degree.
fn evaluate(
    finder: &mut Finder,
    call: &Term,
    count: usize,
    degree: Degree,
    descend: Descend,
) -> Option<Walked> {
    let args = &call.args()[..count];
    let is_open = |arg: &Term| match degree {
        Degree::HeadNormal => arg.is_call(),
        Degree::Normal | Degree::Ground => !arg.is_constructor_term(),
    };
    if let Some(index) = args.iter().position(is_open) {
        return Some(demand(finder, call, &first_call(call, index), descend));
    }
    if degree != Degree::Ground {
        return None;
    }
    let unbound = |(index, arg)| Some((index, *finder.bindings.apply(arg).vars().first()?));
    let (index, var) = args.iter().enumerate().find_map(unbound)?;
    Some(suspend(finder, call, index, var))
}

/// The position of the leftmost outermost call in an argument that has one.
fn first_call(call: &Term, index: usize) -> Position {
    let mut position = Position::argument(index);
    let mut part = &call.args()[index];
    while !part.is_call() {
        poll();
        let mut args = part.args().iter();
        let open = args.position(|arg| !arg.is_constructor_term());
        let index = open.expect("the argument has a call");
        position.push(index);
        part = &part.args()[index];
    }
    position
}

pub fn sequence(
    finder: &mut Finder,
    call: &Term,
    degree: Degree,
    anticipated: Anticipated,
    descend: Descend,
) -> Walked {
    evaluate(finder, call, 1, degree, descend).unwrap_or_else(|| {
        let rules = &finder.book.controls;
        let (rule, remark) = match degree {
            Degree::HeadNormal => (&rules.seq, "the first argument is in head normal form"),
            Degree::Normal => (&rules.deep_seq, "the first argument is in normal form"),
            Degree::Ground => (&rules.ground_seq, "the first argument is a ground value"),
        };
        finder.note(|_| Event::Remark(remark));
        finder.found(rule, anticipated);
        Walked::Done
    })
}

/// Runs `finish` on the call, once all its arguments are ground values.
fn when_ground(
    finder: &mut Finder,
    call: &Term,
    descend: Descend,
    finish: impl FnOnce(&mut Finder, Term),
) -> Walked {
    evaluate(finder, call, call.args().len(), Degree::Ground, descend).unwrap_or_else(|| {
        let ground = finder.bindings.apply(call);
        finish(finder, ground);
        Walked::Done
    })
}

pub fn compute(
    finder: &mut Finder,
    call: &Term,
    primitive: Primitive,
    anticipated: Anticipated,
    descend: Descend,
) -> Walked {
    when_ground(finder, call, descend, |finder, call| {
        match primitive.compute(call.args()) {
            Ok(result) => finder.found(&Rc::new(Rule::new("primitive", call, result)), anticipated),
            Err(error) => finder.raise(error),
        }
    })
}

pub fn raise(finder: &mut Finder, call: &Term, descend: Descend) -> Walked {
    if finder.book.postponement.defers_errors() {
        return suspend(finder, call, 0, Var::named("_"));
    }
    when_ground(finder, call, descend, |finder, call| {
        finder.raise(RunError::raised(&call.args()[0], &call.args()[1]))
    })
}

pub fn perform(finder: &mut Finder, call: &Term, descend: Descend) -> Walked {
    when_ground(finder, call, descend, |finder, call| {
        finder.defer(Deferral::Action {
            position: finder.position.clone(),
            request: call.args()[0].clone(),
        })
    })
}
