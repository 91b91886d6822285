//! Text with meaning attached, and no decision yet on how it looks.

use unicode_width::UnicodeWidthStr;

use crate::print::{Mark, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    /// Text of the user's, in which no sign is replaced.
    Verbatim,
    /// A part of a term.
    Term(Role),
    Faint,
    Heading,
    /// Where the cursor of a screen is.
    Selected,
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

    /// Empty parts are left out.
    pub fn joined(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut parts = parts.into_iter().filter(|part| !part.is_empty());
        let mut all = parts.next().unwrap_or_default();
        for part in parts {
            all.push(separator);
            all.push(part);
        }
        all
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
