//! Loading, as a row of passes.

use std::rc::Rc;

use super::imports::{self, Root, Unit, items};
use super::library::Library;
use super::theory::Theory;
use super::{curry_files, declarations, goals, lint, rules};
use crate::format::Format;
use crate::format::ast::ItemKind;
use crate::settings::{Assignment, Settings};
use crate::source::{Diagnostic, Diagnostics, Source};

/// `overrides` win over what the text sets; `numerals` is needed to read it.
pub fn load(
    library: &mut Library,
    roots: &[Root],
    overrides: &[Assignment],
) -> Result<Theory, Diagnostics> {
    let curry_files = curry_files_among(library, roots)?;
    let last_made = roots.iter().rposition(|root| matches!(root, Root::Made(_)));
    let current = &roots[last_made.unwrap_or(0)..];
    if curry_files.is_empty() {
        return load_modules(library, current, overrides);
    }
    let mut typed = Vec::new();
    for root in current {
        if let Root::Typed(module) = root {
            typed.push(module.source.clone());
        }
    }
    if last_made.is_some() {
        let made = load_modules(library, &current[..1], &[])?;
        return curry_files::extend(made, &typed);
    }
    curry_files::load(&curry_files, &typed)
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
    overrides: &[Assignment],
) -> Result<Theory, Diagnostics> {
    let mut theory = Theory::default();
    let mut diagnostics = Diagnostics::default();

    let units = imports::units(library, roots, &mut diagnostics);
    declarations::gather_notation(&mut theory, &units, overrides);
    let replaced = declarations::find_operations(&mut theory, &units);
    let authored = rules::build_program(&mut theory, &units, &replaced, &mut diagnostics);
    declarations::declare_modes(&mut theory, &units, &mut diagnostics);
    resolve_goals(&mut theory, &units, &mut diagnostics);
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    let settings = Settings::with(theory.settings.iter().chain(overrides));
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
