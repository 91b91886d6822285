//! Nodes, their steps, and derivations.

use super::answers::Shown;
use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::{View, redex_marks};
use crate::explore::{Cursor, NodeId, Status, Tree};
use crate::print::{Mark, Style};
use crate::program::Answer;
use crate::spelling::count;
use crate::strategy::{Leaf, shell};
use crate::term::{Position, Term, Var};

const MOST_STEPS: usize = 200;
/// The columns that the number, the arrow and the gaps take in a step's line.
const SIGNS_WIDTH: usize = 12;

/// Marks the redexes of the steps that lead to these nodes.
pub fn marks_of_steps_to(
    tree: &Tree,
    nodes: impl IntoIterator<Item = NodeId>,
) -> Vec<(Position, Mark)> {
    redex_marks(nodes.into_iter().filter_map(|id| tree[id].step.as_ref()))
}

impl View {
    pub fn answer(&self, answer: &Answer, shown: Option<&Shown>) -> Line {
        let dressed = shown.map(|own| own.dressed(answer));
        let answer = dressed.as_ref().unwrap_or(answer);
        let value = self.whole(&answer.value, &[]);
        if answer.bindings.is_identity() {
            value
        } else {
            line![value, "  ", self.substitution(&answer.bindings)]
        }
    }

    /// The step that leads to a node.
    pub fn edge(&self, tree: &Tree, id: NodeId) -> Line {
        match (tree[id].parent, &tree[id].step) {
            (Some(parent), Some(step)) => self.step(&tree.narrower, &tree[parent].state, step),
            _ => Line::default(),
        }
    }

    /// A node's number and its term, with its redexes underlined.
    fn numbered(&self, tree: &Tree, id: NodeId, room: usize) -> Line {
        let marks = marks_of_steps_to(tree, tree.children(id));
        let term = self.short(&tree[id].state.term, &marks, room);
        line![Tone::Faint.of(id), "  ", term]
    }

    pub fn leaf(&self, leaf: &Leaf) -> Line {
        match leaf {
            Leaf::Value => Tone::Success.of("success"),
            Leaf::Failure => Tone::Failure.of("failure"),
            Leaf::Error(error) => Tone::Failure.of(format!("error: {error}")),
            Leaf::Deferred(deferral) => Tone::Notice.of(deferral.to_string()),
            Leaf::Suspended(waits) => line![Tone::Notice.of("suspended"), ": ", self.waits(waits)],
        }
    }

    /// A node on one line, with what it is if it is a leaf.
    pub fn heading(&self, tree: &mut Tree, id: NodeId) -> Line {
        let verdict = match tree.status(id) {
            Status::Leaf(Leaf::Value) => {
                let answer = self.substitution(&tree.answer(id));
                line![Tone::Success.of("answer "), answer]
            }
            Status::Leaf(leaf) => self.leaf(&leaf),
            Status::Open | Status::Inner => Line::default(),
        };
        Line::joined([self.numbered(tree, id, self.ample()), verdict], "    ")
    }

    /// The numbered steps to those children of a node that `keep` accepts.
    fn steps(&self, cursor: &Cursor, id: NodeId, keep: impl Fn(NodeId) -> bool) -> Vec<Block> {
        let numbered = (1..).zip(cursor.tree.children(id));
        let kept: Vec<(usize, NodeId)> = numbered.filter(|&(_, child)| keep(child)).collect();
        let mut rows = Vec::new();
        for &(number, child) in kept.iter().take(MOST_STEPS) {
            rows.push(self.step_cells(cursor, number, id, child));
        }
        let mut blocks = vec![Block::Table(rows)];
        if kept.len() > MOST_STEPS {
            let more = kept.len() - MOST_STEPS;
            blocks.push(Tone::Faint.of(format!("  … and {more} more")).into());
        }
        blocks
    }

