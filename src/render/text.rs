//! Results and errors as text for a terminal.

use std::io;

use super::block::Block;
use super::theme::Theme;
use super::{diagnostic, text_table, text_tree};
use crate::source::Diagnostics;

impl Theme {
    pub fn write(&self, block: &Block, out: &mut impl io::Write) -> io::Result<()> {
        match block {
            Block::Raw(text) => writeln!(out, "{text}"),
            Block::Written(text) => write!(out, "{text}"),
            Block::Line(line) => writeln!(out, "{}", self.line(line)),
            Block::Table(rows) => text_table::write(rows, *self, out),
            Block::Figure(figure) => text_tree::write(figure, *self, out),
        }
    }

    pub fn diagnostics(&self, diagnostics: &Diagnostics) -> String {
        diagnostic::describe_all(diagnostics, *self)
    }
}
