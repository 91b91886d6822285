//! Whether output is coloured: the one decision behind results, errors, help and the prompt.

use std::env;
use std::io::IsTerminal;

use crate::settings::choice;

choice!(Colors { Auto = "auto", Always = "always", Never = "never" });

impl Colors {
    /// Lets the environment decide what the flag left open, by the conventions of `NO_COLOR` and
    /// `CLICOLOR`.
    pub fn or_from_environment(self) -> Self {
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
        let is = |name, value: &str| variable(name).is_some_and(|own| own == value);
        if self != Self::Auto {
            self
        } else if variable("NO_COLOR").is_some() {
            Self::Never
        } else if variable("CLICOLOR_FORCE").is_some() && !is("CLICOLOR_FORCE", "0") {
            Self::Always
        } else if is("CLICOLOR", "0") || is("TERM", "dumb") {
            Self::Never
        } else {
            Self::Auto
        }
    }

    pub(super) fn are_used_on(self, stream: &impl IsTerminal) -> bool {
        let shows_colors = stream.is_terminal() && enable_escape_codes();
        match self {
            Self::Auto => shows_colors,
            Self::Always => true,
            Self::Never => false,
        }
    }
}

/// The classic console prints escape codes raw until it is told otherwise. Says whether they work.
#[cfg(windows)]
pub(super) fn enable_escape_codes() -> bool {
    // A terminal that sets TERM, as Git Bash does, obeys them without being a console.
    nu_ansi_term::enable_ansi_support().is_ok() || env::var_os("TERM").is_some()
}

#[cfg(not(windows))]
pub(super) fn enable_escape_codes() -> bool {
    true
}
