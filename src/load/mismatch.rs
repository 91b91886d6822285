//! Telling when a file is something else than its extension says.

use std::rc::Rc;

use crate::curry;
use crate::format::ast::{Form, Item, ItemKind};
use crate::format::{Format, flp};
use crate::source::{Diagnostic, Source, Span, is_literate};
use crate::term::names;

/// The one error to report for a text that its own reader rejects, if it is plainly something else.
pub fn mismatch(source: &Rc<Source>, named: Format) -> Option<Diagnostic> {
    let not_a_program = |what: &str, help: &str| {
        Some(Diagnostic::error(format!("{} is {what}", source.name)).help(help))
    };
    let start = source.text.trim_start();
    if start.starts_with("narrows session ") {
        return not_a_program("a saved session, not a program", "open it with :restore");
    }
    if start.starts_with("<?xml") {
        return not_a_program(
            "XML, which is not supported",
            "the termination database has its problems in the ARI format too",
        );
    }
    if is_literate(&source.name) {
        // Its prose may look like anything.
        return None;
    }
    let line = first_line(source)?;
    let actual = guess(source, source.slice(line), named)?;
    if actual == named {
        return None;
    }
    let title = actual.title();
    let error = Diagnostic::error(format!(
        "this file is in {title}, but its name says {}",
        named.title()
    ))
    .at(source.place(line), format!("this looks like {title}"))
    .help(format!("give it the extension .{}", actual.name()));
    Some(error)
}

/// The first line that is no comment in any format.
fn first_line(source: &Source) -> Option<Span> {
    let mut offset = 0;
    for line in source.text.split_inclusive('\n') {
        let text = line.trim();
        let is_comment = text.starts_with([';', '#', '%']) || text.starts_with("--");
        if !text.is_empty() && !is_comment {
            let start = offset + line.len() - line.trim_start().len();
            return Some((start..start + text.len()).into());
        }
        offset += line.len();
    }
    None
}

fn guess(source: &Rc<Source>, first_line: &str, named: Format) -> Option<Format> {
    let in_bracket = first_line.strip_prefix('(').unwrap_or_default();
    match in_bracket.trim_start().split([' ', '\t', ')']).next() {
        Some("format" | "fun" | "meta-info") => Some(Format::Ari),
        Some("VAR" | "RULES" | "SIG" | "COMMENT" | "THEORY" | "STRATEGY" | "CONDITIONTYPE") => {
            Some(Format::Trs)
        }
        _ if first_line.starts_with("REC-SPEC") => Some(Format::Rec),
        _ if named != Format::Flp && is_flp(source) => Some(Format::Flp),
        _ if named == Format::Flp && has_what_curry_lacks(source) => None,
        _ if named != Format::Curry && curry::is_recognizable(source) => Some(Format::Curry),
        _ => None,
    }
}

fn is_flp(source: &Rc<Source>) -> bool {
    let module = flp::read_file(source);
    !module.diagnostics.has_errors() && module.rules().next().is_some()
}

/// Both languages have `data` and `::`, but Curry has no `data nat = …` and no `f(X) -> …`.
fn has_what_curry_lacks(source: &Rc<Source>) -> bool {
    let is_it = |item: &Item| match &item.kind {
        ItemKind::Data(_) => true,
        ItemKind::Rule(rule) => {
            matches!(rule.lhs.form, Form::Symbol(name) if name != names::tuple())
                && !rule.lhs.args.is_empty()
        }
        _ => false,
    };
    flp::read_file(source).items.iter().any(is_it)
}
