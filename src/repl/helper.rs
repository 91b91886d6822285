//! What `rustyline` asks while a line is typed: completions, colours, and whether it is whole.

use std::borrow::Cow;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Editor, Result};

use crate::command::{Completion, Stretch, Vocabulary, is_unfinished};
use crate::render::{Tone, style_of};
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
        let pair = |offer: Completion| Pair {
            display: offer.display,
            replacement: offer.replacement,
        };
        Ok((
            at - start.len(),
            completions.into_iter().map(pair).collect(),
        ))
    }
}

fn painted(text: &str, tone: Tone) -> String {
    style_of(tone).paint(text).to_string()
}

fn painted_in(text: &str, stretches: Vec<Stretch>) -> String {
    let mut result = String::new();
    let mut done = 0;
    for (bytes, tone) in stretches {
        result += &text[done..bytes.start];
        done = bytes.end;
        result += &painted(&text[bytes], tone);
    }
    result + &text[done..]
}

/// Without colour, `rustyline` calls none of this.
impl Highlighter for Helper {
    fn highlight<'l>(&self, text: &'l str, _: usize) -> Cow<'l, str> {
        if text.len() > MOST_HIGHLIGHTED {
            return text.into();
        }
        painted_in(text, self.vocabulary.tones_of_entry(text)).into()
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
