//! The built-ins that no rules define. They are computed where their arguments are known, and else left.

use super::configuration::Configuration;
use super::need::Need;
use crate::limits::deeper;
use crate::program::BuiltinRules;
use crate::term::{Builtin, Computed, Control, Position, Substitution, Symbol, Term};

/// `None` also for an error: the program may never come to it.
fn computed(call: &Term) -> Option<Term> {
    match call.builtin()? {
        Builtin::Arithmetic(operation) => {
            let integer = |index: usize| call.args()[index].symbol()?.as_integer();
            Some(match operation.compute(integer(0)?, integer(1)?).ok()? {
                Computed::Number(number) => Term::constant(Symbol::integer(number)),
                Computed::Truth(truth) => Term::boolean(truth),
            })
        }
        Builtin::Primitive(own) if call.args().iter().all(Term::is_ground_data) => {
            own.compute(call.args()).ok()
        }
        _ => None,
    }
}

/// A right-hand side under a substitution, with its ground arithmetic done before anything can copy or compare it.
pub fn instance(term: &Term, substitution: &Substitution) -> Term {
    if term.is_constructor_term() {
        return substitution.apply(term);
    }
    let new = term.with_args(
        term.args()
            .iter()
            .map(|arg| deeper(|| instance(arg, substitution))),
    );
    computed(&new).unwrap_or(new)
}

/// Whether nothing is gained by taking it into the cases of its arguments: it can use no part of them but the whole.
pub(super) fn is_strict(call: &Term) -> bool {
    match call.builtin() {
        Some(Builtin::Same) => call
            .args()
            .iter()
            .all(|side| side.is_call() || side.args().is_empty()),
        Some(Builtin::Arithmetic(_) | Builtin::Primitive(_) | Builtin::Control(_)) => true,
        _ => false,
    }
}

/// `None` if rules define it.
pub(super) fn need_of_primitive(configuration: &Configuration, call: &Term) -> Option<Need> {
    let args = call.args();
    let evaluated = match call.builtin()? {
        Builtin::Arithmetic(_) | Builtin::Primitive(_) | Builtin::Same | Builtin::EnsureNotFree => {
            args
        }
        Builtin::Control(Control::Seq | Control::DeepSeq | Control::GroundSeq) => &args[..1],
        Builtin::Control(_) => return Some(Need::RunTime),
        _ => return None,
    };
    if let Some(fact) = configuration.facts.iter().find(|fact| fact.test == *call) {
        return Some(Need::Becomes(fact.outcome.clone()));
    }
    if let Some(index) = evaluated
        .iter()
        .position(|arg| configuration.is_unevaluated(arg))
    {
        return Some(Need::Argument(Position::argument(index)));
    }
    let result = match (call.builtin()?, args[0].symbol()) {
        (_, None) => None,
        (Builtin::Same, Some(left)) => {
            let rules = args[1]
                .symbol()
                .map(|right| vec![BuiltinRules::same(left, right)]);
            return Some(rules.map_or(Need::RunTime, Need::Rules));
        }
        (Builtin::EnsureNotFree, _) => Some(args[0].clone()),
        (Builtin::Control(Control::Seq), _) => Some(args[1].clone()),
        (Builtin::Control(_), _) if args[0].is_ground_data() => Some(args[1].clone()),
        _ => computed(call),
    };
    Some(result.map_or(Need::RunTime, Need::Becomes))
}
