//! The colours of the editor's text, and its errors at their places. The session stays as it is.

use std::rc::Rc;

use super::editor::Editor;
use super::protocol::{Fault, Proof};
use crate::command::{Language, Stretch, Vocabulary};
use crate::format::Format;
use crate::load::Theory;
use crate::render::tone_class;
use crate::session::{Failure, Session, guarded};
use crate::source::{Diagnostic, Diagnostics, Severity, Source, is_literate};

/// A longer text is not coloured: that is done again at each pause in the typing.
const MOST_COLOURED: usize = 500_000;

pub fn proof(editor: &Editor, session: &Session) -> Proof {
    let mut own_text = None;
    let checked = guarded(session.settings(), || {
        let Some(mut workspace) = editor.unloaded(session)? else {
            own_text = session.setup().workspace.main_text().cloned();
            return Ok(None);
        };
        own_text = workspace.main_text().cloned();
        Ok(Some(workspace.theory(&session.setup().overrides)?))
    });
    let (theory, diagnostics): (&Theory, &Diagnostics) = match &checked {
        Ok(fresh) => {
            let theory = fresh.as_ref().unwrap_or(session.theory());
            (theory, &theory.warnings)
        }
        // Most of its names are likely to be those of the last program that loaded.
        Err(Failure { diagnostics, .. }) => (session.theory(), diagnostics),
    };
    let tones = guarded(session.settings(), || Ok(stretches(editor, theory)));
    let (shown, _) = diagnostics.shown();
    let faults = shown
        .into_iter()
        .filter_map(|each| fault(each, own_text.as_ref()));
    Proof {
        name: editor.name().to_owned(),
        tones: in_utf16(editor.text(), tones.unwrap_or_default()),
        faults: faults.collect(),
    }
}

fn stretches(editor: &Editor, theory: &Theory) -> Vec<Stretch> {
    let language = match Format::of(editor.name()) {
        _ if editor.text().len() > MOST_COLOURED => return Vec::new(),
        Format::Flp => Language::Flp,
        Format::Curry if !is_literate(editor.name()) => Language::Curry,
        _ => return Vec::new(),
    };
    let vocabulary = Vocabulary {
        language,
        ..Vocabulary::of(theory)
    };
    vocabulary.tones_of_code(editor.text())
}

fn in_utf16(text: &str, stretches: Vec<Stretch>) -> Vec<(usize, usize, &'static str)> {
    let (mut bytes, mut units) = (0, 0);
    let mut advance_to = |offset: usize| {
        units += text[bytes..offset].encode_utf16().count();
        bytes = offset;
        units
    };
    let convert = |(range, tone): Stretch| {
        Some((
            advance_to(range.start),
            advance_to(range.end),
            tone_class(tone)?,
        ))
    };
    stretches.into_iter().filter_map(convert).collect()
}

/// An error that is somewhere else, as in an imported file, is put at the start. Such a warning is left out.
fn fault(diagnostic: &Diagnostic, own_text: Option<&Rc<Source>>) -> Option<Fault> {
    let is_own = |source: &Rc<Source>| own_text.is_some_and(|own| own.name == source.name);
    let own_label = diagnostic
        .labels
        .iter()
        .find(|(place, _)| is_own(&place.source));
    let (from, to, detail) = match (own_label, diagnostic.labels.first()) {
        (Some((place, words)), _) => {
            let at = |offset| line_and_column(&place.source, offset);
            (at(place.span.start), at(place.span.end), words.clone())
        }
        (None, _) if diagnostic.severity == Severity::Warning => return None,
        (None, Some((place, words))) => {
            let (line, _) = place.source.line_of(place.span.start);
            (
                (1, 0),
                (1, 0),
                format!("{}:{line}: {words}", place.source.name),
            )
        }
        (None, None) => ((1, 0), (1, 0), String::new()),
    };
    let help = diagnostic.help.as_ref().map(|help| format!("help: {help}"));
    let mut parts = vec![diagnostic.message.clone(), detail];
    parts.extend(help);
    parts.retain(|part| !part.is_empty());
    Some(Fault {
        severity: match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        },
        message: parts.join("\n"),
        from,
        to,
    })
}

fn line_and_column(source: &Source, offset: u32) -> (usize, usize) {
    let (line, start) = source.line_of(offset);
    let end = source.text.floor_char_boundary(offset as usize);
    (line, source.text[start..end].encode_utf16().count())
}
