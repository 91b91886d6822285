//! How a student has done in a quiz.

use crate::render::{Line, Tone};
use crate::settings::Language;
use crate::spelling::count;

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub right: usize,
    /// Given rightly, but after a command had shown them.
    pub shown: usize,
    pub missed: usize,
    pub wrong: usize,
    pub hints: usize,
}

impl Score {
    /// The steps that were given or missed.
    pub fn asked(self) -> usize {
        self.right + self.shown + self.missed
    }

    pub fn line(self, total: usize, language: Language) -> Line {
        let Self {
            right,
            shown,
            wrong,
            hints,
            ..
        } = self;
        let mut words = language.pick(
            format!(
                "Score: {right} of {}, with {} and {}.",
                count(total, "step"),
                count(wrong, "wrong answer"),
                count(hints, "hint"),
            ),
            format!(
                "Puntuación: {right} de {}, con {} y {}.",
                in_spanish(total, "paso"),
                in_spanish(wrong, "fallo"),
                in_spanish(hints, "pista"),
            ),
        );
        if shown > 0 {
            words += &language.pick(
                format!(" {shown} more came after help."),
                format!(" Con ayuda, {shown} más."),
            );
        }
        Tone::Heading.of(words)
    }
}

/// For a noun that ends in a vowel.
pub fn in_spanish(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{plural}")
}
