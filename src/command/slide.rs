//! One screen of a lesson: the explanation stays at the top, and the commands and their output pass under it.

use super::output::Output;
use super::recorder::Row;
use crate::classroom::Passage;
use crate::render::{Block, Line, Tone, line};

/// The line that says what Enter does, and the prompt.
const ROWS_BELOW: usize = 2;
/// With fewer rows for the commands, the explanation is not kept in sight.
const LEAST_ROOM: usize = 4;
/// A command, and the start of its output.
const ROWS_OF_COMMAND: usize = 2;

/// The lesson's own words, set off from the results. Prose that is too wide is broken anew.
pub fn said(passages: &[Passage], width: usize, out: &dyn Output) -> Vec<Line> {
    let theme = out.theme();
    let margin = Tone::Label.of(if theme.ascii { "| " } else { "┃ " });
    let width = width.saturating_sub(margin.width()).max(1);
    let spelled = |passage: &Passage| match passage {
        Passage::Heading(title) => theme.spelled_line(&Tone::Heading.of(title)),
        Passage::Prose(text) => theme.spelled_line(&text.as_str().into()),
    };
    let mut said = Vec::new();
    for run in
        passages.chunk_by(|one, next| matches!((one, next), (Passage::Prose(_), Passage::Prose(_))))
    {
        let mut lines: Vec<Line> = run.iter().map(spelled).collect();
        if lines.iter().any(|line| line.width() > width) {
            lines = Line::joined(lines, " ").wrapped(width, 0);
        }
        said.extend(lines.into_iter().map(|words| line![margin.clone(), words]));
    }
    said
}

/// How a screen is divided.
pub struct Frame {
    /// Empty if the explanation is too long to stay.
    top: Vec<Row>,
    /// The rows under it.
    pub room: usize,
    width: usize,
}

impl Frame {
    /// There is none unless the output is a screen of some height.
    pub fn new(explanation: &[Passage], out: &dyn Output) -> Option<Self> {
        let most = out.height()?.checked_sub(ROWS_BELOW)?;
        let tallest = most.checked_sub(LEAST_ROOM)?;
        let lines = said(explanation, out.width(), out);
        let mut top: Vec<Row> = lines.iter().map(|line| out.theme().written(line)).collect();
        if top.len() > tallest {
            top.clear();
        }
        let room = most - top.len();
        Some(Self {
            top,
            room,
            width: out.width(),
        })
    }

    pub fn has_explanation(&self) -> bool {
        !self.top.is_empty()
    }
}

/// Output of the lesson's, which may take several screens.
pub struct Exhibit {
    pub rows: Vec<Row>,
    /// Whether its first row is the command, which then heads each of those screens.
    pub is_of_command: bool,
}

#[derive(Default)]
pub struct Slide {
    /// What is under the explanation.
    rows: Vec<Row>,
    /// Of the screen that those rows were made for.
    width: usize,
    /// An exhibit that was cut, and how many of its rows were shown.
    rest: Option<(Exhibit, usize)>,
}

impl Slide {
    pub fn has_rest(&self) -> bool {
        self.rest.is_some()
    }

    /// The rows that have not been shown.
    pub fn take_rest(&mut self) -> Option<Vec<Row>> {
        let (mut exhibit, shown) = self.rest.take()?;
        Some(exhibit.rows.split_off(shown))
    }

    pub fn free_rows(&self, frame: &Frame) -> usize {
        frame.room.saturating_sub(self.rows.len())
    }

    pub fn has_room_for_command(&self, frame: &Frame) -> bool {
        self.free_rows(frame) >= ROWS_OF_COMMAND
    }

    /// Takes what fits, and keeps the rest for the next screen.
    pub fn add(&mut self, exhibit: Exhibit, frame: &Frame) {
        let shown = exhibit.rows.len().min(self.free_rows(frame));
        self.rows.extend_from_slice(&exhibit.rows[..shown]);
        if shown < exhibit.rows.len() {
            self.rest = Some((exhibit, shown));
        }
    }

    /// Takes all the rows, and lets the oldest go.
    pub fn scroll(&mut self, rows: Vec<Row>, frame: &Frame) {
        // The terminal would break the old rows, and so push the explanation off the screen.
        if frame.width < self.width {
            self.rows.clear();
        }
        self.width = frame.width;
        self.rows.extend(rows);
        self.rows
            .drain(..self.rows.len().saturating_sub(frame.room));
    }

    /// Starts the next screen. What was cut is there whole if it fits, and else goes on from the cut.
    pub fn turn(&mut self, frame: &Frame) {
        self.rows.clear();
        self.width = frame.width;
        if let Some((mut exhibit, shown)) = self.rest.take() {
            if exhibit.rows.len() > frame.room {
                let kept = usize::from(exhibit.is_of_command).min(shown);
                exhibit.rows.drain(kept..shown);
            }
            self.add(exhibit, frame);
        }
    }

    pub fn draw(&self, frame: &Frame, out: &mut dyn Output) {
        out.clear();
        out.show_all(frame.top.iter().chain(&self.rows).cloned().map(Block::Raw));
    }
}
