//! Places a figure's text, boxes and lines. The font has a fixed width, so the formats agree on all sizes.
//!
//! A node and the label of its edge make one block. Blocks of one level share a band, and lines run only between
//! bands, so nothing can overlap. A small tree grows downwards, as in the papers, and a wide one to the right.

use unicode_width::UnicodeWidthStr;

use super::exhibit::Panel;
use crate::print::Mark;
use crate::render::markup::Piece;
use crate::render::{Figure, FigureNode, Line, Shape, Tone, line};

/// All lengths are in widths of a character.
const LINE: f64 = 2.4;
const PAD: f64 = 0.8;
const ARROW: f64 = 2.4;
const BETWEEN: f64 = 2.0;
const MARGIN: f64 = 2.0;
const WIDEST: f64 = 200.0;

pub type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Thin,
    Thick,
    Dashed,
    Dotted,
}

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

#[derive(Default)]
pub struct Drawing {
    pub size: Point,
    pub items: Vec<Item>,
}

fn body(node: &FigureNode) -> Vec<Line> {
    let first = Line::joined([node.name.clone(), node.label.clone()], " ");
    match node.verdict() {
        verdict if verdict.is_empty() => vec![first],
        verdict if verdict.width() == 1 => vec![line![first, " ", verdict]],
        verdict => vec![first, verdict],
    }
}

fn text_size(lines: &[Line]) -> Point {
    [
        lines.iter().map(Line::width).max().unwrap_or(0) as f64,
        lines.len() as f64 * LINE,
    ]
}

/// The sizes of a node's edge label and of its box.
fn sizes(node: &FigureNode) -> [Point; 2] {
    [
        text_size(&node.edge_lines),
        text_size(&body(node)).map(|length| length + 2.0 * PAD),
    ]
}

/// Where each node is across the direction of growth: subtrees are pushed together until their outlines meet.
fn across(figure: &Figure, breadths: &[f64], gap: f64) -> Vec<f64> {
    let mut offsets = vec![0.0; figure.nodes.len()];
    // For each node, the two sides of each level of its subtree, deepest first.
    let mut outlines: Vec<Vec<[f64; 2]>> = vec![Vec::new(); figure.nodes.len()];
    for (index, node) in figure.nodes.iter().enumerate().rev() {
        let mut all: Vec<[f64; 2]> = Vec::new();
        for &child in &node.children {
            let mut own = std::mem::take(&mut outlines[child]);
            let shift = all
                .iter()
                .rev()
                .zip(own.iter().rev())
                .map(|(left, right)| left[1] + gap - right[0])
                .reduce(f64::max)
                .unwrap_or(0.0);
            own.iter_mut().flatten().for_each(|side| *side += shift);
            offsets[child] = shift;
            if own.len() > all.len() {
                std::mem::swap(&mut all, &mut own);
            }
            all.iter_mut()
                .rev()
                .zip(own.iter().rev())
                .for_each(|(one, other)| *one = [one[0].min(other[0]), one[1].max(other[1])]);
        }
        let middle = node
            .children
            .last()
            .map_or(0.0, |&last| offsets[last] / 2.0);
        node.children
            .iter()
            .for_each(|&child| offsets[child] -= middle);
        all.iter_mut().flatten().for_each(|side| *side -= middle);
        all.push([-breadths[index] / 2.0, breadths[index] / 2.0]);
        outlines[index] = all;
    }
    offsets[0] = MARGIN - outlines[0].iter().map(|sides| sides[0]).fold(0.0, f64::min);
    for (index, node) in figure.nodes.iter().enumerate() {
        node.children
            .iter()
            .for_each(|&child| offsets[child] += offsets[index]);
    }
    offsets
}

impl Drawing {
    /// A line of text, with its redexes underlined and its inductive position boxed.
    fn text(&mut self, [left, baseline]: Point, line: &Line) {
        let (mut column, mut open) = (left, Vec::new());
        for piece in &line.0 {
            match piece {
                Piece::Text(text, _) => column += text.width() as f64,
                Piece::Open(_) => open.push(column),
                Piece::Close(mark) => {
                    let (start, under) = (
                        open.pop().unwrap_or(left),
                        baseline + 0.5 + 0.22 * open.len().min(3) as f64,
                    );
                    self.items.push(match mark {
                        Mark::Redex => Item::Path {
                            points: vec![[start, under], [column, under]],
                            has_arrow: false,
                            tone: Tone::Plain,
                        },
                        _ => Item::Frame(
                            [
                                [start - 0.1, baseline - 1.6],
                                [column + 0.1, baseline + 0.55],
                            ],
                            Stroke::Thin,
                            Tone::Plain,
                        ),
                    });
                }
            }
        }
        self.items.push(Item::Text([left, baseline], line.clone()));
    }

