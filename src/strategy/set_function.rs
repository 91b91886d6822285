//! The steps of a set function, as the derivation around it sees them: its next element, or what its search needs.

use std::rc::Rc;

use indexmap::IndexSet;

use super::demand::{Descend, demand};
use super::enclosure::{Next, start_of, value_at};
use super::finder::{Anticipated, Finder, Walked};
use super::occurrence::position_of;
use super::{Deferral, Event, Hold, Leaf, State};
use crate::program::{ControlRules, Rule};
use crate::term::{Builtin, Control, Head, Position, RunError, Symbol, Term, Var, names};

pub fn set_values(
    finder: &mut Finder,
    call: &Term,
    anticipated: Anticipated,
    descend: Descend,
) -> Walked {
    let (expression, given) = (&call.args()[0], &call.args()[1]);
    if given.is_call() {
        return demand(finder, call, &Position::argument(1), descend);
    }
    let Some(given) = given.symbol().and_then(Symbol::as_integer) else {
        finder.raise(RunError::NotAnInteger);
        return Walked::Done;
    };
    let start = start_of(call, finder.state);
    if finder.bindings.apply(&start.term).id() != start.term.id() {
        // The search must see what enclosing calls have bound, so that is a step of its own first.
        finder.found_bindings();
        return Walked::Done;
    }
    if let Some(trace) = &mut finder.trace {
        trace.searches.push(start.clone());
    }
    let book = finder.book;
    let mut search = book.enumerations.resume(expression, start.clone());
    let next = value_at(
        book,
        finder.find,
        &mut search,
        given.try_into().unwrap_or(0),
    );
    book.enumerations.remember(search);
    match next {
        Next::Value(value) => {
            finder.note(|_| Event::Remark("its own search comes to a value"));
            finder.found(&next_element(call, &start, value, given), anticipated);
        }
        Next::Exhausted => {
            finder.note(|_| Event::Remark("its own search has no further value"));
            finder.found(&no_element(call), anticipated);
        }
        Next::Narrow(var, wanted) => narrow_outside(finder, var, &wanted),
        Next::Stuck(leaf) => return take_over(finder, call, &start, leaf, descend),
    }
    Walked::Done
}

/// `setValues(E, n) → v : setValues(E, n + 1)`. The variables that the search has made are new in each use.
fn next_element(call: &Term, start: &State, value: Term, given: i64) -> Rc<Rule> {
    let (before, own) = (start.term.vars(), value.vars());
    let mut expression = Var::named("E");
    while own.contains(&expression) {
        expression.number += 1;
    }
    let after = |count| {
        call.with_args([
            Term::var(expression),
            Term::constant(Symbol::integer(count)),
        ])
    };
    let cons = Symbol::constructor(names::cons(), 2);
    let rhs = Term::app(cons, [value, after(given.saturating_add(1))]);
    Rc::new(Rule {
        extra: own
            .into_iter()
            .filter(|var| !before.contains(var))
            .collect(),
        ..Rule::new("set-next", after(given), rhs)
    })
}

fn no_element(call: &Term) -> Rc<Rule> {
    let lhs = call.with_arg(0, Term::var(Var::named("E")));
    Rc::new(Rule::new("set-end", lhs, Term::list(std::iter::empty())))
}

/// Every constructor of the type gets a step: for those that the search does not want, the set may be empty.
fn narrow_outside(finder: &mut Finder, var: Var, wanted: &[Term]) {
    finder.note(|_| {
        Event::Remark("its own search needs a variable from outside, which is bound here")
    });
    let mut heads = IndexSet::new();
    for term in wanted {
        match term
            .symbol()
            .and_then(|own| finder.book.program.family(own))
        {
            Some(family) => heads.extend(family.iter().copied().map(Head::Symbol)),
            None => _ = heads.insert(term.head()),
        }
    }
    for head in heads {
        finder.tentatively(|finder| {
            let pattern = match head {
                Head::Symbol(constructor) => finder.fresh.pattern(constructor, var),
                Head::Var(other) => Term::var(other),
            };
            finder.bind(var, &pattern);
            finder.note(|_| Event::Bound(var, pattern));
            finder.nested(Finder::found_bindings);
        });
    }
}

/// What stops the search inside becomes the business of the derivation around it.
fn take_over(
    finder: &mut Finder,
    call: &Term,
    start: &State,
    leaf: Leaf,
    descend: Descend,
) -> Walked {
    match leaf {
        Leaf::Deferred(Deferral::Outside(needed)) => {
            finder.note(|_| {
                Event::Remark("its own search needs an argument, which is evaluated outside")
            });
            // To `allValues` nothing is outside, so the mark is that of a set function around it.
            let is_own = call.builtin() == Some(Builtin::Control(Control::SetValues))
                || finder.state.outer.is_none();
            match position_of(call, &needed, |_, _| true).filter(|_| is_own) {
                Some(position) => return demand_argument(finder, call, &position, descend),
                None => finder.defer(Deferral::Outside(needed)),
            }
        }
        Leaf::Suspended(waits) => {
            finder.note(|_| Event::Remark("its own search suspends"));
            let outer = waits.iter().find(|wait| start.is_outer(wait.var));
            return finder.wait(call, outer.unwrap_or(&waits[0]).var);
        }
        Leaf::Deferred(Deferral::Action { .. }) => finder.raise(RunError::Domain(
            "an action cannot be performed inside a set function",
        )),
        Leaf::Deferred(Deferral::LongSearch) => finder.defer(Deferral::LongSearch),
        Leaf::Error(error) => finder.raise(error),
        Leaf::Value | Leaf::Failure => unreachable!("a search goes on after these"),
    }
    Walked::Done
}

/// The calls above the argument are inside the set, so a search must not go on with them once it has its root.
fn demand_argument(
    finder: &mut Finder,
    call: &Term,
    position: &Position,
    descend: Descend,
) -> Walked {
    let mut above = position.clone();
    above.truncate(position.depth() - 1);
    finder.at(&above, |finder| finder.focus_here(Hold::InPassing));
    demand(finder, call, position, descend)
}

/// The mark on an argument of a set function moves down its constructors, and stops the search at a call.
pub fn outside(finder: &mut Finder, call: &Term, anticipated: Anticipated) -> Walked {
    let marked = &call.args()[0];
    let is_inside = finder.state.outer.is_some();
    match marked
        .symbol()
        .filter(|_| is_inside && !marked.is_constructor_term())
    {
        None => finder.found(&finder.book.controls.unmark, anticipated),
        Some(_) if marked.is_call() => finder.defer(Deferral::Outside(marked.clone())),
        Some(constructor) => finder.found(&ControlRules::mark_arguments(constructor), anticipated),
    }
    Walked::Done
}
