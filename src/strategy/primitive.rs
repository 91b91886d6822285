//! The built-ins that no finite set of rules defines: arithmetic, Boolean equality and `ensureNotFree`.
//! They wait for their arguments under every strategy.

use std::rc::Rc;

use super::Event;
use super::finder::{Anticipated, Finder};

use crate::program::{BuiltinRules, Rule};
use crate::term::{Arithmetic, ArithmeticError, Builtin, Computed, Symbol, Term, Var};

pub enum Primitive {
    /// Its steps are found.
    Done,
    Suspended,
    /// The argument at this index is a call.
    Demands(usize),
}

/// `None` if the call is of something else.
pub fn primitive(finder: &mut Finder, call: &Term, anticipated: Anticipated) -> Option<Primitive> {
    let builtin = call
        .symbol()?
        .builtin()
        .filter(|&builtin| builtin.is_primitive() && builtin != Builtin::Differ)?;
    let args: Vec<Term> = call
        .args()
        .iter()
        .map(|arg| finder.bindings.root(arg).clone())
        .collect();
    // Equality may narrow a variable, so it first has to see the other side.
    let is_open = |arg: &Term| arg.is_call() || arg.is_var() && builtin != Builtin::Same;
    let Some(index) = args.iter().position(is_open) else {
        return Some(match builtin {
            Builtin::Arithmetic(operation) => {
                arithmetic(finder, call, operation, &args, anticipated)
            }
            Builtin::Same => same(finder, call, &args, anticipated),
            _ => {
                finder.found(&finder.narrower.builtins.ensure, anticipated);
                Primitive::Done
            }
        });
    };
    if let Some(var) = args[index].as_var() {
        return Some(suspend(finder, call, index, var));
    }
    finder.note(|here| {
        Event::Branch(
            here.child(index),
            args[index].clone(),
            super::Inspected::Call,
        )
    });
    if let Some(trace) = &mut finder.trace {
        trace.demand(
            &finder.position.child(index),
            [Rc::new(Rule::new(
                builtin.spelling(),
                call.clone(),
                call.clone(),
            ))],
        );
    }
    Some(Primitive::Demands(index))
}

fn suspend(finder: &mut Finder, call: &Term, index: usize, var: Var) -> Primitive {
    finder.note(|here| Event::Suspends(here.child(index), var));
    finder.wait(call, var);
    Primitive::Suspended
}

fn arithmetic(
    finder: &mut Finder,
    call: &Term,
    operation: Arithmetic,
    args: &[Term],
    anticipated: Anticipated,
) -> Primitive {
    let numbers = args[0]
        .symbol()
        .and_then(Symbol::as_integer)
        .zip(args[1].symbol().and_then(Symbol::as_integer));
    let result = match numbers
        .ok_or(ArithmeticError::NotAnInteger)
        .and_then(|(left, right)| operation.compute(left, right))
    {
        Ok(Computed::Number(number)) => Term::constant(Symbol::integer(number)),
        Ok(Computed::Truth(truth)) => Term::boolean(truth),
        // The program may never get here, so the error is left to run time.
        Err(_) if finder.narrower.is_partial => return suspend(finder, call, 0, Var::named("_")),
        Err(error) => {
            finder.error.get_or_insert(error);
            return Primitive::Done;
        }
    };
    finder.found(
        &Rc::new(Rule::new(
            "arith",
            call.with_args(args.iter().cloned()),
            result,
        )),
        anticipated,
    );
    Primitive::Done
}

fn same(finder: &mut Finder, call: &Term, args: &[Term], anticipated: Anticipated) -> Primitive {
    let Some((index, var)) = args
        .iter()
        .enumerate()
        .find_map(|(index, arg)| Some((index, arg.as_var()?)))
    else {
        let [left, right] = [0, 1].map(|side| args[side].symbol().expect("neither is a variable"));
        finder.found(&BuiltinRules::same(left, right), anticipated);
        return Primitive::Done;
    };
    let Some((other, family)) = args[1 - index]
        .symbol()
        .and_then(|other| Some((other, finder.narrower.program.family(other)?)))
    else {
        return suspend(finder, call, index, var);
    };
    for &constructor in family.iter() {
        finder.tentatively(|finder| {
            let pattern = Term::app(
                constructor,
                (0..constructor.arity()).map(|_| finder.fresh.like(var)),
            );
            finder.bindings.bind(var, pattern.clone());
            finder.compose(|| [(var, pattern.clone())].into_iter().collect());
            finder.note(|_| Event::Bound(var, pattern));
            let rule = if index == 0 {
                BuiltinRules::same(constructor, other)
            } else {
                BuiltinRules::same(other, constructor)
            };
            finder.nested(|finder| finder.found(&rule, anticipated));
        });
    }
    Primitive::Done
}
