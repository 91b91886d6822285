//! The pass that checks the types of rules and goals.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::imports::{Provenance, Unit};
use super::places::Places;
use super::signature::Uses;
use super::theory::Theory;
use super::type_errors::Explainer;
use super::unimported::module_defining;
use crate::program::inference_of;
use crate::settings::Types;
use crate::source::{Diagnostic, Diagnostics, Place, Severity};
use crate::spelling::{clipped, suggestion};
use crate::term::{Symbol, Term};
use crate::types::{Discipline, Inference, Problem, TypeError};

/// Each message searches the program for a similar name, so only so many constructors get one.
const MOST_UNDECLARED: usize = 100;

fn is_declared(theory: &Theory) -> bool {
    theory.program.declarations.discipline == Discipline::Declared
}

pub fn check_rules(
    theory: &mut Theory,
    units: &[Unit],
    types: Types,
    diagnostics: &mut Diagnostics,
) {
    if !theory.program.declarations.are_on(types) {
        return;
    }
    let prelude = units
        .iter()
        .filter(|unit| unit.provenance == Provenance::Prelude);
    let prelude: Vec<_> = prelude
        .map(|unit| Rc::as_ptr(&unit.module.source))
        .collect();
    let uses = theory.signature.uses.values();
    let own_uses = uses.filter(|(_, place)| !prelude.contains(&Rc::as_ptr(&place.source)));
    refuse_undeclared(theory, own_uses, diagnostics);
    // The errors that follow from a forgotten declaration would only mislead.
    if diagnostics.has_errors() {
        return;
    }
    let inference = inference_of(&theory.program, theory.notation.numerals);
    for error in shown_on_loading(theory, &inference) {
        diagnostics.push(explain(theory, error, None));
    }
    theory.inference = Some(Rc::new(inference));
}

/// `new` are the symbols of the goal that the program lacks.
pub fn check_goal(
    theory: &Theory,
    goal: &Term,
    new: &Uses,
    places: impl FnOnce() -> Places,
    diagnostics: &mut Diagnostics,
) {
    let Some(inference) = &theory.inference else {
        return;
    };
    refuse_undeclared(theory, new.values(), diagnostics);
    if diagnostics.has_errors() {
        return;
    }
    if let Err(error) = inference.check_goal(goal) {
        return diagnostics.push(explain(theory, &error, Some(places())));
    }
    let shown = shown_on_loading(theory, inference);
    for error in theory.program.errors_that_count(inference, Some(goal)) {
        if shown.iter().all(|known| known.at.unit != error.at.unit) {
            diagnostics.push(explain(theory, error, None));
        }
    }
}

/// At the prompt a call is often typed before its rules, and is a constructor until then. Its error waits for a goal.
fn shown_on_loading<'a>(theory: &Theory, inference: &'a Inference) -> Vec<&'a TypeError> {
    let program = &theory.program;
    let mut errors = program.errors_that_count(inference, None);
    if program.declarations.discipline == Discipline::Checked && !errors.is_empty() {
        let patterns = program.rules().iter().flat_map(|rule| rule.lhs.symbols());
        let matched: FxHashSet<Symbol> = patterns.collect();
        let may_get_rules = |symbol: &Symbol| symbol.arity() > 0 && !matched.contains(symbol);
        errors.retain(|error| match &error.problem {
            Problem::Mismatch(mismatch) => !mismatch
                .sorts
                .iter()
                .flat_map(|(_, members)| members)
                .any(may_get_rules),
            Problem::TooLarge => true,
        });
    }
    errors
}

fn explain(theory: &Theory, error: &TypeError, goal: Option<Places>) -> Diagnostic {
    let mut diagnostic = Explainer::new(theory, goal).explain(error);
    if !is_declared(theory) {
        diagnostic.severity = Severity::Warning;
        let outcome = "goals run without types here; `set types off` says that you mean it";
        diagnostic.help = Some(match diagnostic.help {
            Some(help) => format!("{help}; {outcome}"),
            None => outcome.to_owned(),
        });
    }
    diagnostic
}

fn refuse_undeclared<'a>(
    theory: &Theory,
    uses: impl Iterator<Item = &'a (Symbol, Place)>,
    diagnostics: &mut Diagnostics,
) {
    if !is_declared(theory) {
        return;
    }
    let (declarations, numerals) = (&theory.program.declarations, theory.notation.numerals);
    let undeclared = uses
        .filter(|(symbol, _)| symbol.is_constructor() && !declarations.cover(*symbol, numerals));
    for (symbol, place) in undeclared.take(MOST_UNDECLARED) {
        let name = clipped(&symbol.spelling());
        diagnostics.push(
            Diagnostic::error(format!("`{name}` has no rules and no `data` declaration"))
                .at(place.clone(), "used here")
                .help(help_for_undeclared(theory, *symbol, &name)),
        );
    }
}

fn help_for_undeclared(theory: &Theory, symbol: Symbol, name: &str) -> String {
    if let Some(module) = module_defining(symbol) {
        return format!("the prelude defines it: add `import {module}`");
    }
    match (name, symbol.arity()) {
        ("0", 0) | ("s", 1) => "add `import nat`, or `data nat = 0 | s(nat)`".to_owned(),
        _ if symbol.as_integer().is_some() => {
            "after `set numerals peano`, 2 is s(s(0)); after `set numerals integer`, it is an `int`"
                .to_owned()
        }
        ("x" | "y" | "z" | "n" | "m" | "xs" | "ys" | "zs", 0) => {
            "a variable starts with a capital".to_owned()
        }
        _ => {
            let known = theory.symbols().filter(|known| {
                !known.is_constructor() || theory.program.declarations.owner(*known).is_some()
            });
            let otherwise = "in a program with types, every constructor is declared: `data colour = red | green`";
            suggestion(name, known.map(|known| known.name().as_str()), otherwise)
        }
    }
}
