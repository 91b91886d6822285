//! The answers of one goal. In Curry, how a value is shown depends on its type.

use std::cell::RefCell;

use serde_json::{Map, Value, json};

use crate::curry::Dresser;
use crate::load::{Goal, Theory};
use crate::print::{Printer, Style};
use crate::program::Answer;
use crate::term::{Substitution, Term, Var};
use crate::types::letter;

/// Shows the answers of a goal in Curry.
pub struct Shown {
    dresser: RefCell<Dresser>,
    printer: Printer,
}

impl Shown {
    pub fn of(theory: &Theory, goal: &Goal) -> Option<Self> {
        let types = goal.curry_types.as_deref();
        Some(Self {
            dresser: RefCell::new(Dresser::new(
                theory.curry.as_ref()?,
                &theory.notation.guises,
                types,
            )),
            printer: Printer::new(&theory.notation, Style::Show),
        })
    }

    /// The answer with its empty strings and records as such. It is fit only for printing.
    pub fn dressed(&self, answer: &Answer) -> Answer {
        self.dresser.borrow_mut().answer(answer)
    }

    /// The value and the bindings as `show` has them, with unbound variables as `_a`, `_b` and so on.
    pub fn json(&self, answer: &Answer) -> Value {
        let Answer {
            value, bindings, ..
        } = self.dressed(answer);
        let bound = bindings.bindings().iter().map(|(_, term)| term);
        let unbound = Term::tuple([&value].into_iter().chain(bound).cloned()).vars();
        let name = |number| Term::var(Var::named(format!("_{}", letter(number)).to_lowercase()));
        let renaming: Substitution = unbound.into_iter().zip((0..).map(name)).collect();
        let text = |term: &Term| Value::from(self.printer.text(&renaming.apply(term)));
        let field = |(var, term): &(Var, Term)| (self.printer.text(&Term::var(*var)), text(term));
        let answer: Map<String, Value> = bindings.bindings().iter().map(field).collect();
        json!({"value": text(&value), "answer": answer})
    }
}
