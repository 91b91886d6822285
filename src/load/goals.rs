//! Reads goals, and the other terms that are typed against a program.

use std::rc::Rc;

use super::curry_files;
use super::goal::Goal;
use super::never_false;
use super::places::Places;
use super::resolve::Resolver;
use super::signature::Uses;
use super::theory::Theory;
use super::type_check::check_goal;
use super::unimported::module_defining;

use crate::format::ast::{Expr, Form, ItemKind};
use crate::format::flp::{self, Colons, Input};
use crate::print::{Printer, Style};
use crate::settings::Numerals;
use crate::source::{Diagnostic, Diagnostics, Place, Source, Span};
use crate::spelling::{clipped, suggestion};
use crate::term::{Symbol, Term, names};

/// Each warning searches the program for a similar name, so a goal gets only so many.
const MOST_UNKNOWN: usize = 100;

pub fn read_goal(theory: &Theory, text: &str) -> Result<Goal, Diagnostics> {
    let source = Source::new("goal", &*theory.without_latex(text));
    match &theory.curry {
        Some(curry) => curry_files::goal(curry, &source),
        None => read_flp(theory, &source),
    }
}

/// Terms with commas between them, as one list.
pub fn read_goal_list(theory: &Theory, text: &str) -> Result<Goal, Diagnostics> {
    let list = match text.split_once(" where ") {
        Some((terms, locals)) if theory.is_curry() => format!("[{terms}] where {locals}"),
        _ => format!("[{text}]"),
    };
    read_goal(theory, &list)
}

/// A partial value, in which any variable stands for `⊥`.
pub fn read_target(theory: &Theory, text: &str) -> Result<Term, Diagnostics> {
    let term = read_goal(theory, text)?.term;
    let Some(operation) = term.calls().find_map(Term::symbol) else {
        return Ok(term);
    };
    let error = Diagnostic::error(format!(
        "the target calls `{}`",
        clipped(&operation.spelling())
    ));
    let help = "a target has only constructors and `_`, as in `p(_, 1)`; `target none` removes it";
    Err(error.help(help).into())
}

fn read_flp(theory: &Theory, source: &Rc<Source>) -> Result<Goal, Diagnostics> {
    let module = flp::read(
        source,
        Input::Prompt,
        Colons::under(&theory.notation.fixities),
    );
    if module.diagnostics.has_errors() {
        return Err(module.diagnostics);
    }
    let error = match &module.items[..] {
        [item] if let ItemKind::Goal(expr) = &item.kind => {
            return resolve(theory, source, expr, item.span);
        }
        [] => Diagnostic::error("a term is missing"),
        [item] => Diagnostic::error("expected a term")
            .at(source.place(item.span), "this is a rule or a declaration"),
        [_, second, ..] => {
            Diagnostic::error("expected one term").at(source.place(second.span), "a second item")
        }
    };
    Err(error.into())
}

pub fn resolve(
    theory: &Theory,
    source: &Rc<Source>,
    expr: &Expr,
    span: Span,
) -> Result<Goal, Diagnostics> {
    let mut diagnostics = Diagnostics::default();
    let mut resolver = Resolver::new(
        &theory.notation,
        &theory.signature,
        source,
        &mut diagnostics,
    );
    let term = resolver.goal(expr);
    let new = resolver.new;
    if !diagnostics.has_errors() {
        let places = || Places::of_goal(theory, source, expr, &term);
        check_goal(theory, &term, &new, places, &mut diagnostics);
        never_false::in_goal(theory, &term, places, &mut diagnostics);
    }
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    warn_of_unknown(theory, new, &mut diagnostics);
    let text = match expr.form {
        // A foreign file's goal is not written as goals are typed.
        Form::Foreign(_) => Printer::new(&theory.notation, Style::Ascii).text(&term),
        _ => source.slice(span).to_owned(),
    };
    Ok(Goal {
        term,
        program: theory.program.clone(),
        text,
        curry_types: None,
        warnings: diagnostics,
    })
}

/// Whether any goal may have this constructor, though its program does not.
fn has_notation(symbol: Symbol, numerals: Numerals) -> bool {
    let is_number = match numerals {
        Numerals::Integer => symbol.as_integer().is_some(),
        Numerals::Peano => [names::zero(), names::successor()].contains(&symbol.name()),
        Numerals::Plain => false,
    };
    is_number
        || [
            names::nil(),
            names::cons(),
            names::truth(),
            names::falsity(),
        ]
        .contains(&symbol.name())
}

fn warn_of_unknown(theory: &Theory, new: Uses, diagnostics: &mut Diagnostics) {
    let constructors = new
        .into_values()
        .filter(|(symbol, _)| symbol.is_constructor());
    let mut numerals = 0;
    for (symbol, place) in constructors.take(MOST_UNKNOWN) {
        if is_numeral(symbol) {
            numerals += 1;
            // One warning speaks for all numerals.
            if numerals > 1 {
                continue;
            }
        }
        if !has_notation(symbol, theory.notation.numerals) {
            diagnostics.push(unknown(theory, symbol, place));
        }
    }
}

fn is_numeral(symbol: Symbol) -> bool {
    symbol
        .spelling()
        .bytes()
        .all(|digit| digit.is_ascii_digit())
}

fn unknown(theory: &Theory, symbol: Symbol, place: Place) -> Diagnostic {
    let name = &*symbol.spelling();
    let known = theory.signature.uses.keys().map(|known| known.as_str());
    let help = if is_numeral(symbol) && theory.signature.uses.contains_key(&names::successor()) {
        "after `:set numerals peano`, 2 is s(s(0))".to_owned()
    } else if let Some(module) = module_defining(symbol) {
        format!("the prelude defines it: add `import {module}`")
    } else if symbol.arity() > 0 {
        suggestion(name, known, "an operation gets its rules with `->`")
    } else if matches!(name, "x" | "y" | "z" | "n" | "m" | "xs" | "ys" | "zs") {
        "a variable starts with a capital".to_owned()
    } else {
        suggestion(name, known, "")
    };
    Diagnostic::warning(format!("the program has no `{}`", clipped(name)))
        .at(place, "taken as a new constructor")
        .help(help)
}
