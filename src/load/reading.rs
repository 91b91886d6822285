//! From a file to its text, and from its text to its items, by the reader that its extension picks.

use std::path::Path;
use std::rc::Rc;

use super::mismatch::mismatch;
use crate::curry;
use crate::format::ast::Module;
use crate::format::{Format, ari, flp, rec, trs};
use crate::host;
use crate::limits::SOURCE_BYTES;
use crate::source::{Diagnostic, Diagnostics, MASK, Source, decode_with, normalize};

/// `name` is what messages call the file.
pub fn read_source(path: &Path, name: &str) -> Result<Rc<Source>, String> {
    let bytes = host::read(path, SOURCE_BYTES)?;
    let text = decode_with(&bytes, |text, masked| {
        masks_only_comments(name, text, masked)
    })?;
    Ok(Source::new(name, normalize(&text)))
}

/// Only the reader knows what a comment is. Anywhere else it would complain of the mask, or of something new.
fn masks_only_comments(name: &str, text: &str, masked: &str) -> bool {
    let before = syntax_errors(name, text);
    let after = syntax_errors(name, masked);
    let mut places = after.errors().flat_map(|error| &error.labels);
    if places.any(|(place, _)| place.source.slice(place.span).contains(MASK)) {
        return false;
    }
    before
        .errors()
        .map(|error| &error.message)
        .eq(after.errors().map(|error| &error.message))
}

fn syntax_errors(name: &str, text: &str) -> Diagnostics {
    let source = Source::new(name, normalize(text));
    match Format::of(name) {
        Format::Curry => curry::parse_module(&source).1,
        _ => read_module(&source).diagnostics,
    }
}

pub fn read_module(source: &Rc<Source>) -> Module {
    let format = Format::of(&source.name);
    let refused = |error: Diagnostic| Module {
        diagnostics: error.into(),
        ..Module::new(source, format)
    };
    let module = match format {
        Format::Flp => flp::read_file(source),
        Format::Ari => ari::read(source),
        Format::Trs => trs::read(source),
        Format::Rec => rec::read(source),
        // Curry is not read an item at a time.
        Format::Curry => {
            let error = Diagnostic::error(format!(
                "{} is Curry, which cannot be imported",
                source.name
            ));
            return refused(error.help("narrows convert makes an .flp file of it"));
        }
    };
    if module.diagnostics.has_errors()
        && let Some(error) = mismatch(source, format)
    {
        return refused(error);
    }
    module
}
