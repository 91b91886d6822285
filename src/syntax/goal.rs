//! Goals, and the other terms that are typed against a program.

use std::rc::Rc;

use super::ast::{Expr, Form, ItemKind};
use super::resolve::Resolver;
use super::{Diagnostic, Diagnostics, Place, Printer, Source, Span, Style, Theory, curry, flp};
use crate::program::Program;
use crate::settings::Numerals;
use crate::spelling::{clipped, suggestion};
use crate::term::{Symbol, Term, names};

#[derive(Clone, Debug)]
pub struct Goal {
    pub term: Term,
    /// The program that it is solved against.
    pub program: Rc<Program>,
    /// Reads as `term` again.
    pub text: String,
    pub warnings: Diagnostics,
}

impl Goal {
    pub fn read(theory: &Theory, text: &str) -> Result<Self, Diagnostics> {
        let source = Source::new("goal", text);
        if let Some(scope) = &theory.curry {
            return curry::read_goal(scope, &theory.program, &source);
        }
        let module = flp::read_typed(&source);
        if module.diagnostics.has_errors() {
            return Err(module.diagnostics);
        }
        let error = match &module.items[..] {
            [item] if let ItemKind::Goal(expr) = &item.kind => {
                return Self::resolve(theory, &source, expr, item.span);
            }
            [] => Diagnostic::error("a term is missing"),
            [item] => Diagnostic::error("expected a term")
                .at(source.place(item.span), "this is a rule or a declaration"),
            [_, second, ..] => Diagnostic::error("expected one term")
                .at(source.place(second.span), "a second item"),
        };
        Err(error.into())
    }

    /// Terms with commas between them, as one list.
    pub fn read_list(theory: &Theory, text: &str) -> Result<Self, Diagnostics> {
        let at = text
            .find(" where ")
            .filter(|_| theory.is_curry())
            .unwrap_or(text.len());
        Self::read(theory, &format!("[{}]{}", &text[..at], &text[at..]))
    }

    /// A partial value, in which any variable stands for `⊥`.
    pub fn read_target(theory: &Theory, text: &str) -> Result<Term, Diagnostics> {
        let term = Self::read(theory, text)?.term;
        let Some(operation) = term.calls().find_map(Term::symbol) else {
            return Ok(term);
        };
        let error = Diagnostic::error(format!(
            "the target calls `{}`",
            clipped(operation.name().as_str())
        ));
        Err(error
            .help(
                "a target has only constructors and `_`, as in `p(_, 1)`; `target none` removes it",
            )
            .into())
    }

    pub(super) fn resolve(
        theory: &Theory,
        source: &Rc<Source>,
        expr: &Expr,
        span: Span,
    ) -> Result<Self, Diagnostics> {
        let mut diagnostics = Diagnostics::default();
        let mut resolver = Resolver::new(
            &theory.notation,
            &theory.signature,
            source,
            &mut diagnostics,
        );
        resolver.reserve([expr]);
        resolver.is_goal = true;
        let term = resolver.term(expr);
        let new = resolver.new;
        if diagnostics.has_errors() {
            return Err(diagnostics);
        }
        let mut numerals = 0;
        for (symbol, place) in new
            .into_values()
            .filter(|(symbol, _)| symbol.is_constructor())
            .take(100)
        {
            let is_numeral = symbol
                .name()
                .as_str()
                .bytes()
                .all(|digit| digit.is_ascii_digit());
            numerals += usize::from(is_numeral);
            let is_sugar = theory.notation.numerals == Numerals::Integer
                && symbol.as_integer().is_some()
                || [
                    names::nil(),
                    names::cons(),
                    names::truth(),
                    names::falsity(),
                ]
                .contains(&symbol.name())
                || theory.notation.numerals == Numerals::Peano
                    && [names::zero(), names::successor()].contains(&symbol.name());
            if !(is_sugar || is_numeral && numerals > 1) {
                diagnostics.push(unknown(theory, symbol, place, is_numeral));
            }
        }
        // A foreign file's goal is not written as goals are typed.
        let is_foreign = matches!(expr.form, Form::Foreign(_));
        let text = if is_foreign {
            Printer::new(&theory.notation, Style::Ascii).text(&term)
        } else {
            source.slice(span).to_owned()
        };
        Ok(Self {
            term,
            program: theory.program.clone(),
            text,
            warnings: diagnostics,
        })
    }
}

fn unknown(theory: &Theory, symbol: Symbol, place: Place, is_numeral: bool) -> Diagnostic {
    let name = symbol.name().as_str();
    let help = if is_numeral && theory.signature.uses.contains_key(&names::successor()) {
        "after `:set numerals peano`, 2 is s(s(0))".to_owned()
    } else if symbol.arity() == 0
        && matches!(name, "x" | "y" | "z" | "n" | "m" | "xs" | "ys" | "zs")
    {
        "a variable starts with a capital".to_owned()
    } else {
        let fallback = if symbol.arity() > 0 {
            "an operation gets its rules with `->`"
        } else {
            ""
        };
        suggestion(
            name,
            theory.signature.uses.keys().map(|known| known.as_str()),
            fallback,
        )
    };
    Diagnostic::warning(format!("the program has no `{}`", clipped(name)))
        .at(place, "taken as a new constructor")
        .help(help)
}
