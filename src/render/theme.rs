//! How a line looks at a terminal: its colours, and its signs in ASCII.

use std::borrow::Cow;

use nu_ansi_term::{Color, Style};

use super::markup::{Line, Piece, Tone};
use crate::print::{Mark, Role};
use crate::spelling::is_unprintable;

const ASCII_SIGNS: [(char, &str); 26] = [
    ('─', "-"),
    ('│', "|"),
    ('├', "|"),
    ('└', "`"),
    ('▶', ">"),
    ('▷', "-"),
    ('«', "<"),
    ('←', "<-"),
    ('↑', "up"),
    ('·', "."),
    ('‖', "||"),
    ('⇝', "~>"),
    ('Λ', "root"),
    ('…', "..."),
    ('✓', "ok"),
    ('✗', "x"),
    ('∘', "o"),
    ('↓', "@"),
    ('→', "->"),
    ('◀', "<-"),
    ('⟨', "<<"),
    ('⟩', ">>"),
    ('⟦', "[["),
    ('⟧', "]]"),
    ('⊥', "_|_"),
    ('↦', "|->"),
];

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub color: bool,
    pub ascii: bool,
}

/// Text with nothing in it that a terminal would obey.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |character: char| character != '\n' && is_unprintable(character);
    if !text.contains(is_harmful) {
        return text.into();
    }
    let replace = |character| match character {
        '\t' => ' ',
        _ if is_harmful(character) => '?',
        _ => character,
    };
    text.chars().map(replace).collect()
}

pub fn style_of(tone: Tone) -> Style {
    match tone {
        Tone::Plain | Tone::Verbatim | Tone::Term(Role::Constructor | Role::Punctuation) => {
            Style::new()
        }
        Tone::Term(Role::Variable) => Color::Cyan.normal(),
        Tone::Term(Role::Operation) | Tone::Heading => Style::new().bold(),
        Tone::Faint => Style::new().dimmed(),
        Tone::Selected => Style::new().reverse().bold(),
        Tone::Label => Color::Blue.normal(),
        Tone::Success => Color::Green.normal(),
        Tone::Failure => Color::Red.normal(),
        Tone::Notice => Color::Yellow.normal(),
        Tone::Anticipated => Color::Magenta.normal(),
    }
}

impl Theme {
    /// A browser has every colour and sign.
    pub const PAGE: Self = Self {
        color: true,
        ascii: false,
    };

    /// The product's own signs in ASCII, if that is asked for.
    pub fn signs<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let mut text = Cow::from(text);
        if self.ascii {
            for (sign, ascii) in ASCII_SIGNS {
                if text.contains(sign) {
                    text = text.replace(sign, ascii).into();
                }
            }
        }
        text
    }

    /// The very characters that are written for a line, still with their tones and marks.
    pub fn spelled_line(&self, line: &Line) -> Line {
        let bracket = |sign| Piece::Text(self.signs(sign).into(), Tone::Plain);
        let mut pieces = Vec::new();
        for piece in &line.0 {
            match piece {
                Piece::Open(mark) => {
                    pieces.extend(self.brackets(*mark).map(|(opening, _)| bracket(opening)));
                    pieces.push(piece.clone());
                }
                Piece::Close(mark) => {
                    pieces.push(piece.clone());
                    pieces.extend(self.brackets(*mark).map(|(_, closing)| bracket(closing)));
                }
                Piece::Text(text, tone) => {
                    pieces.push(Piece::Text(
                        harmless(&self.spelled(text, *tone)).into(),
                        *tone,
                    ));
                }
            }
        }
        Line(pieces)
    }

    /// A spelled line as it is sent to a terminal, a pipe or a file.
    pub fn written(&self, spelled: &Line) -> String {
        if self.color {
            self.on_screen(spelled)
        } else {
            spelled.plain()
        }
    }

    /// The same for a whole screen, which is known to underline even where it is to have no colour.
    pub fn on_screen(&self, spelled: &Line) -> String {
        let mut text = String::new();
        let mut marks = Vec::new();
        for piece in &spelled.0 {
            match piece {
                Piece::Open(mark) => marks.push(*mark),
                Piece::Close(_) => _ = marks.pop(),
                Piece::Text(own, tone) => text += &self.paint(own, *tone, &marks),
            }
        }
        text
    }

    fn brackets(&self, mark: Mark) -> Option<(&'static str, &'static str)> {
        match mark {
            Mark::Demanded if !self.color => Some(("⟨", "⟩")),
            Mark::Inductive => Some(("⟦", "⟧")),
            Mark::Demanded | Mark::Redex => None,
        }
    }

    /// A name is the user's, whatever signs it has. The printer's only sign is the `…` for what it
    /// left out, and in a name that sign would be quoted.
    fn spelled<'a>(&self, text: &'a str, tone: Tone) -> Cow<'a, str> {
        match tone {
            Tone::Term(_) if self.ascii && !text.contains('\'') => text.replace('…', "...").into(),
            Tone::Term(_) | Tone::Verbatim => text.into(),
            _ => self.signs(text),
        }
    }

    fn paint<'a>(&self, text: &'a str, tone: Tone, marks: &[Mark]) -> Cow<'a, str> {
        let mut style = style_of(tone);
        for mark in marks {
            style = match mark {
                Mark::Redex => style.underline(),
                Mark::Demanded => style.fg(Color::Yellow),
                Mark::Inductive => style.bold(),
            };
        }
        if !self.color {
            style.foreground = None;
        }
        if style.is_plain() || text.is_empty() {
            text.into()
        } else {
            style.paint(text).to_string().into()
        }
    }
}
