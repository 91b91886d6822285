//! The steps of built-ins that no finite set of rules defines. They are the same under every strategy.
//! Arithmetic, Boolean equality and `ensureNotFree` wait for their arguments.

use std::rc::Rc;

use super::control::control;
use super::demand::{Descend, demand, suspend};
use super::finder::{Anticipated, Finder, Walked};
use super::{Event, Verdict, strictness};
use crate::program::{BuiltinRules, Rule};
use crate::settings::Equality;
use crate::term::{Arithmetic, Builtin, Computed, Head, Position, RunError, Symbol, Term, Var};

/// Finds the steps of a call that is not matched against rules. `None` if this one is.
pub fn primitive(
    finder: &mut Finder,
    call: &Term,
    anticipated: Anticipated,
    descend: Descend,
) -> Option<Walked> {
    let builtin = call.builtin()?;
    let book = finder.book;
    if builtin == Builtin::Equal && is_accelerated(finder, call) {
        return Some(accelerate(finder, call, anticipated));
    }
    if let Some(var) = book
        .postponement
        .awaited(call, &finder.bindings, book.settings.numerals)
    {
        return Some(finder.wait(call, var));
    }
    match builtin {
        Builtin::Control(own) => Some(control(finder, call, own, anticipated, descend)),
        Builtin::Primitive(own) => {
            Some(strictness::compute(finder, call, own, anticipated, descend))
        }
        Builtin::Arithmetic(_) | Builtin::Same | Builtin::EnsureNotFree => Some(
            on_head_normal_forms(finder, call, builtin, anticipated, descend),
        ),
        _ => None,
    }
}

fn on_head_normal_forms(
    finder: &mut Finder,
    call: &Term,
    builtin: Builtin,
    anticipated: Anticipated,
    descend: Descend,
) -> Walked {
    let args: Vec<Term> = call
        .args()
        .iter()
        .map(|arg| finder.bindings.root(arg).clone())
        .collect();
    for (index, arg) in args.iter().enumerate() {
        match arg.head() {
            // Equality may narrow a variable, so it first has to see the other side.
            Head::Var(_) if builtin == Builtin::Same => {}
            Head::Var(var) => return suspend(finder, call, index, var),
            Head::Symbol(_) if arg.is_call() => {
                return demand(finder, call, &Position::argument(index), descend);
            }
            Head::Symbol(_) => {}
        }
    }
    match builtin {
        Builtin::Arithmetic(operation) => arithmetic(finder, call, operation, &args, anticipated),
        Builtin::Same => same(finder, call, anticipated),
        _ => {
            finder.found(&finder.book.builtins.ensure, anticipated);
            Walked::Done
        }
    }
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
        Err(error) => finder.raise(error),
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
