//! What an expression under `PEVAL` is lowered to. The mark itself stays a call like any other.

use super::lowerer::{Lowerer, call_of, template};
use super::output::{Function, Marked, Output};
use crate::curry::core::{Expr, Form, UseId};
use crate::print::{Part, Template};
use crate::program::Rule;
use crate::source::Span;
use crate::spelling::word_for;
use crate::term::{Term, Var};

impl Lowerer<'_> {
    fn mark(&self, expr: &Expr) -> Option<UseId> {
        match expr.form {
            Form::Global(_, id) if self.world.marks.contains_key(&id) => Some(id),
            _ => None,
        }
    }

    /// Keeps `PEVAL e …` or `PEVAL $ e …`, whose arguments have become `terms` and have brought the extra variables
    /// from `first_extra` on.
    pub fn note_mark(
        &mut self,
        span: Span,
        (function, args): (&Expr, &[Expr]),
        terms: &[Term],
        first_extra: usize,
    ) {
        let (mark, terms) = match self.standard_name(function) {
            Some("$") => (self.mark(&args[0]), &terms[1..]),
            _ => (self.mark(function), terms),
        };
        let (Some(mark), [marked, further @ ..]) = (mark, terms) else {
            return;
        };
        let marked = Marked {
            span,
            term: self.output.apply(marked.clone(), further),
            further: further.len(),
            extra: self.extra[first_extra..].to_vec(),
            host: self.surroundings.host.operation,
            is_overloaded: self.is_overloaded(),
        };
        self.output.marked.entry(mark).or_insert(marked);
    }

    /// Whether what is being lowered may do something else at another type. `Data` makes no such difference.
    fn is_overloaded(&self) -> bool {
        let parameters = self.surroundings.types.as_ref().map_or(0, |own| own.len());
        if parameters == 0 {
            return false;
        }
        let host = self.surroundings.host.operation;
        let variant = self.output.variants.iter().find(|(_, own)| **own == host);
        let Some((Function::Global(id), types)) =
            variant.map(|(own, _)| (own.function, &own.types))
        else {
            return true;
        };
        let data = self.world.prelude_class("Data");
        let signature = self.world[self.world[id].value].signature.iter();
        let mut context = signature.flat_map(|own| &own.scheme.context);
        types.len() < parameters || context.any(|own| own.class != data)
    }
}

impl Output {
    /// The call of a new operation that is defined as `term`, and is shown as that.
    pub fn name_marked(&mut self, marked: &Marked, parameters: &[Var], term: Term) -> Term {
        let stem = format!("{}_pe", word_for(&marked.host.spelling()));
        let symbol = self.new_operation(&stem, parameters.len());
        let parts = vec![Part::Term(term.clone(), Template::OPEN)];
        let head = template(Template::OPEN, parameters.to_vec(), parts);
        self.disguise(symbol, head, 0);
        let call = call_of(symbol, [], parameters);
        self.define(symbol, vec![Rule::new("PEVAL", call.clone(), term)]);
        call
    }
}
