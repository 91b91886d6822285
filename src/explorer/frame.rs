//! Where each part stands on the screen: the titles, the trees, the pane and the last line.

use crate::render::{Line, Theme, Tone, line};

/// The pane has a line for each detail, and one to spare.
const LEAST_PANE: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Size {
    /// The rows between the title and the last line.
    pub(super) fn body(self) -> usize {
        self.height.saturating_sub(2).max(1)
    }

    pub(super) fn pane(self) -> usize {
        (self.height / 4).max(LEAST_PANE).min((self.body() - 1) / 2)
    }

    /// The rows of a tree. A rule parts them from the pane.
    pub(super) fn trees(self) -> usize {
        (self.body() - self.pane() - 1).max(1)
    }

    /// The columns of each of so many trees. A bar stands between two.
    pub(super) fn column(self, sides: usize) -> usize {
        (self.width + 1).saturating_sub(sides) / sides
    }
}

/// The columns side by side, in so many lines.
pub fn beside(columns: &[Vec<Line>], width: usize, height: usize, theme: Theme) -> Vec<Line> {
    let bar = theme.spelled_line(&Tone::Faint.of("│"));
    let row = |index: usize| {
        let mut cells = columns
            .iter()
            .map(|column| column.get(index).cloned().unwrap_or_default());
        let first = cells.next().unwrap_or_default();
        cells.fold(first, |left, right| {
            line![left.padded(width), bar.clone(), right]
        })
    };
    (0..height).map(row).collect()
}

/// A rule across the screen, with words in it.
pub fn rule(words: Line, width: usize, theme: Theme) -> Line {
    let whole = line![
        Tone::Faint.of("── "),
        words,
        Tone::Faint.of(format!(" {}", "─".repeat(width)))
    ];
    theme.spelled_line(&whole).window(0, width)
}
