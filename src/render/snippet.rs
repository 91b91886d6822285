//! The part of a source line that a diagnostic shows. `ariadne` would print a huge line whole.

use std::fmt;
use std::ops::Range;

use super::markup::{Line, Tone};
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

    /// At most `room` columns of the text around these characters, and the columns that they take there.
    pub fn excerpt(
        &self,
        characters: Range<usize>,
        room: usize,
        ellipsis: &Line,
    ) -> (Line, Range<usize>) {
        let column = |index| Line::from(String::from_iter(self.text.chars().take(index))).width();
        let (start, end) = (column(characters.start), column(characters.end));
        let whole = Tone::Verbatim.of(self.text.trim_end());
        // What leads up to the place gets a third of the room, or what the rest leaves.
        let hidden = start
            .saturating_sub(room / 3)
            .min((whole.width() + 1).saturating_sub(room));
        let shown = match hidden {
            0 => whole,
            _ => ellipsis
                .clone()
                .and(whole.window(hidden + ellipsis.width(), usize::MAX)),
        };
        let columns = start - hidden..(end - hidden).min(room);
        (shown.clipped(room, ellipsis.clone()), columns)
    }
}

impl fmt::Display for Snippet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}
