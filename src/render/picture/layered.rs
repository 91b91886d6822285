//! A tree that grows downwards.
//!
//! Each level has three bands: the edges fan out in the first, drop beside their labels in the second, and end at the
//! nodes in the third. Only the first has slanted lines, and it has no text, so nothing can overlap.

use super::drawing::{Item, Point, text_size};
use super::node_box::{NodeBox, Placed};
use super::outline::{self, Extent, Sides};
use super::typography::broken;
use crate::render::figure::{Figure, FigureNode};
use crate::render::markup::{Line, Tone};

/// Between things side by side. All lengths are in widths of a character.
const BETWEEN: f64 = 2.0;
/// In a tree without labels, where nothing else shows where one node ends and the next starts.
const BETWEEN_BARE: f64 = 4.0;
/// Between an edge and its label.
const OFF_LABEL: f64 = 0.75;
/// Between an edge and its nodes.
const OFF_NODE: f64 = 0.15;
/// A fan is this many times as wide as it is high, within the bounds below.
const FLATNESS: f64 = 12.0;
const SHORTEST_FAN: f64 = 0.6;
const LONGEST_FAN: f64 = 6.0;
/// The fan of a level without labels is all that shows of its edges.
const SHORTEST_BARE_FAN: f64 = 2.2;

/// How a step is written beside its edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labels {
    /// The substitution under the rule and position, for a narrow tree.
    Stacked,
    /// The substitution after them, for a low one.
    Flat,
}

impl Labels {
    fn of(self, node: &FigureNode) -> Vec<Line> {
        let mut lines = node.edge_lines.clone();
        if self == Self::Flat && lines.len() > 1 {
            let step = Line::joined(lines.drain(..2), " ");
            lines.insert(0, step);
        }
        lines.iter().flat_map(broken).collect()
    }
}

/// A node with the label of its edge.
struct Block {
    label: Vec<Line>,
    body: NodeBox,
}

impl Block {
    fn extent(&self) -> Extent {
        let half = self.body.size()[0] / 2.0;
        Extent {
            label: Sides {
                left: 0.0,
                right: OFF_LABEL + text_size(&self.label)[0],
            },
            body: Sides {
                left: -half,
                right: half,
            },
        }
    }
}

/// Where the bands of a level start, and where the last one ends.
struct Bands {
    fan: f64,
    labels: f64,
    bodies: f64,
    end: f64,
}

/// A node to be drawn, and where the edge to it leaves its parent.
struct Pending {
    index: usize,
    from: Option<Point>,
}

struct Layers {
    blocks: Vec<Block>,
    centers: Vec<f64>,
    placed: Placed,
}

pub fn place(figure: &Figure, labels: Labels) -> Placed {
    let block = |node| Block {
        label: labels.of(node),
        body: NodeBox::stacked(node),
    };
    let blocks: Vec<Block> = figure.nodes.iter().map(block).collect();
    let extents: Vec<Extent> = blocks.iter().map(Block::extent).collect();
    let gap = match blocks.iter().all(|block| block.label.is_empty()) {
        true => BETWEEN_BARE,
        false => BETWEEN,
    };
    let mut layers = Layers {
        centers: outline::centers(figure, &extents, gap),
        placed: Placed::new(blocks.len()),
        blocks,
    };
    let mut level = vec![Pending {
        index: Figure::ROOT,
        from: None,
    }];
    let mut top = 0.0;
    while !level.is_empty() {
        let bands = layers.bands(&level, top);
        let mut next = Vec::new();
        for Pending { index, from } in level {
            if let Some(from) = from {
                layers.draw_edge(index, from, &bands);
            }
            let from = Some(layers.draw_node(index, &bands));
            let children = &figure.nodes[index].children;
            next.extend(children.iter().map(|&index| Pending { index, from }));
        }
        top = bands.end;
        level = next;
    }
    layers.placed
}

impl Layers {
    fn bands(&self, level: &[Pending], top: f64) -> Bands {
        let most = |length: &dyn Fn(&Pending) -> f64| level.iter().map(length).fold(0.0, f64::max);
        let label = most(&|node| text_size(&self.blocks[node.index].label)[1]);
        let body = most(&|node| self.blocks[node.index].body.size()[1]);
        let shortest = if label > 0.0 {
            SHORTEST_FAN
        } else {
            SHORTEST_BARE_FAN
        };
        let fan = most(&|node| {
            node.from.map_or(0.0, |[x, _]| {
                let spread = (self.centers[node.index] - x).abs();
                (spread / FLATNESS).clamp(shortest, LONGEST_FAN)
            })
        });
        let bodies = top + fan + label + OFF_NODE;
        Bands {
            fan: top,
            labels: top + fan,
            bodies,
            end: bodies + body + OFF_NODE,
        }
    }

    fn draw_edge(&mut self, index: usize, from: Point, bands: &Bands) {
        let (x, label) = (self.centers[index], &self.blocks[index].label);
        let tip = bands.bodies - OFF_NODE;
        let mut points = vec![from, [from[0], bands.fan], [x, bands.labels], [x, tip]];
        points.dedup_by(|one, other| (0..2).all(|axis| (one[axis] - other[axis]).abs() < 1e-6));
        let part = &mut self.placed.parts[index];
        part.items.push(Item::Path {
            points,
            has_arrow: !label.is_empty(),
            tone: Tone::Faint,
        });
        let [width, height] = text_size(label);
        let top = (bands.labels + tip - height) / 2.0;
        part.flush_left([x + OFF_LABEL, top], label);
        self.placed.reach([x + OFF_LABEL + width, tip]);
    }

    /// Gives the point where its edges leave.
    fn draw_node(&mut self, index: usize, bands: &Bands) -> Point {
        let (x, body) = (self.centers[index], &self.blocks[index].body);
        let [width, height] = body.size();
        self.placed
            .put(index, body, [x - width / 2.0, bands.bodies]);
        [x, bands.bodies + height + OFF_NODE]
    }
}
