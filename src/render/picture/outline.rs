//! Where each node is from left to right: subtrees are pushed together until their outlines meet.

use std::mem;

use crate::render::figure::Figure;

/// The two sides of one band of a subtree.
#[derive(Clone, Copy)]
pub struct Sides {
    pub left: f64,
    pub right: f64,
}

/// How far a node and the label above it reach from its centre.
pub struct Extent {
    pub label: Sides,
    pub body: Sides,
}

/// The bands of a subtree, the deepest first.
#[derive(Clone, Default)]
struct Outline(Vec<Sides>);

impl Outline {
    /// How far `next` must move to keep `gap` clear of this in every band.
    fn clearance(&self, next: &Self, gap: f64) -> f64 {
        let levels = self.0.iter().rev().zip(next.0.iter().rev());
        let needed = levels.map(|(own, next)| own.right + gap - next.left);
        needed.reduce(f64::max).unwrap_or(0.0)
    }

    fn shift(&mut self, distance: f64) {
        for sides in &mut self.0 {
            sides.left += distance;
            sides.right += distance;
        }
    }

    fn merge(&mut self, mut other: Self) {
        if other.0.len() > self.0.len() {
            mem::swap(self, &mut other);
        }
        for (own, other) in self.0.iter_mut().rev().zip(other.0.iter().rev()) {
            own.left = own.left.min(other.left);
            own.right = own.right.max(other.right);
        }
    }
}

/// The centre of each node. The leftmost side of all is at 0.
pub fn centers(figure: &Figure, extents: &[Extent], gap: f64) -> Vec<f64> {
    // Bottom up, each node is placed from its parent.
    let mut offsets = vec![0.0; figure.nodes.len()];
    let mut outlines = vec![Outline::default(); figure.nodes.len()];
    for (index, node) in figure.nodes.iter().enumerate().rev() {
        let mut outline = Outline::default();
        let mut last_offset = 0.0;
        for &child in &node.children {
            let mut of_child = mem::take(&mut outlines[child]);
            last_offset = outline.clearance(&of_child, gap);
            offsets[child] = last_offset;
            of_child.shift(last_offset);
            outline.merge(of_child);
        }
        let middle = last_offset / 2.0;
        for &child in &node.children {
            offsets[child] -= middle;
        }
        outline.shift(-middle);
        outline
            .0
            .extend([extents[index].body, extents[index].label]);
        outlines[index] = outline;
    }

    // Top down, each is placed from the edge.
    let leftmost = outlines[0]
        .0
        .iter()
        .map(|sides| sides.left)
        .fold(0.0, f64::min);
    offsets[0] = -leftmost;
    for (index, node) in figure.nodes.iter().enumerate() {
        for &child in &node.children {
            offsets[child] += offsets[index];
        }
    }
    offsets
}
