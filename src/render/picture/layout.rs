//! Places a figure's text, boxes and lines. The font has a fixed width, so the formats agree on all sizes.
//!
//! A node and the label of its edge make one block. Blocks of one level share a band, and lines run only between
//! bands, so nothing can overlap. A small tree grows downwards, as in the papers, and a wide one to the right.

use super::drawing::{Drawing, Item, LINE, Point, Stroke, text_size};
use super::exhibit::Panel;
use super::links::{self, Area};
use super::outline;
use super::typography::broken;
use crate::render::figure::{Figure, FigureNode, Shape};
use crate::render::markup::{Line, Tone, line};

/// Between a node's text and its frame. All lengths are in widths of a character.
const PAD: f64 = 0.8;
const ARROW: f64 = 2.4;
/// Between nodes side by side.
const BETWEEN: f64 = 2.0;
const MARGIN: f64 = 2.0;
/// A tree that is wider than this is tried sideways.
const WIDEST: f64 = 200.0;
/// A line stops this short of a label, and of a node.
const OFF_LABEL: f64 = 0.3;
const OFF_NODE: f64 = 0.2;
/// Lines that go further sideways than this for each unit forward would run together.
const FLATTEST: f64 = 8.0;
const LONGEST_FAN: f64 = 8.0 * ARROW;

pub fn lay_out(panel: &Panel) -> Drawing {
    let mut drawing = Layout::draw(&panel.figure, Growth::Down);
    if drawing.size[0] > WIDEST {
        let sideways = Layout::draw(&panel.figure, Growth::Right);
        if sideways.size[0] < drawing.size[0] {
            drawing = sideways;
        }
    }
    if let Some(caption) = panel.caption() {
        let [width, height] = drawing.size;
        drawing.text([MARGIN, height + LINE / 2.0], &caption);
        let caption_width = caption.width() as f64 + 2.0 * MARGIN;
        drawing.size = [width.max(caption_width), height + LINE + MARGIN / 2.0];
    }
    drawing
}

#[derive(Clone, Copy)]
enum Growth {
    Down,
    Right,
}

impl Growth {
    fn point(self, forward: f64, sideways: f64) -> Point {
        match self {
            Self::Down => [sideways, forward],
            Self::Right => [forward, sideways],
        }
    }

    /// A size along the growth, and across it.
    fn length_and_breadth(self, [width, height]: Point) -> (f64, f64) {
        match self {
            Self::Down => (height, width),
            Self::Right => (width, height),
        }
    }

    /// Lines of text have room of their own above and below.
    fn gap(self) -> f64 {
        match self {
            Self::Down => BETWEEN,
            Self::Right => BETWEEN / 2.0,
        }
    }
}

/// The lengths, along the growth, of a node's edge label and of its box.
#[derive(Clone, Copy, Default)]
struct Lengths {
    label: f64,
    body: f64,
}

/// Where the parts of one level are, along the growth.
struct Band {
    /// The end of the band before it.
    previous_end: f64,
    labels: f64,
    boxes: f64,
    end: f64,
}

/// A node to be drawn, and where the line to it leaves its parent.
struct Pending {
    index: usize,
    from: Option<Departure>,
}

#[derive(Clone, Copy)]
struct Departure {
    forward: f64,
    sideways: f64,
}

struct Layout<'a> {
    figure: &'a Figure,
    growth: Growth,
    lengths: Vec<Lengths>,
    /// Across the growth.
    centers: Vec<f64>,
    areas: Vec<Area>,
    drawing: Drawing,
}

