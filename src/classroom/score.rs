//! How a student has done in a quiz.

use crate::render::{Line, Tone};
use crate::spelling::count;

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub right: usize,
    pub missed: usize,
    pub wrong: usize,
    pub hints: usize,
}

impl Score {
    /// There is none until a step has been given or missed.
    pub fn line(self) -> Option<Line> {
        let asked = self.right + self.missed;
        if asked == 0 {
            return None;
        }
        Some(Tone::Heading.of(format!(
            "Score: {} of {}, with {} and {}.",
            self.right,
            count(asked, "step"),
            count(self.wrong, "wrong answer"),
            count(self.hints, "hint"),
        )))
    }
}
