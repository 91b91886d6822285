//! A tree to be drawn: a narrowing tree, a derivation or a definitional tree.

use super::Line;

/// A run of single steps is indented only this far.
const INDENTED_RUN: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Inner,
    Value,
    Failure,
    Suspended,
    /// There is more below it than is drawn.
    Cut,
}

#[derive(Clone, Debug)]
pub struct FigureNode {
    pub shape: Shape,
    /// What leads here from the parent.
    pub edge: Line,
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

impl Figure {
    /// Adds an empty node, and returns its index. `sole` says that it is the one step of its parent.
    pub fn add(&mut self, parent: Option<usize>, sole: bool) -> usize {
        let index = self.nodes.len();
        let (mut indent, mut run) = (0, 0);
        if let Some(parent) = parent.map(|parent| &mut self.nodes[parent]) {
            parent.children.push(index);
            run = if sole { parent.run + 1 } else { 0 };
            indent = parent.indent + usize::from(run <= INDENTED_RUN);
        }
        let (edge, name, label, note, children) = Default::default();
        self.nodes.push(FigureNode {
            shape: Shape::Inner,
            edge,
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
