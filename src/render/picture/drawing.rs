//! Text, frames and lines at their places. All lengths are in widths of a character.

use unicode_width::UnicodeWidthStr;

use crate::print::Mark;
use crate::render::markup::{Line, Piece, Tone};

/// From one baseline to the next.
pub const LINE: f64 = 2.3;
/// How far down in its line the baseline is.
const BASELINE_SHARE: f64 = 0.7;
/// From the baseline to a redex's underline, and from there to that of each redex inside it.
const UNDERLINE_DROP: f64 = 0.45;
const UNDERLINE_STEP: f64 = 0.22;
/// More would run into the next line.
const MOST_NESTED_UNDERLINES: usize = 3;
/// The frame of an inductive position, from its text and baseline.
const FRAME_SIDE: f64 = 0.1;
const FRAME_ABOVE: f64 = 1.6;
const FRAME_BELOW: f64 = 0.55;

pub type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Thin,
    Thick,
    Dashed,
    Dotted,
}

#[derive(Clone)]
pub enum Item {
    /// From the left end of its baseline.
    Text(Point, Line),
    Frame([Point; 2], Stroke, Tone),
    Path {
        points: Vec<Point>,
        has_arrow: bool,
        tone: Tone,
    },
}

/// What appears at once: a node with the edge that leads to it, or a caption.
#[derive(Clone, Default)]
pub struct Part {
    /// How many nodes of its tree the search comes to before it.
    pub turn: usize,
    pub items: Vec<Item>,
}

/// Its top left corner is at the origin, and `y` grows downwards.
#[derive(Default)]
pub struct Drawing {
    pub size: Point,
    pub parts: Vec<Part>,
}

pub fn text_size(lines: &[Line]) -> Point {
    let columns = lines.iter().map(Line::width).max().unwrap_or(0);
    [columns as f64, lines.len() as f64 * LINE]
}

impl Item {
    fn points_mut(&mut self) -> &mut [Point] {
        match self {
            Self::Text(at, _) => std::slice::from_mut(at),
            Self::Frame(corners, ..) => corners,
            Self::Path { points, .. } => points,
        }
    }
}

impl Drawing {
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.parts.iter().flat_map(|part| &part.items)
    }

    /// Adds another, with its top left corner at this point.
    pub fn insert(&mut self, mut other: Self, [left, top]: Point) {
        let items = other.parts.iter_mut().flat_map(|part| &mut part.items);
        for [x, y] in items.flat_map(Item::points_mut) {
            *x += left;
            *y += top;
        }
        self.parts.append(&mut other.parts);
    }
}

impl Part {
    /// A line of text, with its redexes underlined and its inductive position boxed.
    fn text(&mut self, [left, baseline]: Point, line: &Line) {
        let mut column = left;
        let mut open_marks = Vec::new();
        for piece in &line.0 {
            match piece {
                Piece::Text(text, _) => column += text.width() as f64,
                Piece::Open(_) => open_marks.push(column),
                Piece::Close(mark) => {
                    let start = open_marks.pop().unwrap_or(left);
                    self.items.push(match mark {
                        Mark::Redex => underline(start, column, baseline, open_marks.len()),
                        _ => frame(start, column, baseline),
                    });
                }
            }
        }
        self.items.push(Item::Text([left, baseline], line.clone()));
    }

    pub fn flush_left(&mut self, [left, top]: Point, lines: &[Line]) {
        for (row, line) in lines.iter().enumerate() {
            self.text([left, top + (row as f64 + BASELINE_SHARE) * LINE], line);
        }
    }

    pub fn centered(&mut self, [x, y]: Point, lines: &[Line]) {
        let [_, height] = text_size(lines);
        let top = y - height / 2.0;
        for (row, line) in lines.iter().enumerate() {
            let left = x - line.width() as f64 / 2.0;
            let baseline = top + (row as f64 + BASELINE_SHARE) * LINE;
            self.text([left, baseline], line);
        }
    }
}

fn underline(start: f64, end: f64, baseline: f64, nesting: usize) -> Item {
    let nesting = nesting.min(MOST_NESTED_UNDERLINES) as f64;
    let y = baseline + UNDERLINE_DROP + UNDERLINE_STEP * nesting;
    Item::Path {
        points: vec![[start, y], [end, y]],
        has_arrow: false,
        tone: Tone::Plain,
    }
}

fn frame(start: f64, end: f64, baseline: f64) -> Item {
    let top_left = [start - FRAME_SIDE, baseline - FRAME_ABOVE];
    let bottom_right = [end + FRAME_SIDE, baseline + FRAME_BELOW];
    Item::Frame([top_left, bottom_right], Stroke::Thin, Tone::Plain)
}
