//! The steps of built-ins that no finite set of rules defines. They are the same under every strategy.
//! Arithmetic, Boolean equality and `ensureNotFree` wait for their arguments.

use std::rc::Rc;

use super::finder::{Anticipated, Finder, Walked};
use super::{Event, Inspected, Verdict};
use crate::program::{BuiltinRules, Rule};
use crate::settings::Equality;
use crate::term::{Arithmetic, Builtin, Computed, Head, Position, RunError, Symbol, Term, Var};

pub enum Primitive {
    Ended(Walked),
    /// The argument at this index is a call.
    Demands(usize),
}

/// Finds the steps of a call that is not matched against rules. `None` if this one is.
pub fn primitive(finder: &mut Finder, call: &Term, anticipated: Anticipated) -> Option<Primitive> {
    let builtin = call.builtin()?;
    let book = finder.book;
    if builtin == Builtin::Equal && is_accelerated(finder, call) {
        return Some(Primitive::Ended(accelerate(finder, call, anticipated)));
    }
    if let Some(var) = book
        .postponement
        .awaited(call, &finder.bindings, book.settings.numerals)
    {
        return Some(Primitive::Ended(finder.wait(call, var)));
    }
    if !builtin.is_primitive() || builtin == Builtin::Differ {
        return None;
    }
    let args: Vec<Term> = call
        .args()
        .iter()
        .map(|arg| finder.bindings.root(arg).clone())
        .collect();
    for (index, arg) in args.iter().enumerate() {
        match arg.head() {
            // Equality may narrow a variable, so it first has to see the other side.
            Head::Var(_) if builtin == Builtin::Same => {}
            Head::Var(var) => return Some(Primitive::Ended(suspend(finder, call, index, var))),
            Head::Symbol(_) if arg.is_call() => return Some(demand(finder, builtin, call, index)),
            Head::Symbol(_) => {}
        }
    }
    Some(Primitive::Ended(match builtin {
        Builtin::Arithmetic(operation) => arithmetic(finder, call, operation, &args, anticipated),
        Builtin::Same => same(finder, call, anticipated),
        _ => {
            finder.found(&book.builtins.ensure, anticipated);
            Walked::Done
        }
    }))
}

/// Whether the only step of an equation is `accel`.
fn is_accelerated(finder: &Finder, equation: &Term) -> bool {
    finder.book.settings.equality == Equality::Accelerated
        && equation.args().iter().all(Term::is_constructor_term)
        && finder.book.postponement.may_unify(equation)
}

/// The acceleration rule: an equation between constructor terms is solved by their most general unifier.
fn accelerate(finder: &mut Finder, equation: &Term, anticipated: Anticipated) -> Walked {
    let rule = &finder.book.builtins.accel;
    let sides = equation.args();
    finder.tentatively(|finder| {
        let before = finder.bindings.len();
        if !finder.bindings.unify(&sides[1], &sides[0]) {
            return finder.note(|_| Event::Tried(rule.clone(), Verdict::NoUnifier));
        }
        finder.compose(|all| {
            all.substitution().bindings()[before..]
                .iter()
                .cloned()
                .collect()
        });
        finder.note(|_| Event::Tried(rule.clone(), Verdict::Unifies));
        finder.nested(|finder| finder.found(rule, anticipated));
    });
    Walked::Done
}

fn demand(finder: &mut Finder, builtin: Builtin, call: &Term, index: usize) -> Primitive {
    finder.note(|here| {
        Event::Branch(
            here.child(index),
            call.args()[index].clone(),
            Inspected::Call,
        )
    });
    let stand_in = || {
        vec![Rc::new(Rule::new(
            builtin.spelling(),
            call.clone(),
            call.clone(),
        ))]
    };
    finder.note_demand(&Position::argument(index), stand_in);
    Primitive::Demands(index)
}

fn suspend(finder: &mut Finder, call: &Term, index: usize, var: Var) -> Walked {
    finder.note(|here| Event::Suspends(here.child(index), var));
    finder.wait(call, var)
}

fn compute(operation: Arithmetic, args: &[Term]) -> Result<Term, RunError> {
    let integer = |arg: &Term| {
        arg.symbol()
            .and_then(Symbol::as_integer)
            .ok_or(RunError::NotAnInteger)
    };
    Ok(
        match operation.compute(integer(&args[0])?, integer(&args[1])?)? {
            Computed::Number(number) => Term::constant(Symbol::integer(number)),
            Computed::Truth(truth) => Term::boolean(truth),
        },
    )
}

fn arithmetic(
    finder: &mut Finder,
    call: &Term,
    operation: Arithmetic,
    args: &[Term],
    anticipated: Anticipated,
) -> Walked {
    match compute(operation, args) {
        Ok(result) => {
            let rule = Rule::new("arith", call.with_args(args.iter().cloned()), result);
            finder.found(&Rc::new(rule), anticipated);
        }
        Err(_) if finder.book.postponement.defers_errors() => {
            return suspend(finder, call, 0, Var::named("_"));
        }
        Err(error) => _ = finder.error.get_or_insert(error),
    }
    Walked::Done
}

/// Boolean equality. Beside a constructor, a variable is narrowed over that constructor's type.
fn same(finder: &mut Finder, call: &Term, anticipated: Anticipated) -> Walked {
    let [left, right] = [0, 1].map(|index| finder.bindings.root(&call.args()[index]).head());
    let instantiation = &finder.book.instantiation;
    let beside = |other| instantiation.beside(&finder.book.program, other);
    let (index, var, constructors) = match (left, right) {
        (Head::Symbol(left), Head::Symbol(right)) => {
            finder.found(&BuiltinRules::same(left, right), anticipated);
            return Walked::Done;
        }
        (Head::Var(var), Head::Symbol(other)) => (0, var, beside(other)),
        (Head::Symbol(other), Head::Var(var)) => (1, var, beside(other)),
        (Head::Var(var), Head::Var(_)) if instantiation.need.boolean_equality => (
            0,
            var,
            Some(instantiation.constructors(finder.range_of(var))),
        ),
        (Head::Var(var), Head::Var(_)) => (0, var, None),
    };
    let Some(constructors) = constructors else {
        return suspend(finder, call, index, var);
    };
    for &constructor in constructors.iter() {
        finder.tentatively(|finder| {
            let pattern = finder.fresh.pattern(constructor, var);
            finder.bind(var, &pattern);
            finder.note(|_| Event::Bound(var, pattern));
            finder.nested(|finder| same(finder, call, anticipated));
        });
    }
    Walked::Done
}