    fn step_cells(&self, cursor: &Cursor, number: usize, from: NodeId, to: NodeId) -> Vec<Line> {
        let tree = &cursor.tree;
        let step = tree[to].step.as_ref().expect("a step leads to a child");
        let redexes = self.redexes(step);
        let unifier = self.unifier(&tree.narrower, &tree[from].state, step);
        let taken = redexes.width() + unifier.width() + SIGNS_WIDTH;
        let result = self.short(&tree[to].state.term, &[], self.width.saturating_sub(taken));
        let mut rest = vec![line!["⇝ ", result], self.anticipation(step)];
        if cursor.tried().contains(&to) {
            rest.push(Tone::Faint.of(format!("tried: {to}")));
        }
        let first = line![format!("  {number}. "), redexes];
        vec![first, unifier, Line::joined(rest, "    ")]
    }

    /// The current node, with its steps or, at a leaf, where backtracking would go.
    pub fn node(&self, cursor: &mut Cursor) -> Vec<Block> {
        let id = cursor.current();
        cursor.tree.unfold(id);
        let mut blocks = vec![self.heading(&mut cursor.tree, id).into()];
        if cursor.tree.children(id).len() > 0 {
            blocks.extend(self.steps(cursor, id, |_| true));
        } else if id != NodeId::ROOT {
            blocks.push(line!["    ", Tone::Faint.of(way_back(cursor))].into());
        }
        blocks
    }

    /// The backtracking points on the way to the current node, with their untried steps.
    pub fn choices(&self, cursor: &Cursor) -> Vec<Block> {
        let tree = &cursor.tree;
        let mut blocks = Vec::new();
        for id in tree.path(cursor.current()) {
            let steps = tree.children(id).len();
            if steps <= 1 {
                continue;
            }
            let kinds: Vec<&str> = tree.kinds(id).into_iter().map(|kind| kind.name()).collect();
            let about = format!(
                "{} choice, {} of {} untried",
                kinds.join(" and "),
                cursor.untried(id).count(),
                count(steps, "step")
            );
            let node = self.numbered(tree, id, self.width / 2);
            blocks.push(line![node, "    ", Tone::Notice.of(about)].into());
            blocks.extend(self.steps(cursor, id, |child| !cursor.tried().contains(&child)));
        }
        if blocks.is_empty() {
            blocks.push("No backtracking point: no node on the way here has several steps.".into());
        }
        blocks
    }

    /// The derivation to a node, with every term whole.
    pub fn path(&self, tree: &mut Tree, id: NodeId) -> Vec<Block> {
        let path = tree.path(id);
        let mut lines = Vec::new();
        for (index, &node) in path.iter().enumerate() {
            if let Some(step) = &tree[node].step {
                let parts = [self.edge(tree, node), self.anticipation(step)];
                lines.push(line!["      ⇝ ", Line::joined(parts, "    ")]);
            }
            let next = path.get(index + 1).copied();
            let term = self.whole(&tree[node].state.term, &marks_of_steps_to(tree, next));
            lines.push(line![Tone::Faint.of(node), "  ", term]);
        }
        let verdict = match tree.status(id) {
            Status::Leaf(Leaf::Value) => Tone::Success.of("Success"),
            Status::Leaf(Leaf::Failure) => Tone::Failure.of("Failure"),
            Status::Leaf(Leaf::Error(error)) => Tone::Failure.of(format!("Error ({error})")),
            Status::Leaf(Leaf::Deferred(deferral)) => {
                Tone::Notice.of(format!("Stopped ({deferral})"))
            }
            Status::Leaf(Leaf::Suspended(_)) => Tone::Notice.of("Suspended"),
            Status::Open | Status::Inner => "So far".into(),
        };
        let length = count(path.len() - 1, "step");
        lines.push(line![
            verdict,
            format!(": {length}, composed substitution "),
            self.substitution(&tree.answer(id))
        ]);
        lines.into_iter().map(Block::Line).collect()
    }

    pub fn shell(&self, term: &Term) -> Line {
        let sign = match self.printer.style() {
            Style::Unicode => "⊥",
            _ => "_",
        };
        let bottom = Term::var(Var::named(sign));
        self.short(&shell(term, &bottom), &[], self.ample())
    }
}

fn way_back(cursor: &Cursor) -> String {
    match cursor.latest_point() {
        Some(point) => {
            let steps = count(cursor.untried(point).count(), "step");
            format!("backtracking point {point} has {steps} left")
        }
        None => "no backtracking point is left".to_owned(),
    }
}