impl Layout<'_> {
    fn draw(figure: &Figure, growth: Growth) -> Drawing {
        let mut lengths = Vec::new();
        let mut breadths = Vec::new();
        for node in &figure.nodes {
            let (label, label_breadth) = growth.length_and_breadth(text_size(&edge_label(node)));
            let (body, body_breadth) = growth.length_and_breadth(box_size(node));
            lengths.push(Lengths { label, body });
            breadths.push(label_breadth.max(body_breadth));
        }
        let centers = outline::centers(figure, &breadths, growth.gap(), MARGIN);
        let far_sides = centers
            .iter()
            .zip(&breadths)
            .map(|(center, breadth)| center + breadth / 2.0);
        let breadth = far_sides.fold(0.0, f64::max);

        let mut layout = Layout {
            figure,
            growth,
            lengths,
            centers,
            areas: vec![Area::default(); figure.nodes.len()],
            drawing: Drawing::default(),
        };
        let length = layout.draw_levels();
        layout
            .drawing
            .items
            .extend(links::arrows(figure, &layout.areas));
        layout.drawing.size = growth.point(length + MARGIN, breadth + MARGIN);
        layout.drawing
    }

    /// Gives the end of the last band.
    fn draw_levels(&mut self) -> f64 {
        let mut level = vec![Pending {
            index: 0,
            from: None,
        }];
        let mut start = MARGIN;
        let mut end = 0.0;
        while !level.is_empty() {
            let band = self.band(&level, end, start);
            let mut next = Vec::new();
            for Pending { index, from } in level {
                if let Some(from) = from {
                    self.draw_edge(index, from, &band);
                }
                let from = Some(self.draw_node(index, &band));
                let children = &self.figure.nodes[index].children;
                next.extend(children.iter().map(|&index| Pending { index, from }));
            }
            end = band.end;
            start = end + self.room_to_fan_out(&next);
            level = next;
        }
        end
    }

    fn band(&self, level: &[Pending], previous_end: f64, start: f64) -> Band {
        let mut longest = Lengths::default();
        for node in level {
            longest.label = longest.label.max(self.lengths[node.index].label);
            longest.body = longest.body.max(self.lengths[node.index].body);
        }
        let mut boxes = start;
        if longest.label > 0.0 {
            boxes += longest.label + ARROW;
        }
        Band {
            previous_end,
            labels: start,
            boxes,
            end: boxes + longest.body,
        }
    }

    fn room_to_fan_out(&self, level: &[Pending]) -> f64 {
        let mut spread: f64 = 0.0;
        for node in level {
            if let Some(from) = node.from {
                spread = spread.max((self.centers[node.index] - from.sideways).abs());
            }
        }
        (spread / FLATTEST).clamp(ARROW, LONGEST_FAN)
    }

    fn draw_edge(&mut self, index: usize, from: Departure, band: &Band) {
        let growth = self.growth;
        let center = self.centers[index];
        let at = |forward: f64| growth.point(forward, center);
        let label = self.lengths[index].label;
        let has_label = label > 0.0;
        let mut points = vec![
            growth.point(from.forward, from.sideways),
            growth.point(band.previous_end, from.sideways),
            at(band.labels - OFF_LABEL),
        ];
        if has_label {
            self.drawing.items.push(Item::Path {
                points,
                has_arrow: false,
                tone: Tone::Faint,
            });
            let lines = &edge_label(&self.figure.nodes[index]);
            self.drawing.centered(at(band.labels + label / 2.0), lines);
            points = vec![at(band.labels + label + OFF_LABEL)];
        }
        points.push(at(band.boxes - OFF_NODE));
        self.drawing.items.push(Item::Path {
            points,
            has_arrow: has_label,
            tone: Tone::Faint,
        });
    }

    fn draw_node(&mut self, index: usize, band: &Band) -> Departure {
        let node = &self.figure.nodes[index];
        let length = self.lengths[index].body;
        let sideways = self.centers[index];
        let [x, y] = self.growth.point(band.boxes + length / 2.0, sideways);
        self.areas[index] = Area {
            center: [x, y],
            size: box_size(node),
        };
        let border = match node.shape {
            Shape::Value => Some((Stroke::Thick, Tone::Success)),
            Shape::Failure | Shape::Error => Some((Stroke::Dotted, Tone::Failure)),
            Shape::Suspended => Some((Stroke::Dashed, Tone::Notice)),
            Shape::Inner | Shape::Cut => None,
        };
        if let Some((stroke, tone)) = border {
            let [width, height] = box_size(node);
            let top_left = [x - width / 2.0, y - height / 2.0];
            let bottom_right = [x + width / 2.0, y + height / 2.0];
            self.drawing
                .items
                .push(Item::Frame([top_left, bottom_right], stroke, tone));
        }
        self.drawing.centered([x, y], &body(node));
        Departure {
            forward: band.boxes + length,
            sideways,
        }
    }
}

fn edge_label(node: &FigureNode) -> Vec<Line> {
    node.edge_lines.iter().flat_map(broken).collect()
}

fn body(node: &FigureNode) -> Vec<Line> {
    let first = Line::joined([node.name.clone(), node.label.clone()], " ");
    match node.verdict() {
        verdict if verdict.is_empty() => vec![first],
        verdict if verdict.width() == 1 => vec![line![first, " ", verdict]],
        verdict => [vec![first], broken(&verdict)].concat(),
    }
}

fn box_size(node: &FigureNode) -> Point {
    text_size(&body(node)).map(|length| length + 2.0 * PAD)
}
