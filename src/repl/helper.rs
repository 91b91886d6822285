//! What `rustyline` asks while a line is typed: completions, colours, and whether it is whole.

use std::borrow::Cow;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Editor, Result};

use super::completion::Vocabulary;
use super::highlight::{self, painted};
use crate::command::is_unfinished;

use crate::render::Tone;
use crate::session::Session;

/// A longer input is not coloured: that is done again at each key.
const MOST_HIGHLIGHTED: usize = 10_000;

pub type LineEditor = Editor<Helper, FileHistory>;

pub struct Helper {
    vocabulary: Vocabulary,
}

impl Helper {
    pub fn new(session: &Session) -> Self {
        let vocabulary = Vocabulary::of(session.theory());
        Self { vocabulary }
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, text: &str, at: usize, _: &Context<'_>) -> Result<(usize, Vec<Pair>)> {
        let line = text[..at].rsplit('\n').next().unwrap_or_default();
        let (start, completions) = self.vocabulary.complete(line);
        Ok((at - start.len(), completions))
    }
}

/// Without colour, `rustyline` calls none of this.
impl Highlighter for Helper {
    fn highlight<'l>(&self, text: &'l str, _: usize) -> Cow<'l, str> {
        if text.len() > MOST_HIGHLIGHTED {
            return text.into();
        }
        highlight::entry(text, &self.vocabulary).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        painted(prompt, Tone::Success).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        painted(hint, Tone::Faint).into()
    }

    fn highlight_char(&self, text: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor && text.len() <= MOST_HIGHLIGHTED
    }
}

/// Shown on an empty continuation line, so that a forgotten bracket does not look like a hang.
pub struct Unfinished;

impl Hint for Unfinished {
    fn display(&self) -> &str {
        "  (unfinished: go on, or press Enter)"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Unfinished;

    fn hint(&self, text: &str, at: usize, _: &Context<'_>) -> Option<Unfinished> {
        let before_empty_line = text.strip_suffix('\n')?;
        if at == text.len() && is_unfinished(before_empty_line, self.vocabulary.language) {
            Some(Unfinished)
        } else {
            None
        }
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        if is_unfinished(context.input(), self.vocabulary.language) {
            Ok(ValidationResult::Incomplete)
        } else {
            Ok(ValidationResult::Valid(None))
        }
    }
}

impl rustyline::Helper for Helper {}
