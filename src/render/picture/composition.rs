//! The panels of an exhibit side by side, in the arrangement that suits the room.

use super::drawing::{Drawing, LINE, Part, Point};
use super::exhibit::Panel;
use super::layout::Arrangement;
use crate::render::markup::{Line, Tone};
use crate::settings::SearchOrder;

/// All lengths are in widths of a character.
const MARGIN: f64 = 1.0;
const BETWEEN_PANELS: Point = [4.0, LINE];
/// Where no size is given.
const MOST_ABREAST: usize = 3;
/// An arrangement gives way to a later one only if its text has less than this share of the other's size.
const TOLERATED_SHARE: f64 = 0.8;

/// What a picture must fit.
#[derive(Clone, Copy)]
pub struct Room {
    /// In characters of the format's usual size.
    pub size: Point,
    /// Below this the text cannot be read.
    pub least_zoom: f64,
    pub most_zoom: f64,
}

/// A whole picture, in no format yet.
pub struct Composition {
    pub drawing: Drawing,
    /// How much larger than usual it is to be shown.
    pub zoom: f64,
}

impl Composition {
    /// At the usual size, however large that makes it.
    pub fn free(panels: &[Panel], order: SearchOrder) -> Self {
        let narrowest = |panel: &Panel| {
            let drawing = Arrangement::suiting(&panel.figure).lay_out(&panel.figure, order);
            annotated(drawing, panel, panels)
        };
        let drawings: Vec<Drawing> = panels.iter().map(narrowest).collect();
        Self {
            drawing: Grid::of(&drawings, MOST_ABREAST).filled(drawings),
            zoom: 1.0,
        }
    }

    /// It fills the room exactly, with the figures in the middle.
    pub fn fitted(panels: &[Panel], order: SearchOrder, room: Room) -> Self {
        let candidates = Arrangement::ALL.map(|each| Self::arranged(panels, each, order, room));
        let best = candidates.iter().map(|each| each.zoom).fold(0.0, f64::max);
        let enough = (best * TOLERATED_SHARE).max(room.least_zoom).min(best);
        let chosen = candidates.into_iter().find(|each| each.zoom >= enough);
        let Self { drawing, zoom } = chosen.expect("the best is enough");
        let mut whole = Drawing {
            size: room.size.map(|side| side / zoom),
            parts: Vec::new(),
        };
        let corner = [0, 1].map(|axis| (whole.size[axis] - drawing.size[axis]) / 2.0);
        whole.insert(drawing, corner);
        Self {
            drawing: whole,
            zoom,
        }
    }

    /// With as many panels abreast as gives the largest text, but two at least.
    fn arranged(panels: &[Panel], how: Arrangement, order: SearchOrder, room: Room) -> Self {
        let draw = |panel: &Panel| annotated(how.lay_out(&panel.figure, order), panel, panels);
        let drawings: Vec<Drawing> = panels.iter().map(draw).collect();
        let zoom_of = |grid: &Grid| {
            let [across, down] = [0, 1].map(|axis| room.size[axis] / grid.length(axis));
            across.min(down).min(room.most_zoom)
        };
        let grids = (2..=drawings.len().max(2)).map(|columns| Grid::of(&drawings, columns));
        let grid = grids.max_by(|one, other| zoom_of(one).total_cmp(&zoom_of(other)));
        let grid = grid.expect("the range is not empty");
        Self {
            zoom: zoom_of(&grid),
            drawing: grid.filled(drawings),
        }
    }
}

/// With its title above if it is one of several, and its caption below.
fn annotated(figure: Drawing, panel: &Panel, all: &[Panel]) -> Drawing {
    let title = (all.len() > 1).then(|| Tone::Label.of(&panel.title));
    let rows = [title.map(words), Some(figure), panel.caption().map(words)];
    let mut whole = Drawing::default();
    for row in rows.into_iter().flatten() {
        let [width, height] = whole.size;
        whole.size = [width.max(row.size[0]), height + row.size[1]];
        whole.insert(row, [0.0, height]);
    }
    whole
}

fn words(line: Line) -> Drawing {
    let size = [line.width() as f64, 1.25 * LINE];
    let mut part = Part::default();
    part.centered(size.map(|side| side / 2.0), &[line]);
    Drawing {
        size,
        parts: vec![part],
    }
}

/// The widths of its columns, and the heights of its rows.
struct Grid([Vec<f64>; 2]);

impl Grid {
    fn of(cells: &[Drawing], columns: usize) -> Self {
        let mut widths = vec![0.0_f64; columns.min(cells.len())];
        let mut heights = vec![0.0_f64; cells.len().div_ceil(columns)];
        for (at, cell) in cells.iter().enumerate() {
            let (column, row) = (at % columns, at / columns);
            widths[column] = widths[column].max(cell.size[0]);
            heights[row] = heights[row].max(cell.size[1]);
        }
        Self([widths, heights])
    }

    /// Where a column or a row starts.
    fn start(&self, axis: usize, number: usize) -> f64 {
        let before = self.0[axis][..number].iter();
        MARGIN + before.map(|side| side + BETWEEN_PANELS[axis]).sum::<f64>()
    }

    fn length(&self, axis: usize) -> f64 {
        self.start(axis, self.0[axis].len()) - BETWEEN_PANELS[axis] + MARGIN
    }

    fn filled(&self, cells: Vec<Drawing>) -> Drawing {
        let mut whole = Drawing {
            size: [self.length(0), self.length(1)],
            parts: Vec::new(),
        };
        let columns = self.0[0].len();
        for (at, cell) in cells.into_iter().enumerate() {
            let corner = [self.start(0, at % columns), self.start(1, at / columns)];
            whole.insert(cell, corner);
        }
        whole
    }
}
