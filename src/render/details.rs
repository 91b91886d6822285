//! All that is worth knowing about one node, for the pane beside a tree.

use super::markup::{Line, Tone, line};
use super::view::{View, redex_marks};
use crate::explore::{Cursor, NodeId, Tree};
use crate::print::Mark;
use crate::strategy::{Outcome, Step};
use crate::term::{Position, Substitution};

/// Of the steps from a node, and of the backtracking points above it.
const MOST_LISTED: usize = 24;

/// What does not apply to a node is empty.
#[derive(Clone, Debug, Default)]
pub struct Details {
    pub term: Line,
    /// What it is if it is a leaf, or else its steps and demanded positions.
    pub next: Line,
    /// Of the step that led here, as is the unifier.
    pub rule: Line,
    pub unifier: Line,
    pub answer: Line,
    pub points: Line,
}

impl Details {
    /// The same node's, after steps have been tried or undone. Only the backtracking points depend on that.
    pub fn updated(&self, cursor: &Cursor) -> Self {
        Self {
            points: points_above(cursor),
            ..self.clone()
        }
    }

    /// Each that applies, with its title.
    pub fn titled(&self) -> impl Iterator<Item = (&'static str, &Line)> {
        let all = [
            ("rule", &self.rule),
            ("unifier", &self.unifier),
            ("term", &self.term),
            ("next", &self.next),
            ("so far", &self.answer),
            ("choices", &self.points),
        ];
        all.into_iter().filter(|(_, line)| !line.is_empty())
    }
}

fn listed(mut all: impl Iterator<Item = Line>, separator: &str) -> Line {
    let mut shown: Vec<Line> = all.by_ref().take(MOST_LISTED).collect();
    shown.extend(all.next().map(|_| Tone::Faint.of("…")));
    Line::joined(shown, separator)
}

impl View {
    /// Of the current node, whose term gets `room` columns. It unfolds nothing.
    pub fn details(&self, cursor: &Cursor, room: usize) -> Details {
        let (tree, id) = (&cursor.tree, cursor.current());
        let state = &tree[id].state;
        let (outcome, trace) = tree.narrower.explain(state);
        let demanded: Vec<&Position> = trace
            .demanded
            .iter()
            .map(|(position, _)| position)
            .collect();
        let mut marks = redex_marks(outcome.steps());
        marks.extend(
            demanded
                .iter()
                .map(|&position| (position.clone(), Mark::Demanded)),
        );
        let mut next = match &outcome {
            Outcome::Leaf(leaf) => self.leaf(leaf),
            Outcome::Steps(steps) => listed(steps.iter().map(|step| self.short_step(step)), ";  "),
        };
        if !demanded.is_empty() {
            next.push(line![
                "   ",
                Tone::Notice.of("demanded: "),
                self.positions(demanded)
            ]);
        }
        Details {
            term: self.short(&state.term, &marks, room),
            next,
            rule: self.rule_used(tree, id),
            unifier: self.whole_unifier(tree, id),
            answer: self.short_substitution(&tree.answer(id)),
            points: points_above(cursor),
        }
    }

    fn short_step(&self, step: &Step) -> Line {
        let unifier = (!step.substitution.is_identity())
            .then(|| self.short_bindings(&step.substitution, &step.anticipated));
        Line::joined(
            [self.redexes(step), unifier.into(), self.anticipation(step)],
            " ",
        )
    }

    /// `R5 at 2: s(M1) + N1 → s(M1 + N1)`, for the step to a node.
    pub fn rule_used(&self, tree: &Tree, id: NodeId) -> Line {
        let (Some(parent), Some(step)) = (tree[id].parent, &tree[id].step) else {
            return Line::default();
        };
        if step.redexes.is_empty() {
            return self.redexes(step);
        }
        let used = tree.narrower.rules_used(&tree[parent].state, step);
        let each = step.redexes.iter().zip(&used.rules).map(|(redex, rule)| {
            let (label, text) = (
                Tone::Label.of(&rule.label),
                self.rule_within(rule, self.ample()),
            );
            line![label, " at ", self.position(&redex.position), ": ", text]
        });
        listed(each, ";  ")
    }

    /// On the variables of the term, and on those of the rules.
    fn whole_unifier(&self, tree: &Tree, id: NodeId) -> Line {
        let (Some(parent), Some(step)) = (tree[id].parent, &tree[id].step) else {
            return Line::default();
        };
        let used = tree.narrower.rules_used(&tree[parent].state, step);
        // A rule that is shown as its source text has not been renamed there.
        let is_renamed = used.rules.iter().all(|rule| rule.wording().is_none());
        let of_rules = used
            .bindings
            .bindings()
            .iter()
            .filter(|(var, _)| is_renamed && !var.is_anonymous());
        let all: Substitution = step
            .substitution
            .bindings()
            .iter()
            .chain(of_rules)
            .cloned()
            .collect();
        Line::joined(
            [
                self.short_bindings(&all, &step.anticipated),
                self.anticipation(step),
            ],
            "   ",
        )
    }
}

/// The latest first.
fn points_above(cursor: &Cursor) -> Line {
    let tree = &cursor.tree;
    let way = tree.ancestors(cursor.current());
    let with_parents = way.filter_map(|id| Some((tree[id].parent?, id)));
    let points = with_parents.filter(|&(point, _)| tree.children(point).len() > 1);
    let each = points.map(|(point, taken)| {
        let untried = cursor
            .untried(point)
            .filter(|&child| child != taken)
            .count();
        match untried {
            0 => Tone::Faint.of(point),
            _ => Tone::Notice.of(format!("{point} ({untried} untried)")),
        }
    });
    listed(each, ", ")
}
