//! The part of a source line that a diagnostic shows. `ariadne` would print a huge line whole.

use std::fmt;
use std::ops::Range;

use super::theme::harmless;
use crate::source::Place;

/// How many bytes of a long line are shown on each side of a place, and of the place itself.
const CONTEXT: usize = 70;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Snippet {
    file: String,
    pub line: usize,
    pub text: String,
    /// The characters of the line that come before `text`.
    pub skipped: usize,
}

impl Snippet {
    /// The snippet for a place, and the characters that the place takes in it.
    pub fn around(place: &Place) -> (Self, Range<usize>) {
        let text = &place.source.text;
        let mut span = place.span.range();
        let (line, line_start) = place.source.line_of(place.span.start);
        let line_end = match text[span.start..].find('\n') {
            Some(length) => span.start + length,
            None => text.len(),
        };
        span.end = span.end.min(line_end);

        let mut shown = line_start..line_end;
        if shown.len() > 3 * CONTEXT {
            let start = span.start.saturating_sub(CONTEXT).max(line_start);
            span.end = text.floor_char_boundary(span.end.min(span.start + CONTEXT));
            shown.start = text.floor_char_boundary(start);
            shown.end = text.floor_char_boundary(line_end.min(span.end + CONTEXT));
        }

        let characters = |bytes: Range<usize>| text[bytes].chars().count();
        let first = characters(shown.start..span.start);
        let length = characters(span).max(1);
        let snippet = Self {
            file: harmless(&place.source.name).into_owned(),
            line,
            skipped: characters(line_start..shown.start),
            // The space gives a place at the end of the line something to point at.
            text: format!("{} ", harmless(&text[shown])),
        };
        (snippet, first..first + length)
    }
}

impl fmt::Display for Snippet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}
