//! Where results go, and how a command fails.

use super::Exit;
use crate::limits::Stop;
use crate::render::{Block, Picture};
use crate::settings::{Settings, choice};
use crate::syntax::{Diagnostic, Diagnostics};

choice!(Format { Text = "text", Json = "json", Dot = "dot", Svg = "svg", Tikz = "tikz", Html = "html" });

impl Format {
    pub fn picture(self) -> Option<Picture> {
        match self {
            Self::Text | Self::Json => None,
            Self::Dot => Some(Picture::Dot),
            Self::Svg => Some(Picture::Svg),
            Self::Tikz => Some(Picture::Tikz),
            Self::Html => Some(Picture::Html),
        }
    }
}

pub trait Output {
    fn block(&mut self, block: Block);

    /// Errors and warnings.
    fn report(&mut self, diagnostics: &Diagnostics);

    /// A long piece of work says how it is doing, many times a second; `None` once it is over.
    fn progress(&mut self, _: Option<String>) {}

    fn width(&self) -> usize;

    fn is_ascii(&self) -> bool;
}

impl dyn Output + '_ {
    pub fn show(&mut self, block: impl Into<Block>) {
        self.block(block.into());
    }

    pub fn show_all<T: Into<Block>>(&mut self, blocks: impl IntoIterator<Item = T>) {
        blocks.into_iter().for_each(|block| self.show(block));
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.report(
            &Diagnostic {
                severity: crate::syntax::Severity::Warning,
                ..warning
            }
            .into(),
        );
    }
}

#[derive(Debug)]
pub struct Failure {
    pub diagnostics: Diagnostics,
    pub exit: Exit,
}

/// The limit behind a stop, by name.
pub fn stop_words(stop: Stop, settings: &Settings) -> String {
    match stop {
        Stop::Interrupted => "interrupted".to_owned(),
        Stop::Timeout => format!(
            "stopped by the timeout of {} s",
            settings.timeout.unwrap_or_default().as_secs_f64()
        ),
        Stop::Memory => format!("stopped by the memory limit of {} MiB", settings.memory),
        Stop::Refused => "stopped because the system gives no more memory".to_owned(),
    }
}

impl Failure {
    pub fn with_help(message: impl Into<String>, help: impl Into<String>) -> Self {
        Diagnostic::error(message).help(help).into()
    }

    /// The first error, without its place.
    pub fn message(&self) -> String {
        self.diagnostics
            .shown()
            .0
            .first()
            .map(|first| first.message.clone())
            .unwrap_or_default()
    }

    pub fn stopped(stop: Stop, settings: &Settings) -> Self {
        Self {
            exit: Exit::Limit,
            ..stop_words(stop, settings).into()
        }
    }
}

impl From<Diagnostics> for Failure {
    fn from(diagnostics: Diagnostics) -> Self {
        Self {
            diagnostics,
            exit: Exit::BadInput,
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Diagnostics::from(diagnostic).into()
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Diagnostic::error(message).into()
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Diagnostic::error(message).into()
    }
}
