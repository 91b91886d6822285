//! A narrowing tree as a figure.

use rustc_hash::FxHashMap;

use super::figure::{Figure, FigureNode, Shape};
use super::markup::{Line, Tone};
use super::narrowing::marks_of_steps_to;
use super::text_tree::{INDENT, levels_within};
use super::view::{LEAST_ROOM, Surface, View};
use crate::explore::{NodeId, Redundancy, Status, Tree, redundancies, repetitions};
use crate::program::answer_of;
use crate::settings::Numbers;
use crate::strategy::Leaf;
use crate::term::Term;

/// The columns that the arrow, the sign of the verdict and the gaps take in a node's line.
const SIGNS_WIDTH: usize = 9;

impl View {
    /// Draws `nodes`, of which the first is the top and each other comes after its parent.
    pub fn tree(&self, tree: &mut Tree, nodes: &[NodeId], current: Option<NodeId>) -> Figure {
        self.sketch(tree, nodes, current, Numbers::On)
    }

    /// Like [`Self::tree`], for a picture, which has no current node and may do without numbers.
    pub fn pictured_tree(&self, tree: &mut Tree, nodes: &[NodeId], numbers: Numbers) -> Figure {
        self.sketch(tree, nodes, None, numbers)
    }

    fn sketch(
        &self,
        tree: &mut Tree,
        nodes: &[NodeId],
        current: Option<NodeId>,
        numbers: Numbers,
    ) -> Figure {
        let mut sketch = Sketch {
            view: self,
            numbers,
            tree,
            nodes,
            figure: Figure::default(),
            indices: FxHashMap::default(),
            images: Vec::new(),
        };
        for &id in nodes {
            sketch.add(id);
        }
        sketch.note_redundancies();
        sketch.note_repetitions();
        for index in 0..nodes.len() {
            sketch.finish(index, current);
        }
        sketch.figure
    }
}

/// A figure being made. A node has the same index in it as in `nodes`.
struct Sketch<'a> {
    view: &'a View,
    numbers: Numbers,
    tree: &'a mut Tree,
    nodes: &'a [NodeId],
    figure: Figure,
    indices: FxHashMap<NodeId, usize>,
    /// What the goal's variables stand for at each node.
    images: Vec<Term>,
}

