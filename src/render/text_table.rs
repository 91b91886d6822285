//! A table as text, in aligned columns.

use std::io;

use super::markup::Line;
use super::theme::Theme;

/// A longer cell does not widen its column.
const WIDEST_CELL: usize = 48;
const GAP: usize = 2;

pub fn write(rows: &[Vec<Line>], theme: Theme, out: &mut impl io::Write) -> io::Result<()> {
    let widths = column_widths(rows, theme);
    for row in rows {
        let mut text = String::new();
        for (cell, &width) in row.iter().zip(&widths) {
            text += &theme.line(cell);
            if width > 0 {
                text += &" ".repeat(width.saturating_sub(theme.width(cell)) + GAP);
            }
        }
        writeln!(out, "{}", text.trim_end())?;
    }
    Ok(())
}

/// The last cell of a row has nothing to keep apart from, so it does not count.
fn column_widths(rows: &[Vec<Line>], theme: Theme) -> Vec<usize> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; columns];
    for (_, cells) in rows.iter().filter_map(|row| row.split_last()) {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = theme.width(cell).min(WIDEST_CELL).max(*width);
        }
    }
    widths
}
