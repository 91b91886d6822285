//! Why an action was not carried out.

use super::exit::Exit;
use crate::limits::Stop;
use crate::settings::Settings;
use crate::source::{Diagnostic, Diagnostics};

/// How the message for a panic starts.
pub const DEFECT: &str = "a defect in narrows stopped this";

#[derive(Debug)]
pub struct Failure {
    pub diagnostics: Diagnostics,
    pub exit: Exit,
}

/// The limit behind a stop, by name.
pub fn stop_words(stop: Stop, settings: &Settings) -> String {
    match stop {
        Stop::Interrupted => "interrupted".to_owned(),
        Stop::Timeout => {
            let seconds = settings.timeout.unwrap_or_default().as_secs_f64();
            format!("stopped by the timeout of {seconds} s")
        }
        Stop::Memory => format!("stopped by the memory limit of {} MiB", settings.memory),
        Stop::Refused => "stopped because the system gives no more memory".to_owned(),
        Stop::Stack => "stopped because a term is too deep for the browser's stack".to_owned(),
    }
}

impl Failure {
    pub fn with_help(message: impl Into<String>, help: impl Into<String>) -> Self {
        Diagnostic::error(message).help(help).into()
    }

    pub fn with_exit(exit: Exit, cause: impl Into<Self>) -> Self {
        Self {
            exit,
            ..cause.into()
        }
    }

    pub fn stopped(stop: Stop, settings: &Settings) -> Self {
        Self::with_exit(Exit::Limit, stop_words(stop, settings))
    }

    /// The first error, without its place.
    pub fn message(&self) -> String {
        let (shown, _) = self.diagnostics.shown();
        match shown.first() {
            Some(first) => first.message.clone(),
            None => String::new(),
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
