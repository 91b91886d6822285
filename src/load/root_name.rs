//! Which name a rule defines. That must be known before any term is resolved, since it makes the name an operation.

use std::rc::Rc;

use crate::format::ast::{Expr, Form};
use crate::print::Notation;
use crate::settings::Numerals;
use crate::source::Source;
use crate::term::{Name, names};

/// The name at the root of a left-hand side.
pub fn root_name(notation: &Notation, source: &Rc<Source>, mut expr: &Expr) -> Option<Name> {
    while let (Form::Power(_, 0), [base]) = (&expr.form, &expr.args[..]) {
        expr = base;
    }
    match &expr.form {
        Form::Let(_) | Form::ForeignVariable(_) | Form::Builtin(_) => None,
        Form::Numeral(digits) if notation.numerals == Numerals::Peano && expr.args.is_empty() => {
            Some(if digits.as_str().bytes().all(|digit| digit == b'0') {
                names::zero()
            } else {
                names::successor()
            })
        }
        // It takes a foreign symbol for a variable's name to stand here.
        Form::Symbol(name)
        | Form::Numeral(name)
        | Form::Power(name, _)
        | Form::Variable(name)
        | Form::Foreign(name) => Some(*name),
        Form::List { .. } => Some(if expr.args.is_empty() {
            names::nil()
        } else {
            names::cons()
        }),
        Form::Operators(operators) => {
            let operands = expr.args.iter().map(|_| None);
            let root = notation
                .fixities
                .group(source, operands, operators, |_, operator, _| {
                    Some(operator.name)
                });
            root.ok()?
        }
    }
}
