//! Loading, as a row of passes.

use std::rc::Rc;

use super::built_in::PROMPT;
use super::imports::{self, Root, Unit, items};
use super::library::Library;
use super::theory::Theory;
use super::{curry_files, declarations, goals, lint, rules, type_check, type_declarations};
use crate::format::Format;
use crate::format::ast::ItemKind;
use crate::settings::{Assignment, Settings};
use crate::source::{Diagnostic, Diagnostics, Source};
use crate::types::Discipline;

/// A transformed program takes the place of the prompt's imports, but these stay.
const KEPT_AT_THE_PROMPT: &str = "import eq; data nat = 0 | s(nat)";

/// What the program started from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Files,
    /// The prompt without a file.
    Prompt,
}

impl Start {
    /// A session that was saved before the prompt had types has a text without `import eq`, and stays as it was.
    fn of(library: &mut Library, roots: &[Root]) -> Self {
        let key = Library::key_of_text(PROMPT);
        if !matches!(roots.first(), Some(Root::File(first)) if *first == key) {
            return Self::Files;
        }
        let source = library.files[&key].source.clone();
        if library
            .module(&source)
            .items
            .iter()
            .any(declarations::is_import_of_equality)
        {
            Self::Prompt
        } else {
            Self::Files
        }
    }
}

/// `overrides` win over what the text sets; `numerals` is needed to read it.
pub fn load(
    library: &mut Library,
    roots: &[Root],
    overrides: &[Assignment],
) -> Result<Theory, Diagnostics> {
    let curry_files = curry_files_among(library, roots)?;
    let last_made = roots
        .iter()
        .rposition(|root| matches!(root, Root::Made(_) | Root::Rewritten(_)));
    let current = &roots[last_made.unwrap_or(0)..];
    if curry_files.is_empty() {
        let start = Start::of(library, roots);
        return load_modules(library, current, start, overrides);
    }
    let mut typed = Vec::new();
    for root in current {
        if let Root::Typed(module) = root {
            typed.push(module.source.clone());
        }
    }
    if let Root::Rewritten(source) = &current[0] {
        return curry_files::load(
            library,
            std::slice::from_ref(source),
            &typed,
            curry_files.first(),
        );
    }
    if last_made.is_some() {
        let made = load_modules(library, &current[..1], Start::Files, &[])?;
        return curry_files::extend(library, made, &typed);
    }
    curry_files::load(library, &curry_files, &typed, curry_files.first())
}

/// Either all files are Curry, or none.
fn curry_files_among(library: &Library, roots: &[Root]) -> Result<Vec<Rc<Source>>, Diagnostics> {
    let mut files = Vec::new();
    for root in roots {
        if let Root::File(key) = root {
            files.push(library.files[key].source.clone());
        }
    }
    let (curry, others): (Vec<_>, Vec<_>) = files
        .into_iter()
        .partition(|source| Format::of(&source.name) == Format::Curry);
    if let (Some(one), Some(other)) = (curry.first(), others.first()) {
        let message = format!(
            "{} is Curry, so it cannot be loaded together with {}",
            one.name, other.name
        );
        return Err(Diagnostic::error(message).into());
    }
    Ok(curry)
}

fn load_modules(
    library: &mut Library,
    roots: &[Root],
    start: Start,
    overrides: &[Assignment],
) -> Result<Theory, Diagnostics> {
    let mut theory = Theory::default();
    let mut diagnostics = Diagnostics::default();

    let mut units = imports::units(library, roots, &mut diagnostics);
    if start == Start::Prompt {
        units.push(Unit::implied(KEPT_AT_THE_PROMPT));
    }
    declarations::gather_notation(&mut theory, &units, overrides);
    let settings = Settings::with(theory.settings.iter().chain(overrides));
    if items(&units).any(|(_, item)| declarations::is_import_of_equality(item)) {
        declarations::import_equality(&mut theory, &units);
    }
    let discipline = match start {
        Start::Files => type_declarations::discipline_of(&units),
        Start::Prompt => Discipline::Checked,
    };
    let replaced = declarations::find_operations(&mut theory, &units);
    let authored =
        rules::build_program(&mut theory, &units, &replaced, discipline, &mut diagnostics);
    declarations::declare_modes(&mut theory, &units, &mut diagnostics);
    if !diagnostics.has_errors() {
        type_declarations::declare_types(
            &mut theory,
            &units,
            &replaced,
            discipline,
            &mut diagnostics,
        );
    }
    if !diagnostics.has_errors() {
        type_check::check_rules(&mut theory, &units, settings.types, &mut diagnostics);
    }
    resolve_goals(&mut theory, &units, &mut diagnostics);
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    lint::slips(&theory, &authored, &settings, &mut diagnostics);

    theory.warnings = diagnostics;
    Ok(theory)
}

/// The goals of an imported file are left out.
fn resolve_goals(theory: &mut Theory, units: &[Unit], diagnostics: &mut Diagnostics) {
    for (unit, item) in items(units) {
        if unit.is_own()
            && let ItemKind::Goal(expr) = &item.kind
        {
            match goals::resolve(theory, &unit.module.source, expr, item.span) {
                Ok(goal) => theory.goals.push(goal),
                Err(errors) => diagnostics.append(&errors),
            }
        }
    }
}
