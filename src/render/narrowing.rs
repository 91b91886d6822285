//! Nodes, derivations and narrowing trees.

use rustc_hash::FxHashMap;

use super::view::redex_marks;
use super::{Block, Figure, Line, Shape, Tone, View, line};
use crate::explore::{Cursor, NodeId, Redundancy, Status, Tree, redundancies};
use crate::program::{Answer, answer_of};
use crate::spelling::count;
use crate::strategy::{Leaf, Step, shell};
use crate::syntax::Style;
use crate::term::{Term, Var};

const MOST_STEPS: usize = 200;

fn steps_to(tree: &Tree, nodes: impl Iterator<Item = NodeId>) -> Vec<&Step> {
    nodes.filter_map(|id| tree[id].step.as_ref()).collect()
}

impl View {
    pub fn answer(&self, answer: &Answer) -> Line {
        let bindings = (!answer.bindings.is_identity())
            .then(|| line!["  ", self.substitution(&answer.bindings)]);
        line![self.whole(&answer.value, &[]), bindings]
    }

    /// The step that leads to a node.
    pub fn edge(&self, tree: &Tree, id: NodeId) -> Line {
        tree[id]
            .parent
            .zip(tree[id].step.as_ref())
            .map(|(parent, step)| self.step(&tree.narrower, &tree[parent].state, step))
            .into()
    }

    /// A node on one line, with its redexes underlined and what it is if it is a leaf.
    pub fn heading(&self, tree: &mut Tree, id: NodeId) -> Line {
        let verdict = match tree.status(id) {
            Status::Leaf(Leaf::Value) => line![
                Tone::Success.of("answer "),
                self.substitution(&tree.answer(id))
            ],
            Status::Leaf(Leaf::Failure) => Tone::Failure.of("failure"),
            Status::Leaf(Leaf::Error(error)) => Tone::Failure.of(format!("error: {error}")),
            Status::Leaf(Leaf::Suspended(waits)) => {
                line![Tone::Notice.of("suspended"), ": ", self.waits(&waits)]
            }
            Status::Open | Status::Inner => Line::default(),
        };
        let term = self.short(
            &tree[id].state.term,
            &redex_marks(steps_to(tree, tree.children(id))),
            self.width * 4,
        );
        Line::joined([line![Tone::Faint.of(id), "  ", term], verdict], "    ")
    }

    /// The numbered steps to those children of a node that `keep` accepts.
    fn steps(&self, cursor: &Cursor, id: NodeId, keep: impl Fn(NodeId) -> bool) -> Vec<Block> {
        let tree = &cursor.tree;
        let kept: Vec<(usize, NodeId)> = tree
            .children(id)
            .enumerate()
            .filter(|&(_, child)| keep(child))
            .collect();
        let rows = kept.iter().take(MOST_STEPS).filter_map(|&(index, child)| {
            let step = tree[child].step.as_ref()?;
            let (redexes, unifier) = (
                self.redexes(step),
                self.unifier(&tree.narrower, &tree[id].state, step),
            );
            let room = self
                .width
                .saturating_sub(redexes.width() + unifier.width() + 12);
            let tried = cursor
                .tried()
                .contains(&child)
                .then(|| Tone::Faint.of(format!("tried: {child}")));
            let result = line!["⇝ ", self.short(&tree[child].state.term, &[], room)];
            let rest = Line::joined([result, self.anticipation(step), tried.into()], "    ");
            Some(vec![
                line![format!("  {}. ", index + 1), redexes],
                unifier,
                rest,
            ])
        });
        let more = (kept.len() > MOST_STEPS).then(|| {
            Tone::Faint
                .of(format!("  … and {} more", kept.len() - MOST_STEPS))
                .into()
        });
        std::iter::once(Block::Table(rows.collect()))
            .chain(more)
            .collect()
    }

    /// The current node, with its steps or, at a leaf, where backtracking would go.
    pub fn node(&self, cursor: &mut Cursor) -> Vec<Block> {
        let id = cursor.current();
        cursor.tree.unfold(id);
        let mut blocks = vec![self.heading(&mut cursor.tree, id).into()];
        if cursor.tree.children(id).len() > 0 {
            blocks.extend(self.steps(cursor, id, |_| true));
        } else if id != NodeId::ROOT {
            let left = |point: NodeId| {
                format!(
                    "backtracking point {point} has {} left",
                    count(cursor.untried(point).count(), "step")
                )
            };
            let words = cursor
                .latest_point()
                .map_or_else(|| "no backtracking point is left".to_owned(), left);
            blocks.push(line!["    ", Tone::Faint.of(words)].into());
        }
        blocks
    }

