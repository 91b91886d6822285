//! From the printer to a line of markup.

use unicode_width::UnicodeWidthStr;

use super::markup::{Line, Piece, Tone};
use crate::print::{Ink, Mark, Role};

/// Collects printed text into a line, until it has `room` columns.
pub struct Pen {
    line: Line,
    room: usize,
    overflowed: bool,
}

impl Pen {
    pub fn new(room: usize) -> Self {
        Self {
            line: Line::default(),
            room,
            overflowed: false,
        }
    }

    pub fn finish(mut self) -> Line {
        if self.overflowed {
            self.line.push(Tone::Faint.of("…"));
        }
        self.line
    }

    /// Takes room for as much of the text as fits.
    fn fit<'a>(&mut self, text: &'a str) -> &'a str {
        if let Some(left) = self.room.checked_sub(text.width()) {
            self.room = left;
            return text;
        }
        self.overflowed = true;
        match text.char_indices().nth(self.room) {
            Some((end, _)) => &text[..end],
            None => text,
        }
    }
}

impl Ink for Pen {
    fn put(&mut self, text: &str, role: Role) {
        if self.overflowed {
            return;
        }
        let text = self.fit(text);
        // Punctuation runs on with a constructor, or a large value would take a piece a symbol.
        let tone = match role {
            Role::Punctuation => Tone::Term(Role::Constructor),
            _ => Tone::Term(role),
        };
        match self.line.0.last_mut() {
            Some(Piece::Text(last, own)) if *own == tone => last.push_str(text),
            _ => self.line.0.push(Piece::Text(text.to_owned(), tone)),
        }
    }

    fn open(&mut self, mark: Mark) {
        self.line.0.push(Piece::Open(mark));
    }

    fn close(&mut self, mark: Mark) {
        self.line.0.push(Piece::Close(mark));
    }

    fn is_full(&self) -> bool {
        self.overflowed
    }
}
