//! The formats of program files, and telling when a file is in another than its extension says.

use std::path::Path;
use std::rc::Rc;

use super::ast::Module;
use super::{Diagnostic, Source, Span, curry, flp, foreign};
use crate::settings::choice;

choice!(Format { Flp = "flp", Ari = "ari", Trs = "trs", Curry = "curry", Rec = "rec" });

impl Format {
    /// A file with no known extension is taken for `.flp`.
    pub fn of(file: &str) -> Self {
        let extension = Path::new(file)
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Self::parse(&extension).unwrap_or(Self::Flp)
    }

    pub fn title(self) -> &'static str {
        [
            "the .flp language",
            "the ARI format",
            "the TRS format",
            "Curry",
            "the REC format",
        ][self as usize]
    }

    /// What a text that could not be read looks like, and the place that shows it.
    fn guess(source: &Rc<Source>, own: Self) -> Option<(Self, Span)> {
        let is_comment = |line: &str| {
            line.is_empty() || line.starts_with([';', '#', '%']) || line.starts_with("--")
        };
        let first = source
            .text
            .lines()
            .map(str::trim)
            .find(|line| !is_comment(line))?;
        let start = first.as_ptr() as usize - source.text.as_ptr() as usize;
        let word = first.strip_prefix('(').map(|rest| {
            rest.trim_start()
                .split([' ', '\t', ')'])
                .next()
                .unwrap_or_default()
        });
        let is_flp = || {
            Some(flp::read_file(source)).is_some_and(|module| {
                !module.diagnostics.has_errors() && module.rules().next().is_some()
            })
        };
        let format = match word {
            Some("format" | "fun" | "meta-info") => Self::Ari,
            Some("VAR" | "RULES" | "SIG" | "COMMENT" | "THEORY" | "STRATEGY" | "CONDITIONTYPE") => {
                Self::Trs
            }
            _ if first.starts_with("REC-SPEC") => Self::Rec,
            _ if own != Self::Flp && is_flp() => Self::Flp,
            _ if own != Self::Curry && curry::is_recognizable(source) => Self::Curry,
            _ => return None,
        };
        (format != own).then(|| (format, (start..start + first.len()).into()))
    }

    /// The one error to report for a text that its own reader rejects, if it is plainly something else.
    pub(super) fn mismatch(self, source: &Rc<Source>) -> Option<Diagnostic> {
        let start = source.text.trim_start();
        if start.starts_with("narrows session ") {
            return Some(
                Diagnostic::error(format!("{} is a saved session, not a program", source.name))
                    .help("open it with :restore"),
            );
        }
        if source.name.ends_with(".lcurry") {
            return Some(
                Diagnostic::error(format!(
                    "{} is literate Curry, which is not supported",
                    source.name
                ))
                .help("put the lines that start with `>` in a .curry file, without that sign"),
            );
        }
        if start.starts_with("<?xml") {
            return Some(
                Diagnostic::error(format!("{} is XML, which is not supported", source.name))
                    .help("the termination database has its problems in the ARI format too"),
            );
        }
        let (format, span) = Self::guess(source, self)?;
        let error = Diagnostic::error(format!(
            "this file is in {}, but its name says {}",
            format.title(),
            self.title()
        ));
        Some(
            error
                .at(
                    source.place(span),
                    format!("this looks like {}", format.title()),
                )
                .help(format!("give it the extension .{}", format.name())),
        )
    }
}

/// A file's items, by the reader that its extension picks. Curry is not read an item at a time.
pub(super) fn read(source: &Rc<Source>) -> Module {
    let format = Format::of(&source.name);
    let mut module = match format {
        Format::Flp => flp::read_file(source),
        Format::Ari => foreign::ari::read(source),
        Format::Trs => foreign::trs::read(source),
        Format::Rec => foreign::rec::read(source),
        Format::Curry => {
            let error = Diagnostic::error(format!(
                "{} is Curry, which cannot be imported",
                source.name
            ));
            return Module {
                diagnostics: error
                    .help("narrows convert makes an .flp file of it")
                    .into(),
                ..Module::new(source, format)
            };
        }
    };
    if let Some(mismatch) = module
        .diagnostics
        .has_errors()
        .then(|| format.mismatch(source))
        .flatten()
    {
        module = Module {
            diagnostics: mismatch.into(),
            ..Module::new(source, format)
        };
    }
    module
}
