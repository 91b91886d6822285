//! The theory of Curry files and of declarations typed in Curry.

use std::rc::Rc;

use super::goal::Goal;
use super::library::Library;
use super::mismatch::mismatch;
use super::theory::Theory;
use crate::curry::{self, Curry, parse_module, parse_typed};
use crate::format::Format;
use crate::print::{Printer, Style};
use crate::program::Program;
use crate::settings::Assignment;
use crate::source::{Diagnostics, Source, Span};
use crate::term::Symbol;

/// How Curry runs.
const SETTINGS: [(&str, &str); 3] = [
    ("strategy", "residuation"),
    ("sharing", "on"),
    ("numerals", "integer"),
];

/// A text that is in no file finds its imports beside `home`.
pub fn load(
    library: &mut Library,
    files: &[Rc<Source>],
    typed: &[Rc<Source>],
    home: Option<&Rc<Source>>,
) -> Result<Theory, Diagnostics> {
    let mut theory = Theory::default();
    for (name, value) in SETTINGS {
        theory.settings.extend(Assignment::new(name, value));
    }
    let curry = translate(library, &mut theory, None, files, typed, home)?;
    let own = theory.program.rules().iter().filter(|rule| rule.is_own());
    let mut names: Vec<Symbol> = own
        .map(|rule| rule.operation())
        .filter(|&own| is_goal(own, &theory))
        .collect();
    names.dedup();
    // One that is ambiguous as it stands is no goal.
    let read = |name: Symbol| goal(&curry, &Source::new("goal", name.name().as_str())).ok();
    theory.goals = names.into_iter().filter_map(read).collect();
    Ok(theory)
}

/// `made` is a program that has taken the place of Curry files.
pub fn extend(
    library: &mut Library,
    mut made: Theory,
    typed: &[Rc<Source>],
) -> Result<Theory, Diagnostics> {
    let base = made.program.clone();
    translate(library, &mut made, Some(&base), &[], typed, None)?;
    let printer = Printer::new(&made.notation, Style::Ascii);
    for goal in &mut made.goals {
        goal.text = curry::goal_text(&printer, &goal.term);
        goal.program = made.program.clone();
    }
    Ok(made)
}

fn translate(
    library: &mut Library,
    theory: &mut Theory,
    base: Option<&Program>,
    files: &[Rc<Source>],
    typed: &[Rc<Source>],
    home: Option<&Rc<Source>>,
) -> Result<Rc<Curry>, Diagnostics> {
    let mut parts = Vec::new();
    let mut diagnostics = Diagnostics::default();
    for source in files {
        let (part, own) = parse_module(source);
        if own.has_errors()
            && let Some(error) = mismatch(source, Format::Curry)
        {
            diagnostics.push(error);
        } else {
            diagnostics.append(&own);
        }
        parts.push(part);
    }
    for (part, own) in typed.iter().map(parse_typed) {
        diagnostics.append(&own);
        parts.push(part);
    }
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    theory.replaced = curry::drop_replaced(&mut parts);
    let parts: Vec<_> = parts.into_iter().map(Rc::new).collect();
    let loaded = Curry::load(&parts, base, &mut |name, importer| {
        // An import at the prompt looks beside the program first, and then in the working folder.
        let is_file = library
            .files
            .values()
            .any(|own| Rc::ptr_eq(&own.source, importer));
        if let (false, Some(program)) = (is_file, home)
            && let Some(found) = library.curry_module(name, program)?
        {
            return Ok(Some(found));
        }
        library.curry_module(name, importer)
    })?;
    // The translation keeps no places of symbols, so each is put at the start.
    let start = Source::new("", "").place(Span::default());
    let symbols = loaded
        .program
        .operations()
        .chain(loaded.program.constructors().iter().copied());
    theory
        .signature
        .uses
        .extend(symbols.map(|symbol| (symbol.name(), (symbol, start.clone()))));
    theory.program = Rc::new(loaded.program);
    theory.notation = loaded.curry.notation();
    diagnostics.append(&loaded.warnings);
    theory.warnings = diagnostics;
    Ok(theory.curry.insert(Rc::new(loaded.curry)).clone())
}

/// Curry has no place for goals, but these names are the custom.
fn is_goal(operation: Symbol, theory: &Theory) -> bool {
    let stem = operation.name().as_str().trim_end_matches(char::is_numeric);
    operation.arity() == 0
        && matches!(stem, "main" | "goal")
        && theory.notation.guises.get(operation).is_none()
}

pub fn goal(curry: &Curry, source: &Rc<Source>) -> Result<Goal, Diagnostics> {
    Ok(Goal::of_curry(curry.goal(source)?, &source.text))
}
