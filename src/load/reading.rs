//! From a file to its text, and from its text to its items, by the reader that its extension picks.

use std::path::Path;
use std::rc::Rc;

use super::mismatch::mismatch;
use crate::curry;
use crate::format::ast::Module;
use crate::format::{Format, ari, flp, rec, trs};
use crate::host;
use crate::limits::SOURCE_BYTES;
use crate::source::{Diagnostic, Source, decode_with, normalize};

/// `name` is what messages call the file.
pub fn read_source(path: &Path, name: &str) -> Result<Rc<Source>, String> {
    let bytes = host::read(path, SOURCE_BYTES)?;
    // Only the reader knows what a comment is. Anywhere else, it would complain of the mask.
    let text = decode_with(&bytes, |text, masked| {
        errors(name, text) == errors(name, masked)
    })?;
    Ok(Source::new(name, normalize(&text)))
}

/// The messages with which a text's reader rejects it.
fn errors(name: &str, text: &str) -> Vec<String> {
    let source = Source::new(name, normalize(text));
    let diagnostics = match Format::of(name) {
        Format::Curry => curry::Text::of_file(&source).diagnostics,
        _ => read_module(&source).diagnostics,
    };
    diagnostics
        .errors()
        .map(|error| error.message.clone())
        .collect()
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
