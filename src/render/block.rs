//! The parts that a result is described in.

use super::figure::Figure;
use super::markup::Line;

#[derive(Clone, Debug)]
pub enum Block {
    Line(Line),
    /// Rows of cells, in aligned columns.
    Table(Vec<Vec<Line>>),
    Figure(Figure),
    /// One line for another program to read.
    Raw(String),
    /// What an action writes. It need not end a line.
    Written(String),
}

impl<T: Into<Line>> From<T> for Block {
    fn from(line: T) -> Self {
        Self::Line(line.into())
    }
}

/// Rows of two cells: the lines, with a title beside the first.
pub fn titled_rows(mut title: Line, lines: Vec<Line>) -> Vec<Vec<Line>> {
    let mut rows = Vec::new();
    for line in lines {
        rows.push(vec![std::mem::take(&mut title), line]);
    }
    rows
}
