//! The lines above the prompt. They are sent as they come, so a long search shows its answers.

use super::protocol::News;
use crate::command::Output;
use crate::host;
use crate::render::{Block, Line, Surface, Theme, Tone, harmless, runs};
use crate::source::Diagnostics;

/// Of one result. The page must lay all of it out, and would freeze under one without end.
const MOST_LINES: usize = 2000;
const MOST_COLUMNS: usize = 200_000;

pub struct Transcript {
    tell: fn(&str),
    width: usize,
    lines: usize,
    columns: usize,
}

impl Transcript {
    pub fn new(tell: fn(&str), width: usize) -> Self {
        Self {
            tell,
            width,
            lines: 0,
            columns: 0,
        }
    }

    fn send(&self, news: &News) {
        (self.tell)(&serde_json::to_string(news).expect("plain data serializes"));
    }

    /// Counts what has been sent, and says so if no more will be.
    fn spend(&mut self, lines: usize, columns: usize) {
        self.lines += lines;
        self.columns += columns;
        if self.is_declined() {
            let words = "… That is as much of one result as this page shows.";
            self.send(&News::Line(runs(&Tone::Notice.of(words))));
        }
    }

    fn send_lines(&mut self, lines: Vec<Line>, as_news: fn(&Line) -> News<'static>) {
        for line in lines {
            if self.is_declined() {
                return;
            }
            let columns = line.width();
            self.send(&as_news(&Theme::PAGE.fitted(&line, MOST_COLUMNS)));
            self.spend(1, columns);
        }
    }

    fn send_written(&mut self, text: &str) {
        if !self.is_declined() {
            let start = &text[..text.floor_char_boundary(MOST_COLUMNS)];
            self.send(&News::Written(&harmless(start)));
            self.spend(start.matches('\n').count(), start.len());
        }
        if self.is_declined() {
            host::set_interrupted(true);
        }
    }
}

impl Output for Transcript {
    fn block(&mut self, block: Block) {
        let theme = self.theme();
        match &block {
            Block::Written(text) => self.send_written(text),
            // The browser breaks these, and does so again when its window changes.
            Block::Line(_) | Block::Raw(_) => {
                self.send_lines(theme.lines(&block), |line| News::Line(runs(line)));
            }
            Block::Table(_) | Block::Figure(_) => {
                let rows = theme.lines_within(&block, self.width);
                self.send_lines(rows, |row| News::Row(runs(row)));
            }
        }
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        let without_escapes = Theme {
            color: false,
            ..Theme::PAGE
        };
        let text = without_escapes.diagnostics_within(diagnostics, Some(self.width));
        let toned = |row: &str| match row.split_once(':') {
            Some((word @ "error", rest)) => Tone::Failure.of(word).and(format!(":{rest}")),
            Some((word @ "warning", rest)) => Tone::Notice.of(word).and(format!(":{rest}")),
            _ => Tone::Verbatim.of(row),
        };
        self.resume();
        self.send_lines(text.lines().map(toned).collect(), |row| {
            News::Row(runs(row))
        });
    }

    fn progress(&mut self, news: Option<String>) {
        self.send(&News::Progress(news));
    }

    fn is_declined(&self) -> bool {
        self.lines >= MOST_LINES || self.columns >= MOST_COLUMNS
    }

    fn resume(&mut self) {
        (self.lines, self.columns) = (0, 0);
    }

    fn surface(&self) -> Surface {
        Surface::Screen
    }

    fn width(&self) -> usize {
        self.width
    }

    fn clear(&mut self) {
        self.send(&News::Clear(()));
    }

    fn theme(&self) -> Theme {
        Theme::PAGE
    }

    fn is_screen(&self) -> bool {
        true
    }
}
