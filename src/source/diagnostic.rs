//! Errors and warnings, as data.

use std::rc::Rc;

use super::span::Span;
use super::text::{Place, Source};

const SHOWN_PER_FILE: usize = 10;
/// Past this many of a kind, they are only counted.
const KEPT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The first is the place of the fault.
    pub labels: Vec<(Place, String)>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            help: None,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(message)
        }
    }

    pub fn at(mut self, place: Place, label: impl Into<String>) -> Self {
        self.labels.push((place, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into()).filter(|help| !help.is_empty());
        self
    }

    fn file(&self) -> Option<Rc<str>> {
        self.labels
            .first()
            .map(|(place, _)| place.source.name.clone())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    more_errors: usize,
    more_warnings: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let (kept, more) = match diagnostic.severity {
            Severity::Error => (&mut self.errors, &mut self.more_errors),
            Severity::Warning => (&mut self.warnings, &mut self.more_warnings),
        };
        if kept.len() < KEPT {
            kept.push(diagnostic)
        } else {
            *more += 1
        }
    }

    pub fn append(&mut self, other: &Self) {
        for diagnostic in other.errors.iter().chain(&other.warnings) {
            self.push(diagnostic.clone());
        }
        self.more_errors += other.more_errors;
        self.more_warnings += other.more_warnings;
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.errors.iter()
    }

    /// Whether a further error is only counted, so that its help is not worth working out.
    pub fn is_full(&self) -> bool {
        self.errors.len() == KEPT
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Keeps the warnings that point into `source`.
    pub fn warnings_in(&self, source: &Rc<Source>) -> Self {
        let inside = |warning: &&Diagnostic| {
            warning
                .labels
                .iter()
                .any(|(place, _)| Rc::ptr_eq(&place.source, source))
        };
        Self {
            warnings: self.warnings.iter().filter(inside).cloned().collect(),
            ..Self::default()
        }
    }

    /// The errors, or without any the warnings: the first ten of each file, and how many that leaves out.
    pub fn shown(&self) -> (Vec<&Diagnostic>, usize) {
        let (all, more) = if self.has_errors() {
            (&self.errors, self.more_errors)
        } else {
            (&self.warnings, self.more_warnings)
        };
        let mut sorted: Vec<&Diagnostic> = all.iter().collect();
        sorted.sort_by_key(|diagnostic| {
            (
                diagnostic.file(),
                diagnostic.labels.first().map(|(place, _)| place.span),
            )
        });
        let by_file = sorted.chunk_by(|one, other| one.file() == other.file());
        let shown: Vec<&Diagnostic> = by_file
            .flat_map(|file| file.iter().take(SHOWN_PER_FILE).copied())
            .collect();
        let hidden = all.len() - shown.len() + more;
        (shown, hidden)
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut all = Self::default();
        all.push(diagnostic);
        all
    }
}

pub fn too_deep(source: &Rc<Source>, span: Span) -> Diagnostic {
    Diagnostic::error("this is past the nesting limit of 50,000")
        .at(source.place(span), "one level too many")
}
