//! Output that is also kept as the rows of a screen, so that a lesson can draw it again.

use super::output::Output;
use crate::render::{Block, Surface, Theme};
use crate::source::Diagnostics;

/// One row, as it is sent to the terminal.
pub type Row = String;

pub fn rows_of(block: &Block, out: &dyn Output) -> Vec<Row> {
    let theme = out.theme();
    if let Block::Raw(row) = block {
        return vec![row.clone()];
    }
    let lines = theme.lines_within(block, out.width());
    lines.iter().map(|line| theme.written(line)).collect()
}

fn rows_of_report(diagnostics: &Diagnostics, out: &dyn Output) -> Vec<Row> {
    let text = out
        .theme()
        .diagnostics_within(diagnostics, Some(out.width()));
    text.lines().map(str::to_owned).collect()
}

/// What becomes of the output that there is no room for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overflow {
    /// It is kept for the next screen.
    Held,
    /// It is shown and paged as outside a lesson.
    Shown,
}

pub struct Recorder<'a> {
    out: &'a mut dyn Output,
    room: usize,
    overflow: Overflow,
    /// `None` once the screen has more on it than these.
    rows: Option<Vec<Row>>,
}

impl<'a> Recorder<'a> {
    pub fn new(out: &'a mut dyn Output, room: usize, overflow: Overflow) -> Self {
        Self {
            out,
            room,
            overflow,
            rows: Some(Vec::new()),
        }
    }

    /// Every row, unless some were shown outside the room.
    pub fn rows(self) -> Option<Vec<Row>> {
        self.rows
    }

    /// Says whether it has seen to the output. If not, that is to be shown as it came.
    fn take(&mut self, lay_out: impl FnOnce(&dyn Output) -> Vec<Row>) -> bool {
        let Some(rows) = &mut self.rows else {
            return false;
        };
        let before = rows.len();
        rows.extend(lay_out(self.out));
        match self.overflow {
            Overflow::Held => {
                let fitting = rows.iter().take(self.room).skip(before);
                self.out.show_all(fitting.cloned().map(Block::Raw));
            }
            Overflow::Shown if rows.len() > self.room => self.rows = None,
            Overflow::Shown => {}
        }
        self.overflow == Overflow::Held
    }

    /// An action writes and reads as it likes, so nothing can be held from then on.
    fn give_way(&mut self) {
        let held = self.rows.take().into_iter().flatten().skip(self.room);
        self.out.show_all(held.map(Block::Raw));
    }
}

impl Output for Recorder<'_> {
    fn block(&mut self, block: Block) {
        if matches!(block, Block::Written(_)) {
            self.give_way();
        }
        if !self.take(|out| rows_of(&block, out)) {
            self.out.block(block);
        }
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        if !self.take(|out| rows_of_report(diagnostics, out)) {
            self.out.report(diagnostics);
        }
    }

    fn progress(&mut self, news: Option<String>) {
        self.out.progress(news);
    }

    fn flush(&mut self) {
        self.give_way();
        self.out.flush();
    }

    fn is_declined(&self) -> bool {
        self.out.is_declined()
    }

    fn resume(&mut self) {
        self.out.resume();
    }

    fn surface(&self) -> Surface {
        self.out.surface()
    }

    fn width(&self) -> usize {
        self.out.width()
    }

    fn height(&self) -> Option<usize> {
        self.out.height()
    }

    fn clear(&mut self) {
        self.rows = None;
        self.out.clear();
    }

    fn theme(&self) -> Theme {
        self.out.theme()
    }

    fn is_screen(&self) -> bool {
        self.out.is_screen()
    }
}
