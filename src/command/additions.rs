//! An entry that is no command: rules and declarations are added, and goals are solved.

use rustc_hash::FxHashSet;

use super::argument::command_of;
use super::context::Reply;
use super::language::Language;
use super::output::Output;
use super::solving::solve;
use crate::curry::Curry;
use crate::curry::entry::{Entry, classify, first_name};
use crate::format::ast::ItemKind;
use crate::format::flp::{self, Colons, Input};
use crate::load::Root;
use crate::render::Tone;
use crate::session::{Edit, Failure, Session};
use crate::source::{Source, normalize};

pub fn take_in(session: &mut Session, text: &str, out: &mut dyn Output) -> Reply {
    let text = &*session.theory().without_latex(text);
    if session.theory().is_curry() && classify(text) == Entry::Blank {
        return Ok(());
    }
    if let Some(whole) = with_what_it_continues(session, text) {
        session.amend(Edit::typed(&whole))?;
        show_added(session, 1, out);
        return Ok(());
    }
    let word = text.trim();
    if matches!(word, "help" | "quit" | "exit") && session.theory().symbol_named(word).is_err() {
        let message = "commands start with a colon";
        return Err(Failure::with_help(message, "try :help, or :quit"));
    }
    match &session.theory().curry {
        None => take_in_items(session, text, out),
        Some(curry) if curry.is_declaration(text) => add(session, vec![Edit::typed(text)], out),
        Some(_) => solve(session, text, out),
    }
}

/// The last typed item with `text` after it, if that can only be more of it.
fn with_what_it_continues(session: &Session, text: &str) -> Option<String> {
    let goes_on = Language::of(session.theory()).continues(text);
    match session.setup().workspace.edits.last() {
        Some(Edit::Typed(before, _)) if goes_on => Some(format!("{before}\n{text}")),
        _ => None,
    }
}

fn take_in_items(session: &mut Session, text: &str, out: &mut dyn Output) -> Reply {
    let colons = Colons::under(&session.theory().notation.fixities);
    let module = flp::read(&Source::new("prompt", text), Input::Prompt, colons);
    if module.diagnostics.has_errors() {
        return Err(module.diagnostics.into());
    }
    let mut start = 0;
    for item in &module.items {
        let end = item.span.range().end;
        let own = text[start..end].trim_start_matches([';', '.', ' ', '\t', '\n']);
        start = end;
        match &item.kind {
            ItemKind::Goal(_) => solve(session, own, out)?,
            ItemKind::Set(assignment) => {
                session.add_setting(Edit::typed(own), assignment.setting.name)?;
                show_added(session, 1, out);
            }
            _ => add(session, vec![Edit::typed(own)], out)?,
        }
    }
    Ok(())
}

/// An entry with nothing but one rule, ready to be added.
pub fn lone_rule(entry: &str) -> Option<Edit> {
    if command_of(entry).is_some() {
        return None;
    }
    let edit = Edit::typed(normalize(entry).trim());
    let Edit::Typed(_, Root::Typed(module)) = &edit else {
        return None;
    };
    let is_one_rule = module.items.len() == 1 && module.rules().count() == 1;
    (is_one_rule && !module.diagnostics.has_errors()).then_some(edit)
}

/// The declarations that the entries start with, and how many entries those are with the blank ones between them.
pub fn leading_declarations(curry: &Curry, entries: &[String]) -> (Vec<Edit>, usize) {
    let (mut edits, mut length) = (Vec::new(), 0);
    let mut defined = FxHashSet::default();
    for (index, entry) in entries.iter().enumerate() {
        let text = normalize(entry);
        if command_of(&text).is_some() || Language::Curry.continues(&text) {
            break;
        }
        match classify(&text) {
            Entry::Blank if !edits.is_empty() => continue,
            // It would be a goal once the entries before it are added.
            Entry::Annotated(name) if defined.contains(&name) => break,
            _ if !curry.is_declaration(&text) => break,
            _ => defined.extend(first_name(&text)),
        }
        edits.push(Edit::typed(&text));
        length = index + 1;
    }
    (edits, length)
}

pub fn add(session: &mut Session, edits: Vec<Edit>, out: &mut dyn Output) -> Reply {
    let added = edits.len();
    let mut replaced_before = session.theory().replaced.clone();
    session.add(edits)?;
    for replaced in &session.theory().replaced {
        if let Some(known) = replaced_before.iter().position(|own| own == replaced) {
            replaced_before.swap_remove(known);
        } else {
            let (name, module) = replaced;
            out.show(Tone::Notice.of(format!("Your rules for {name} replace those of {module}.")));
        }
    }
    show_added(session, added, out);
    Ok(())
}

/// Confirms the last `added` edits, with their warnings.
fn show_added(session: &Session, added: usize, out: &mut dyn Output) {
    let theory = session.theory();
    let edits = &session.setup().workspace.edits;
    let mut new_rules = 0;
    for edit in &edits[edits.len() - added..] {
        let Edit::Typed(text, Root::Typed(module)) = edit else {
            continue;
        };
        out.report(&theory.warnings.warnings_in(&module.source));
        let own: usize = module.rules().map(|rule| rule.alternatives.len()).sum();
        if theory.is_curry() || own == 0 {
            out.show(format!("Added: {text}"));
        } else {
            new_rules += own;
        }
    }
    let rules = theory.program.rules();
    out.show(session.view().rules(&rules[rules.len() - new_rules..]));
}
