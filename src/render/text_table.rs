//! A table as text, in aligned columns.

use super::markup::Line;
use super::theme::Theme;

/// A longer cell does not widen its column.
const WIDEST_CELL: usize = 48;
const GAP: usize = 2;

pub fn lines(rows: &[Vec<Line>], theme: Theme) -> Vec<Line> {
    let spelled = |row: &Vec<Line>| row.iter().map(|cell| theme.spelled_line(cell)).collect();
    let rows: Vec<Vec<Line>> = rows.iter().map(spelled).collect();
    let widths = column_widths(&rows);
    let joined = |mut row: Vec<Line>| {
        while row.pop_if(|last| last.is_empty()).is_some() {}
        let last = row.pop();
        let mut line = Line::default();
        for (cell, &width) in row
            .into_iter()
            .zip(&widths)
            .filter(|(_, width)| **width > 0)
        {
            line.push(cell.padded(width).and(" ".repeat(GAP)));
        }
        line.and(last)
    };
    rows.into_iter().map(joined).collect()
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
