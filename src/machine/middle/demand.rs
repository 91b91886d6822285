//! Strictness, with its order: the variables that a term evaluates before it does anything else that can be seen.
//!
//! Evaluating those ahead, in that order, needs no thunk, and leaves every failure, choice and error where it was.

use super::form::Form;
use crate::limits::deeper;
use crate::term::{Builtin, Symbol, Term, Var};

/// The arguments that an operation evaluates first, in their order.
pub trait Demands {
    fn arguments(&mut self, operation: Symbol) -> Vec<usize>;

    fn variables(&mut self, term: &Term) -> Vec<Var>
    where
        Self: Sized,
    {
        let mut found = Vec::new();
        follow(self, term, &mut found);
        found
    }
}

/// Adds the variables that the term evaluates first, and says whether that is all it does.
fn follow(demands: &mut impl Demands, term: &Term, found: &mut Vec<Var>) -> bool {
    if let Some(var) = term.as_var() {
        if !found.contains(&var) {
            found.push(var);
        }
        return true;
    }
    let Some(called) = term.called() else {
        return true;
    };
    deeper(|| match Form::of(term) {
        Form::Seq(first, second) => follow(demands, first, found) && follow(demands, second, found),
        Form::Case(subject, _) => {
            follow(demands, subject, found);
            false
        }
        Form::Let(var, value, body) => {
            let is_all = follow(demands, body, found);
            let Some(at) = found.iter().position(|own| *own == var) else {
                return is_all;
            };
            found.truncate(at);
            follow(demands, value, found);
            false
        }
        Form::Plain => {
            let order = match called.builtin() {
                Some(
                    Builtin::Arithmetic(_)
                    | Builtin::Primitive(_)
                    | Builtin::Same
                    | Builtin::Differ,
                ) => (0..called.arity()).collect(),
                _ => demands.arguments(called),
            };
            for at in order {
                if !follow(demands, &term.args()[at], found) {
                    break;
                }
            }
            false
        }
    })
}
