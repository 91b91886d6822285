//! The conditions of a confluent program, as jumps.

use super::expression::subject;
use super::function::{Function, Mismatch};
use super::op::{Label, Op};
use super::selection::constant_of;
use crate::term::{Builtin, Symbol, Term};

/// A condition of a confluent program: goes on if it holds, and else jumps.
pub fn test(function: &mut Function, condition: &Term, otherwise: Label) {
    match (condition.builtin(), condition.args()) {
        (Some(Builtin::And), [first, second]) => {
            function.scoped(|function| test(function, first, otherwise));
            function.scoped(|function| test(function, second, otherwise));
        }
        (Some(Builtin::Equal), [left, right]) => match constant_of(right) {
            Some(constant) => require(function, left, constant, otherwise),
            None => require_sameness(function, [left, right], true, otherwise),
        },
        (Some(Builtin::Differ), [left, right]) => match constant_of(right) {
            Some(constant) => exclude(function, left, constant, otherwise),
            None => require_sameness(function, [left, right], false, otherwise),
        },
        _ => require(function, condition, Symbol::boolean(true), otherwise),
    }
}

fn require_sameness(function: &mut Function, sides: [&Term; 2], wanted: bool, otherwise: Label) {
    let same = Term::app(Builtin::Same.symbol(), sides.map(Term::clone));
    require(function, &same, Symbol::boolean(wanted), otherwise);
}

/// Jumps unless the term comes to the constant.
fn require(function: &mut Function, term: &Term, constant: Symbol, otherwise: Label) {
    let reg = subject(function, term);
    let mismatch = Mismatch {
        otherwise: Some(otherwise),
        rigid: false,
    };
    function.branch(reg, &[(constant, &[])], mismatch, |_, _| {});
}

/// Jumps if the term comes to the constant.
fn exclude(function: &mut Function, term: &Term, constant: Symbol, otherwise: Label) {
    let differs = function.label();
    require(function, term, constant, differs);
    function.emit(Op::Jump(otherwise));
    function.emit(Op::Label(differs));
}