    pub fn choices(&self, cursor: &Cursor) -> Vec<Block> {
        let tree = &cursor.tree;
        let mut blocks = Vec::new();
        for id in tree
            .path(cursor.current())
            .into_iter()
            .filter(|&id| tree.children(id).len() > 1)
        {
            let kinds: Vec<&str> = tree.kinds(id).into_iter().map(|kind| kind.name()).collect();
            let about = format!(
                "{} choice, {} of {} untried",
                kinds.join(" and "),
                cursor.untried(id).count(),
                count(tree.children(id).len(), "step")
            );
            let term = self.short(
                &tree[id].state.term,
                &redex_marks(steps_to(tree, tree.children(id))),
                self.width / 2,
            );
            blocks.push(
                line![
                    Tone::Faint.of(id),
                    "  ",
                    term,
                    "    ",
                    Tone::Notice.of(about)
                ]
                .into(),
            );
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
        let mut blocks: Vec<Block> = Vec::new();
        for (index, &node) in path.iter().enumerate() {
            if let Some(step) = &tree[node].step {
                blocks.push(
                    line![
                        "      ⇝ ",
                        Line::joined([self.edge(tree, node), self.anticipation(step)], "    ")
                    ]
                    .into(),
                );
            }
            let marks = redex_marks(steps_to(tree, path.get(index + 1).copied().into_iter()));
            blocks.push(
                line![
                    Tone::Faint.of(node),
                    "  ",
                    self.whole(&tree[node].state.term, &marks)
                ]
                .into(),
            );
        }
        let verdict = match tree.status(id) {
            Status::Leaf(Leaf::Value) => Tone::Success.of("Success"),
            Status::Leaf(Leaf::Failure) => Tone::Failure.of("Failure"),
            Status::Leaf(Leaf::Error(error)) => Tone::Failure.of(format!("Error ({error})")),
            Status::Leaf(Leaf::Suspended(_)) => Tone::Notice.of("Suspended"),
            Status::Open | Status::Inner => "So far".into(),
        };
        let length = count(path.len() - 1, "step");
        blocks.push(
            line![
                verdict,
                format!(": {length}, composed substitution "),
                self.substitution(&tree.answer(id))
            ]
            .into(),
        );
        blocks
    }

    pub fn shell(&self, term: &Term) -> Line {
        let bottom = Term::var(Var::named(if self.printer.style() == Style::Unicode {
            "⊥"
        } else {
            "_"
        }));
        self.short(&shell(term, &bottom), &[], self.width * 4)
    }

    /// Draws `nodes`, of which the first is the top and each other comes after its parent.
    pub fn tree(&self, tree: &mut Tree, nodes: &[NodeId], current: Option<NodeId>) -> Figure {
        let mut figure = Figure::default();
        let mut drawn: FxHashMap<NodeId, (usize, Term)> = FxHashMap::default();
        let mut values = Vec::new();
        for &id in nodes {
            let above = tree[id]
                .parent
                .and_then(|parent| drawn.get(&parent))
                .zip(tree[id].step.as_ref());
            let image = above.map_or_else(
                || tree.image(id),
                |((_, image), step)| step.substitution.apply(image),
            );
            let sole = tree[id]
                .parent
                .is_some_and(|parent| tree.children(parent).len() == 1);
            let index = figure.add(above.map(|((parent, _), _)| *parent), sole);
            let node = &mut figure.nodes[index];
            node.edge = above.map(|_| self.edge(tree, id)).into();
            if let Some(((_, step), parent)) = above.zip(tree[id].parent) {
                let lines = [
                    self.redexes(step),
                    self.unifier(&tree.narrower, &tree[parent].state, step),
                    self.anticipation(step),
                ];
                node.edge_lines = lines.into_iter().filter(|line| !line.is_empty()).collect();
            }
            (node.shape, node.note) = match tree.status(id) {
                Status::Leaf(Leaf::Value) => {
                    values.push((
                        index,
                        Term::tuple([tree[id].state.term.clone(), image.clone()]),
                    ));
                    (
                        Shape::Value,
                        self.short_substitution(&answer_of(&tree.variables, &image)),
                    )
                }
                Status::Leaf(Leaf::Failure) => (Shape::Failure, Line::default()),
                Status::Leaf(Leaf::Error(error)) => (Shape::Error, error.to_string().into()),
                Status::Leaf(Leaf::Suspended(waits)) => (Shape::Suspended, self.waits(&waits)),
                Status::Open => (Shape::Cut, Line::default()),
                Status::Inner => (Shape::Inner, Line::default()),
            };
            drawn.insert(id, (index, image));
        }
        let outputs: Vec<Term> = values.iter().map(|(_, output)| output.clone()).collect();
        for ((index, _), redundancy) in values.iter().zip(redundancies(&outputs)) {
            let words = redundancy.map(|redundancy| match redundancy {
                Redundancy::Repeats(other) => format!("  same as {}", nodes[values[other].0]),
                Redundancy::InstanceOf(other) => {
                    format!("  instance of {}", nodes[values[other].0])
                }
            });
            figure.nodes[*index]
                .note
                .push(words.map(|words| Tone::Notice.of(words)));
        }
        for (node, &id) in figure.nodes.iter_mut().zip(nodes) {
            if node.children.len() < tree.children(id).len() {
                node.shape = Shape::Cut;
            }
            if current == Some(id) {
                node.note = Line::joined(
                    [std::mem::take(&mut node.note), Tone::Heading.of("◀ here")],
                    "  ",
                );
            }
            node.name = Tone::Faint.of(id);
            let taken =
                3 * node.indent + node.edge.width() + node.name.width() + node.note.width() + 9;
            let marks = redex_marks(steps_to(
                tree,
                node.children.iter().map(|&child| nodes[child]),
            ));
            node.label = self.short(
                &tree[id].state.term,
                &marks,
                if self.is_picture {
                    self.width
                } else {
                    self.width.saturating_sub(taken)
                },
            );
        }
        figure
    }
}