impl Sketch<'_> {
    fn add(&mut self, id: NodeId) {
        let parent = self.tree[id].parent;
        let index = match parent.filter(|parent| self.indices.contains_key(parent)) {
            Some(parent) => self.add_below(parent, id),
            None => {
                self.images.push(self.tree.image(id));
                self.figure.add(None)
            }
        };
        self.indices.insert(id, index);
        let (shape, note) = self.verdict(id, index);
        let node = &mut self.figure.nodes[index];
        node.shape = shape;
        node.note = note;
    }

    fn add_below(&mut self, parent: NodeId, id: NodeId) -> usize {
        let tree = &*self.tree;
        let above = self.indices[&parent];
        let step = tree[id].step.as_ref().expect("a step leads to a child");
        let image = step.substitution.apply(&self.images[above]);
        self.images.push(image);
        let index = if tree.children(parent).len() == 1 {
            self.figure.add_only_child(above)
        } else {
            self.figure.add(Some(above))
        };
        let redexes = self.view.redexes(step);
        let unifier = self.view.unifier(&tree.narrower, &tree[parent].state, step);
        let node = &mut self.figure.nodes[index];
        node.edge = Line::joined([redexes.clone(), unifier.clone()], " ");
        node.edge_lines = vec![redexes, unifier, self.view.anticipation(step)];
        node.edge_lines.retain(|line| !line.is_empty());
        index
    }

    fn verdict(&mut self, id: NodeId, index: usize) -> (Shape, Line) {
        match self.tree.status(id) {
            Status::Leaf(Leaf::Value) => {
                let answer = answer_of(&self.tree.variables, &self.images[index]);
                (Shape::Value, self.view.short_substitution(&answer))
            }
            Status::Leaf(Leaf::Failure) => (Shape::Failure, Line::default()),
            Status::Leaf(Leaf::Error(error)) => (Shape::Error, error.to_string().into()),
            Status::Leaf(Leaf::Deferred(deferral)) => {
                (Shape::Suspended, deferral.to_string().into())
            }
            Status::Leaf(Leaf::Suspended(waits)) => (Shape::Suspended, self.view.waits(&waits)),
            Status::Open => (Shape::Cut, Line::default()),
            Status::Inner => (Shape::Inner, Line::default()),
        }
    }

    /// Says which answers repeat another, or are an instance of one.
    fn note_redundancies(&mut self) {
        let mut values = Vec::new();
        let mut outputs = Vec::new();
        for (index, &id) in self.nodes.iter().enumerate() {
            if self.figure.nodes[index].shape == Shape::Value {
                let value = self.tree[id].state.term.clone();
                values.push(index);
                outputs.push(Term::tuple([value, self.images[index].clone()]));
            }
        }
        for (&index, redundancy) in values.iter().zip(redundancies(&outputs)) {
            let (relation, other, unnumbered) = match redundancy {
                None => continue,
                Some(Redundancy::Repeats(other)) => ("same as", other, "repeated"),
                Some(Redundancy::InstanceOf(other)) => ("instance of", other, "less general"),
            };
            let words = self.cite(relation, self.nodes[values[other]], unnumbered);
            self.figure.nodes[index]
                .note
                .push(Tone::Notice.of(format!("  {words}")));
        }
    }

    /// Says which nodes are a variant of an ancestor.
    fn note_repetitions(&mut self) {
        for (id, ancestor) in repetitions(self.tree, self.nodes) {
            if let Some(&index) = self.indices.get(&id) {
                let words =
                    Tone::Notice.of(self.cite("variant of", ancestor, "variant of an ancestor"));
                let note = &mut self.figure.nodes[index].note;
                *note = Line::joined([std::mem::take(note), words], "  ");
            }
        }
    }

    /// The words by which a note speaks of another node.
    fn cite(&mut self, relation: &str, other: NodeId, unnumbered: &str) -> String {
        if let Some(&index) = self.indices.get(&other) {
            self.figure.nodes[index].is_cited = true;
        }
        match self.numbers {
            Numbers::On => format!("{relation} {other}"),
            Numbers::Off => unnumbered.to_owned(),
        }
    }

    /// The term comes last, in the room that the rest of its line leaves.
    fn finish(&mut self, index: usize, current: Option<NodeId>) {
        let id = self.nodes[index];
        let node = &mut self.figure.nodes[index];
        if node.children.len() < self.tree.children(id).len() {
            node.shape = Shape::Cut;
        }
        if current == Some(id) {
            let note = std::mem::take(&mut node.note);
            node.note = Line::joined([note, Tone::Heading.of("◀ here")], "  ");
        }
        if self.numbers == Numbers::On {
            node.name = Tone::Faint.of(id);
        }
        let children = node.children.iter().map(|&child| self.nodes[child]);
        let marks = marks_of_steps_to(self.tree, children);
        let room = room_for_term(self.view, node);
        node.label = self.view.short(&self.tree[id].state.term, &marks, room);
    }
}

fn room_for_term(view: &View, node: &FigureNode) -> usize {
    let words = node.edge.width() + node.name.width() + node.note.width() + SIGNS_WIDTH;
    let room_at = |level: usize| view.width.saturating_sub(INDENT * level);
    match view.surface {
        Surface::Picture => view.width,
        Surface::Stream => room_at(node.indent).saturating_sub(words),
        Surface::Screen => {
            let level = node.indent.saturating_sub(1) % levels_within(view.width) + 1;
            let beside_words = room_at(level).saturating_sub(words);
            // A line that must be broken anyway gives the term the next to itself.
            if beside_words < LEAST_ROOM {
                room_at(level + 2)
            } else {
                beside_words
            }
        }
    }
}
