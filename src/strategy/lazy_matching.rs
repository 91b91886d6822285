//! `=:<=`, by which a functional pattern is matched (Antoy and Hanus, 2005).

use super::demand::{Descend, demand};
use super::finder::{Anticipated, Finder, Walked};
use super::{Event, Inspected};
use crate::program::ControlRules;
use crate::term::{Head, Position, Symbol, Term, Var};

pub fn match_lazily(
    finder: &mut Finder,
    call: &Term,
    anticipated: Anticipated,
    descend: Descend,
) -> Walked {
    let [pattern, subject] = [0, 1].map(|index| finder.bindings.root(&call.args()[index]).clone());
    match pattern.head() {
        Head::Var(var) => bind(finder, var, &subject, anticipated),
        _ if pattern.is_call() => return demand(finder, call, &Position::argument(0), descend),
        _ if subject.is_call() => return demand(finder, call, &Position::argument(1), descend),
        Head::Symbol(constructor) => decompose(finder, constructor, &subject, anticipated),
    }
    Walked::Done
}

/// The variable comes to stand for the very node of the subject, so that the two are evaluated together.
fn bind(finder: &mut Finder, var: Var, subject: &Term, anticipated: Anticipated) {
    let rules = &finder.book.controls;
    let instance = finder.bindings.apply(subject);
    if instance.vars().contains(&var) {
        finder.note(|_| Event::Remark("the pattern is a variable that the other side has too"));
        finder.found(&rules.match_strictly, anticipated);
    } else if finder.state.is_outer(var) {
        finder.note(|_| Event::Remark("the pattern is a variable from outside the set function"));
        finder.found(&rules.match_strictly, anticipated);
    } else if instance.id() != subject.id() && !subject.is_constructor_term() {
        // The instance is a copy, so what enclosing calls have bound is a step of its own first.
        finder.found_bindings();
    } else {
        finder.note(|_| Event::Remark("the pattern is a variable: bind it, and evaluate nothing"));
        finder.tentatively(|finder| {
            finder.bind(var, subject);
            finder.found(&rules.match_variable, anticipated);
        });
    }
}

fn decompose(finder: &mut Finder, constructor: Symbol, subject: &Term, anticipated: Anticipated) {
    let inspected = match subject.head() {
        Head::Var(_) => Inspected::Variable,
        Head::Symbol(own) if own == constructor => Inspected::Constructor,
        Head::Symbol(_) => Inspected::ConstructorWithoutCase,
    };
    finder.note(|here| Event::Branch(here.child(1), subject.clone(), inspected));
    if matches!(inspected, Inspected::ConstructorWithoutCase) {
        return;
    }
    let rule = ControlRules::match_constructor(&finder.book.program, constructor);
    finder.tentatively(|finder| {
        if let Some(var) = subject.as_var() {
            let pattern = finder.fresh.pattern(constructor, var);
            finder.bind(var, &pattern);
            finder.note(|_| Event::Bound(var, pattern));
        }
        finder.found(&rule, anticipated);
    });
}
