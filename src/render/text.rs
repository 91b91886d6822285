//! Results and errors as text for a terminal.

use std::io;

use super::block::Block;
use super::markup::{Line, Tone};
use super::theme::Theme;
use super::{diagnostic, text_table, text_tree};
use crate::source::Diagnostics;

impl Theme {
    /// The spelled lines of a block.
    pub fn lines(&self, block: &Block) -> Vec<Line> {
        match block {
            Block::Raw(text) | Block::Written(text) => {
                vec![self.spelled_line(&Tone::Verbatim.of(text))]
            }
            Block::Line(line) => vec![self.spelled_line(line)],
            Block::Table(rows) => text_table::lines(rows, *self),
            Block::Figure(figure) => text_tree::lines(figure, *self),
        }
    }

    /// The same, none wider than `width`.
    pub fn lines_within(&self, block: &Block, width: usize) -> Vec<Line> {
        match block {
            Block::Table(rows) => text_table::lines_within(rows, *self, width),
            Block::Figure(figure) => text_tree::lines_within(figure, *self, width),
            _ => {
                let lines = self.lines(block);
                let paragraphs = lines.iter().flat_map(Line::paragraphs);
                paragraphs.flat_map(|own| own.hung(width)).collect()
            }
        }
    }

    /// A line spelled, and cut to a width if need be.
    pub fn fitted(&self, line: &Line, width: usize) -> Line {
        self.spelled_line(line).clipped(width, self.ellipsis())
    }

    pub fn ellipsis(&self) -> Line {
        self.spelled_line(&Tone::Faint.of("…"))
    }

    pub fn write(&self, block: &Block, out: &mut impl io::Write) -> io::Result<()> {
        match block {
            Block::Raw(text) => writeln!(out, "{text}"),
            Block::Written(text) => write!(out, "{text}"),
            _ => self
                .lines(block)
                .iter()
                .try_for_each(|line| writeln!(out, "{}", self.written(line))),
        }
    }

    pub fn diagnostics(&self, diagnostics: &Diagnostics) -> String {
        self.diagnostics_within(diagnostics, None)
    }

    /// The same for a screen, if its width is given.
    pub fn diagnostics_within(&self, diagnostics: &Diagnostics, width: Option<usize>) -> String {
        diagnostic::describe_all(diagnostics, *self, width)
    }
}
