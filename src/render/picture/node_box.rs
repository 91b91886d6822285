//! A node's text in its frame, for any arrangement.

use super::drawing::{Item, Part, Point, Stroke, text_size};
use super::links::Area;
use super::typography::broken;
use crate::render::figure::{FigureNode, Shape};
use crate::render::markup::{Line, Tone};

/// Between the text and the sides of its frame.
const PAD: f64 = 0.6;
/// A frame is this much inside the top and the bottom of its lines, so that two rows of frames do not touch.
const INSET: f64 = 0.12;

/// What an arrangement makes of a figure: a part and an area for each node.
pub struct Placed {
    pub size: Point,
    pub parts: Vec<Part>,
    pub areas: Vec<Area>,
}

impl Placed {
    pub fn new(nodes: usize) -> Self {
        Self {
            size: [0.0; 2],
            parts: vec![Part::default(); nodes],
            areas: vec![Area::default(); nodes],
        }
    }

    pub fn put(&mut self, index: usize, body: &NodeBox, [left, top]: Point) {
        let size @ [width, height] = body.size();
        let center = [left + width / 2.0, top + height / 2.0];
        let part = &mut self.parts[index];
        if let Some((stroke, tone)) = body.border {
            let corners = [[left, top + INSET], [left + width, top + height - INSET]];
            part.items.push(Item::Frame(corners, stroke, tone));
        }
        part.centered(center, &body.lines);
        self.areas[index] = Area { center, size };
        self.reach([left + width, top + height]);
    }

    /// Grows as far as this point.
    pub fn reach(&mut self, point: Point) {
        self.size = [0, 1].map(|axis| self.size[axis].max(point[axis]));
    }
}

pub struct NodeBox {
    lines: Vec<Line>,
    border: Option<(Stroke, Tone)>,
}

impl NodeBox {
    pub fn in_one_line(node: &FigureNode) -> Self {
        let line = Line::joined([heading(node), node.verdict()], " ");
        Self::of(node, vec![line])
    }

    /// A verdict in words goes under the term.
    pub fn stacked(node: &FigureNode) -> Self {
        match node.verdict() {
            verdict if verdict.width() <= 1 => Self::in_one_line(node),
            verdict => Self::of(node, [vec![heading(node)], broken(&verdict)].concat()),
        }
    }

    fn of(node: &FigureNode, lines: Vec<Line>) -> Self {
        let border = match node.shape {
            Shape::Value => Some((Stroke::Thick, Tone::Success)),
            Shape::Failure | Shape::Error => Some((Stroke::Dotted, Tone::Failure)),
            Shape::Suspended => Some((Stroke::Dashed, Tone::Notice)),
            Shape::Inner | Shape::Cut => None,
        };
        Self { lines, border }
    }

    pub fn size(&self) -> Point {
        let [width, height] = text_size(&self.lines);
        match self.border {
            Some(_) => [width + 2.0 * PAD, height],
            None => [width, height],
        }
    }
}

fn heading(node: &FigureNode) -> Line {
    Line::joined([node.name.clone(), node.label.clone()], " ")
}