    fn centered(&mut self, [x, y]: Point, lines: &[Line]) {
        let top = y - text_size(lines)[1] / 2.0;
        for (row, line) in lines.iter().enumerate() {
            self.text(
                [
                    x - line.width() as f64 / 2.0,
                    top + (row as f64 + 0.68) * LINE,
                ],
                line,
            );
        }
    }

    fn node(&mut self, center: Point, node: &FigureNode) {
        let half = sizes(node)[1].map(|length| length / 2.0);
        let border = match node.shape {
            Shape::Value => Some((Stroke::Thick, Tone::Success)),
            Shape::Failure | Shape::Error => Some((Stroke::Dotted, Tone::Failure)),
            Shape::Suspended => Some((Stroke::Dashed, Tone::Notice)),
            Shape::Inner | Shape::Cut => None,
        };
        let corners =
            [-1.0, 1.0].map(|sign| [center[0] + sign * half[0], center[1] + sign * half[1]]);
        self.items
            .extend(border.map(|(stroke, tone)| Item::Frame(corners, stroke, tone)));
        self.centered(center, &body(node));
    }

    /// `along` is the axis on which the tree grows.
    fn growing(figure: &Figure, along: usize) -> Self {
        let sizes: Vec<[Point; 2]> = figure.nodes.iter().map(sizes).collect();
        let breadths: Vec<f64> = sizes
            .iter()
            .map(|[edge, body]| edge[1 - along].max(body[1 - along]))
            .collect();
        let across = across(
            figure,
            &breadths,
            if along == 1 { BETWEEN } else { BETWEEN / 2.0 },
        );
        let point = |forward: f64, sideways: f64| {
            if along == 1 {
                [sideways, forward]
            } else {
                [forward, sideways]
            }
        };
        let (mut drawing, mut level, mut start, mut end) =
            (Self::default(), vec![(0, None::<[f64; 2]>)], MARGIN, 0.0);
        while !level.is_empty() {
            let most = |part: usize| {
                level
                    .iter()
                    .map(|&(index, _)| sizes[index][part][along])
                    .fold(0.0, f64::max)
            };
            let boxes = start + if most(0) > 0.0 { most(0) + ARROW } else { 0.0 };
            let (mut next, band_end) = (Vec::new(), boxes + most(1));
            for &(index, from) in &level {
                let (node, here, [edge, body]) = (
                    &figure.nodes[index],
                    across[index],
                    sizes[index].map(|size| size[along]),
                );
                if let Some([parent_end, parent]) = from {
                    let mut points = vec![
                        point(parent_end, parent),
                        point(end, parent),
                        point(start - 0.3, here),
                    ];
                    if edge > 0.0 {
                        drawing.items.push(Item::Path {
                            points,
                            has_arrow: false,
                            tone: Tone::Faint,
                        });
                        drawing.centered(point(start + edge / 2.0, here), &node.edge_lines);
                        points = vec![point(start + edge + 0.3, here)];
                    }
                    points.push(point(boxes - 0.2, here));
                    drawing.items.push(Item::Path {
                        points,
                        has_arrow: edge > 0.0,
                        tone: Tone::Faint,
                    });
                }
                drawing.node(point(boxes + body / 2.0, here), node);
                next.extend(
                    node.children
                        .iter()
                        .map(|&child| (child, Some([boxes + body, here]))),
                );
            }
            // Lines that fan out far need more room, or they would run together.
            let spread = next
                .iter()
                .filter_map(|&(child, from)| Some((across[child] - from?[1]).abs()))
                .fold(0.0, f64::max);
            (level, end, start) = (
                next,
                band_end,
                band_end + (spread / 8.0).clamp(ARROW, 8.0 * ARROW),
            );
        }
        let breadth = across
            .iter()
            .zip(&breadths)
            .map(|(center, breadth)| center + breadth / 2.0)
            .fold(0.0, f64::max);
        drawing.size = point(end + MARGIN, breadth + MARGIN);
        drawing
    }

    pub fn of(panel: &Panel) -> Self {
        let mut drawing = Self::growing(&panel.figure, 1);
        if drawing.size[0] > WIDEST {
            drawing = std::cmp::min_by(drawing, Self::growing(&panel.figure, 0), |one, other| {
                one.size[0].total_cmp(&other.size[0])
            });
        }
        if let Some(caption) = panel.caption() {
            let [width, height] = drawing.size;
            drawing.text([MARGIN, height + LINE / 2.0], &caption);
            drawing.size = [
                width.max(caption.width() as f64 + 2.0 * MARGIN),
                height + LINE + MARGIN / 2.0,
            ];
        }
        drawing
    }
}
