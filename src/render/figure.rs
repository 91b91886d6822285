//! A tree to be drawn: a narrowing tree, a derivation, a definitional tree or a term.

use super::markup::{Line, Tone};
use crate::settings::SearchOrder;

/// A run of single steps is indented only this far.
const INDENTED_RUN: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Inner,
    Value,
    Failure,
    Error,
    Suspended,
    /// There is more below it than is drawn.
    Cut,
}

#[derive(Clone, Debug, Default)]
pub struct FigureNode {
    pub shape: Shape,
    /// What leads here from the parent.
    pub edge: Line,
    /// The same in short lines, for a picture.
    pub edge_lines: Vec<Line>,
    pub name: Line,
    pub label: Line,
    pub note: Line,
    pub children: Vec<usize>,
    /// The earlier node that it only stands for, in a term that shares its parts.
    pub same_as: Option<usize>,
    /// Whether the note of another node speaks of it.
    pub is_cited: bool,
    /// How many steps lead here from the top, also where some are not drawn.
    pub depth: usize,
    /// How many levels it is indented in text.
    pub indent: usize,
    /// How many single steps in a row lead here.
    run: usize,
}

/// The root comes first, and each parent before its children.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub nodes: Vec<FigureNode>,
}

impl FigureNode {
    /// Whether in text it stands under its parent, with no branch of its own.
    pub fn is_folded(&self) -> bool {
        self.run > INDENTED_RUN
    }

    /// Whether the step that leads here is the only one of its parent.
    pub fn is_single_step(&self) -> bool {
        self.run > 0
    }

    /// Takes all that another node says, and keeps its own place in its figure.
    pub(super) fn become_copy_of(&mut self, other: &Self) {
        *self = Self {
            children: std::mem::take(&mut self.children),
            indent: self.indent,
            run: self.run,
            ..other.clone()
        };
    }

    /// What it is, in a sign and in words, so that no colour is needed.
    pub fn verdict(&self) -> Line {
        let sign = match self.shape {
            Shape::Inner => Line::default(),
            Shape::Value => Tone::Success.of("✓"),
            Shape::Failure => Tone::Failure.of("✗ failure"),
            Shape::Error => Tone::Failure.of("✗ error:"),
            Shape::Suspended => Tone::Notice.of("‖ suspended:"),
            Shape::Cut => Tone::Faint.of("…"),
        };
        Line::joined([sign, self.note.clone()], " ")
    }
}

impl Figure {
    pub const ROOT: usize = 0;

    /// Whether some node has more below it than is drawn.
    pub fn is_cut(&self) -> bool {
        self.nodes.iter().any(|node| node.shape == Shape::Cut)
    }

    pub fn depth(&self) -> usize {
        self.nodes.iter().map(|node| node.depth).max().unwrap_or(0)
    }

    /// The nodes as a search comes to them. In a tree the fair search goes level by level.
    pub fn in_order_of(&self, search: SearchOrder) -> Vec<usize> {
        let mut order = Vec::new();
        let mut pending = vec![Self::ROOT];
        while let Some(index) = pending.pop() {
            order.push(index);
            pending.extend(self.nodes[index].children.iter().rev());
        }
        if search != SearchOrder::Dfs {
            order.sort_by_key(|&index| self.nodes[index].depth);
        }
        order
    }

    /// Keeps the first nodes, and marks those that lose children. Says whether any was lost.
    pub fn truncate(&mut self, len: usize) -> bool {
        let is_cut = self.nodes.len() > len;
        self.nodes.truncate(len);
        for node in &mut self.nodes {
            let kept = node.children.partition_point(|&child| child < len);
            if kept < node.children.len() {
                node.children.truncate(kept);
                node.shape = Shape::Cut;
            }
        }
        is_cut
    }

    /// Adds an empty node, and returns its index.
    pub fn add(&mut self, parent: Option<usize>) -> usize {
        self.add_after_run(parent, 0)
    }

    /// Like [`Self::add`], for the one step that its parent has.
    pub fn add_only_child(&mut self, parent: usize) -> usize {
        self.add_after_run(Some(parent), self.nodes[parent].run + 1)
    }

    fn add_after_run(&mut self, parent: Option<usize>, run: usize) -> usize {
        let index = self.nodes.len();
        let mut node = FigureNode {
            run,
            ..FigureNode::default()
        };
        if let Some(parent) = parent {
            let parent = &mut self.nodes[parent];
            parent.children.push(index);
            node.depth = parent.depth + 1;
            node.indent = parent.indent;
            if !node.is_folded() {
                node.indent += 1;
            }
        }
        self.nodes.push(node);
        index
    }
}
