//! A tree to be drawn: a narrowing tree, a derivation or a definitional tree.

use super::{Line, Tone};

/// A run of single steps is indented only this far.
const INDENTED_RUN: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Inner,
    Value,
    Failure,
    Error,
    Suspended,
    /// There is more below it than is drawn.
    Cut,
}

#[derive(Clone, Debug)]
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
    /// In text, how far it is indented, and whether it goes on its parent's run of single steps.
    pub indent: usize,
    pub folded: bool,
    run: usize,
}

/// The root comes first, and each parent before its children.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub nodes: Vec<FigureNode>,
}

impl FigureNode {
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
    /// Keeps the first nodes, and marks those that lose children. Says whether any was lost.
    pub fn truncate(&mut self, len: usize) -> bool {
        let is_cut = self.nodes.len() > len;
        self.nodes.truncate(len);
        for node in self
            .nodes
            .iter_mut()
            .filter(|node| node.children.last().is_some_and(|&child| child >= len))
        {
            node.children.retain(|&child| child < len);
            node.shape = Shape::Cut;
        }
        is_cut
    }

    /// Adds an empty node, and returns its index. `sole` says that it is the one step of its parent.
    pub fn add(&mut self, parent: Option<usize>, sole: bool) -> usize {
        let index = self.nodes.len();
        let (mut indent, mut run) = (0, 0);
        if let Some(parent) = parent.map(|parent| &mut self.nodes[parent]) {
            parent.children.push(index);
            run = if sole { parent.run + 1 } else { 0 };
            indent = parent.indent + usize::from(run <= INDENTED_RUN);
        }
        let (edge, edge_lines, name, label, note, children) = Default::default();
        self.nodes.push(FigureNode {
            shape: Shape::Inner,
            edge,
            edge_lines,
            name,
            label,
            note,
            children,
            indent,
            folded: run > INDENTED_RUN,
            run,
        });
        index
    }
}
