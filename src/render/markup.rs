//! Text with meaning attached, and no decision yet on how it looks.

use unicode_width::UnicodeWidthStr;

use super::Figure;
use crate::syntax::{Ink, Mark, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    /// Text of the user's, in which no sign is replaced.
    Verbatim,
    /// A part of a term.
    Term(Role),
    Faint,
    Heading,
    Label,
    Success,
    Failure,
    Notice,
    Anticipated,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String, Tone),
    Open(Mark),
    Close(Mark),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line(pub Vec<Piece>);

#[derive(Clone, Debug)]
pub enum Block {
    Line(Line),
    /// Rows of cells, in aligned columns.
    Table(Vec<Vec<Line>>),
    Figure(Figure),
    /// One line for another program to read.
    Raw(String),
}

/// Joins anything that can become a [`Line`].
macro_rules! markup_line {
    ($($part:expr),* $(,)?) => {
        $crate::render::Line::default()$(.and($part))*
    };
}
pub(crate) use markup_line as line;

impl Tone {
    pub fn of(self, text: impl ToString) -> Line {
        Line(vec![Piece::Text(text.to_string(), self)])
    }
}

impl Line {
    pub fn push(&mut self, more: impl Into<Self>) {
        self.0.append(&mut more.into().0);
    }

    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self.push(more);
        self
    }

    pub fn joined(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .reduce(|all, part| all.and(separator).and(part))
            .unwrap_or_default()
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Text(text, _) => Some(text.as_str()),
            Piece::Open(_) | Piece::Close(_) => None,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.texts().all(str::is_empty)
    }

    pub fn width(&self) -> usize {
        self.texts().map(UnicodeWidthStr::width).sum()
    }

    pub fn plain(&self) -> String {
        self.texts().collect()
    }

    pub fn toned(mut self, tone: Tone) -> Self {
        for piece in &mut self.0 {
            if let Piece::Text(_, own) = piece {
                *own = tone;
            }
        }
        self
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        Tone::Plain.of(text)
    }
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self(vec![Piece::Text(text, Tone::Plain)])
    }
}

impl<T: Into<Line>> From<Option<T>> for Line {
    fn from(part: Option<T>) -> Self {
        part.map(Into::into).unwrap_or_default()
    }
}

impl<T: Into<Line>> From<T> for Block {
    fn from(line: T) -> Self {
        Self::Line(line.into())
    }
}

/// Collects printed text into a line, until it has `room` columns.
pub struct Pen {
    line: Line,
    room: usize,
    pub overflowed: bool,
}

impl Pen {
    pub fn new(room: usize) -> Self {
        Self {
            line: Line::default(),
            room,
            overflowed: false,
        }
    }

    pub fn finish(self) -> Line {
        self.line.and(self.overflowed.then(|| Tone::Faint.of("…")))
    }
}

impl Ink for Pen {
    fn put(&mut self, mut text: &str, role: Role) {
        if self.overflowed {
            return;
        }
        match self.room.checked_sub(text.width()) {
            Some(left) => self.room = left,
            None => {
                text = &text[..text
                    .char_indices()
                    .nth(self.room)
                    .map_or(text.len(), |(end, _)| end)];
                self.overflowed = true;
            }
        }
        // Punctuation runs on with a constructor, or a large value would take a piece for each symbol.
        let tone = Tone::Term(if role == Role::Punctuation {
            Role::Constructor
        } else {
            role
        });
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
