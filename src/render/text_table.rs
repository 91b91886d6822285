//! A table as text, in aligned columns.

use std::iter;

use super::markup::Line;
use super::theme::Theme;

/// A longer cell does not widen its column.
const WIDEST_CELL: usize = 48;
const GAP: usize = 2;
/// The last cell of a row is wrapped in its column only if that has this many columns.
const NARROWEST_WRAPPED: usize = 28;

pub fn lines(rows: &[Vec<Line>], theme: Theme) -> Vec<Line> {
    let rows = spelled(rows, theme);
    let widths = column_widths(&rows);
    let joined = |row: &Vec<Line>| {
        let (start, last) = aligned(row, &widths);
        start.and(last)
    };
    rows.iter().map(joined).collect()
}

/// A row that is too wide goes on under its last cell. Without room for that it is broken like any
/// line, and if even its other cells are too wide, they leave their columns.
pub fn lines_within(rows: &[Vec<Line>], theme: Theme, width: usize) -> Vec<Line> {
    let rows = spelled(rows, theme);
    let widths = column_widths(&rows);
    let fitted = |row: &Vec<Line>| {
        let (start, last) = aligned(row, &widths);
        let column = start.width();
        if column > 0 && column + last.width().min(NARROWEST_WRAPPED) <= width {
            let cell = last.wrapped(width - column, 0);
            let margins = iter::once(start).chain(iter::repeat(" ".repeat(column).into()));
            margins
                .zip(cell)
                .map(|(margin, own)| margin.and(own))
                .collect()
        } else if column <= width + GAP {
            start.and(last).hung(width)
        } else {
            Line::joined(row.iter().cloned(), &" ".repeat(GAP)).hung(width)
        }
    };
    rows.iter().flat_map(fitted).collect()
}

fn spelled(rows: &[Vec<Line>], theme: Theme) -> Vec<Vec<Line>> {
    let spelled = |row: &Vec<Line>| row.iter().map(|cell| theme.spelled_line(cell)).collect();
    rows.iter().map(spelled).collect()
}

/// All before the last cell that is not empty, and that cell.
fn aligned(row: &[Line], widths: &[usize]) -> (Line, Line) {
    let Some(last) = row.iter().rposition(|cell| !cell.is_empty()) else {
        return Default::default();
    };
    let mut start = Line::default();
    for (cell, &width) in row[..last].iter().zip(widths) {
        if width > 0 {
            start.push(cell.clone().padded(width).and(" ".repeat(GAP)));
        }
    }
    (start, row[last].clone())
}

/// The last cell of a row has nothing to keep apart from, so it does not count.
fn column_widths(rows: &[Vec<Line>]) -> Vec<usize> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; columns];
    for (_, cells) in rows.iter().filter_map(|row| row.split_last()) {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.width().min(WIDEST_CELL).max(*width);
        }
    }
    widths
}
