//! Smaller figures of the same tree.

use std::collections::VecDeque;

use super::figure::{Figure, FigureNode, Shape};
use super::markup::{Line, Tone, line};

/// After the first step of a folded edge. More are only counted.
const MOST_NAMED_STEPS: usize = 2;

/// A figure with some of the nodes of another.
pub struct Abridged {
    pub figure: Figure,
    /// Where each of its nodes is in the other.
    pub origins: Vec<usize>,
}

impl Figure {
    /// Each run of single steps joins the edge that leads to it.
    pub fn with_runs_folded(&self) -> Abridged {
        self.abridged(usize::MAX, |node| self.is_only_passed(node))
    }

    pub fn down_to(&self, depth: usize) -> Abridged {
        self.abridged(depth, |_| false)
    }

    /// Whether it has one step, and nothing is said of it.
    fn is_only_passed(&self, node: &FigureNode) -> bool {
        let has_one_step = matches!(node.children[..], [only] if self.nodes[only].is_single_step());
        has_one_step && node.shape == Shape::Inner && node.note.is_empty() && !node.is_cited
    }

    fn abridged(&self, depth: usize, is_skipped: impl Fn(&FigureNode) -> bool) -> Abridged {
        let mut figure = Figure::default();
        let mut origins = Vec::new();
        let mut pending = VecDeque::from([(None, Figure::ROOT)]);
        while let Some((parent, first)) = pending.pop_front() {
            let mut last = first;
            let mut later_steps = Vec::new();
            while parent.is_some() && is_skipped(&self.nodes[last]) {
                last = self.nodes[last].children[0];
                later_steps.push(self.nodes[last].edge.clone());
            }
            let (start, end) = (&self.nodes[first], &self.nodes[last]);
            let index = match parent {
                Some(parent) if start.is_single_step() => figure.add_only_child(parent),
                _ => figure.add(parent),
            };
            let node = &mut figure.nodes[index];
            node.become_copy_of(end);
            if !later_steps.is_empty() {
                node.edge_lines = vec![start.edge.clone(), sequel(later_steps)];
                node.edge = Line::joined(node.edge_lines.clone(), " ");
            }
            if end.depth < depth {
                pending.extend(end.children.iter().map(|&child| (Some(index), child)));
            } else if !end.children.is_empty() {
                node.shape = Shape::Cut;
            }
            origins.push(last);
        }
        Abridged { figure, origins }
    }
}

fn sequel(steps: Vec<Line>) -> Line {
    match steps.len() {
        ..=MOST_NAMED_STEPS => line![Tone::Faint.of("then "), Line::joined(steps, "; ")],
        many => Tone::Faint.of(format!("then {many} steps")),
    }
}
