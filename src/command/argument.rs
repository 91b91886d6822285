//! What follows a command's name.

use std::path::PathBuf;

use crate::host;
use crate::source::normalize;

/// What a command's argument is, for completion and for reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    None,
    Number,
    Term,
    Operation,
    Path,
    Address,
    Strategy,
    Setting,
    Module,
    Example,
    Topic,
    Transformation,
}

impl Argument {
    /// The text as a command gets it. Where `%` may belong to the argument, it starts no comment.
    pub(super) fn tidy(self, typed: &str) -> String {
        let text = match self {
            Self::Path | Self::Address => typed.to_owned(),
            Self::Term | Self::Operation | Self::Module => normalize(typed),
            _ => normalize(typed.split('%').next().unwrap_or_default()),
        };
        text.trim().to_owned()
    }
}

/// The name and the argument, if the text is a command.
pub fn command_of(text: &str) -> Option<(&str, &str)> {
    let rest = text.trim_start().strip_prefix(':')?;
    // `:=` continues a rule.
    if rest.starts_with('=') {
        return None;
    }
    Some(rest.split_once(char::is_whitespace).unwrap_or((rest, "")))
}

/// A file name as typed: perhaps in quotes, with escaped spaces, or under `~`.
pub fn path_of(argument: &str) -> PathBuf {
    let inside = |quote: char| argument.strip_prefix(quote)?.strip_suffix(quote);
    match inside('"').or_else(|| inside('\'')) {
        Some(name) => host::expand_home(name),
        None if cfg!(unix) => host::expand_home(&argument.replace("\\ ", " ")),
        None => host::expand_home(argument),
    }
}
