//! Walking a tree by hand, with backtracking.

use std::collections::BTreeSet;

use super::{NodeId, Tree};
use crate::strategy::Step;
use crate::term::{Substitution, Term, canonical};

/// In what the steps of a backtracking point differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointKind {
    Redex,
    /// Antoy's type 1.
    Instantiation,
    /// Antoy's type 2.
    Rule,
}

impl PointKind {
    pub const ALL: [Self; 3] = [Self::Redex, Self::Instantiation, Self::Rule];

    pub fn name(self) -> &'static str {
        match self {
            Self::Redex => "redex",
            Self::Instantiation => "instantiation",
            Self::Rule => "rule",
        }
    }

    /// The kinds of choice among the steps of `term`; a point may be of several.
    pub fn of<'a>(term: &Term, steps: impl Iterator<Item = &'a Step>) -> Vec<Self> {
        use rustc_hash::FxHashSet as Set;
        let variables = Term::tuple(term.vars().into_iter().map(Term::var));
        let image = |substitution: &Substitution| canonical(&substitution.apply(&variables));
        let keys: Vec<(Vec<_>, Term)> = steps
            .map(|step| {
                (
                    step.redexes.iter().map(|redex| &redex.position).collect(),
                    image(&step.substitution),
                )
            })
            .collect();
        let positions = keys
            .iter()
            .map(|(positions, _)| positions)
            .collect::<Set<_>>()
            .len();
        let images = keys
            .iter()
            .map(|(_, image)| image)
            .collect::<Set<_>>()
            .len();
        let distinct = keys.iter().collect::<Set<_>>().len();
        let holds = [positions > 1, images > 1, distinct < keys.len()];
        Self::ALL
            .into_iter()
            .zip(holds)
            .filter(|(_, holds)| *holds)
            .map(|(kind, _)| kind)
            .collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Down,
    /// Down from this earlier point.
    Backtracked(NodeId),
    /// No step above the current node is untried.
    Exhausted,
}

pub struct Cursor {
    pub tree: Tree,
    current: NodeId,
    tried: BTreeSet<NodeId>,
}

impl Cursor {
    pub fn new(tree: Tree) -> Self {
        Self {
            tree,
            current: NodeId::ROOT,
            tried: BTreeSet::from([NodeId::ROOT]),
        }
    }

    pub fn current(&self) -> NodeId {
        self.current
    }

    pub fn tried(&self) -> &BTreeSet<NodeId> {
        &self.tried
    }

    pub fn go_to(&mut self, id: NodeId) {
        self.current = id;
        for above in self.tree.ancestors(id) {
            if !self.tried.insert(above) {
                break;
            }
        }
    }

    pub fn untried(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.tree
            .children(id)
            .filter(|child| !self.tried.contains(child))
    }

    /// The nearest node, from the current one up, with an untried step.
    pub fn latest_point(&self) -> Option<NodeId> {
        self.tree
            .ancestors(self.current)
            .find(|&id| self.untried(id).next().is_some())
    }

    /// Takes the next untried step, backtracking if need be.
    pub fn step(&mut self) -> Move {
        self.tree.unfold(self.current);
        let Some(point) = self.latest_point() else {
            return Move::Exhausted;
        };
        let from = self.current;
        let next = self
            .untried(point)
            .next()
            .expect("the point has an untried step");
        self.go_to(next);
        if point == from {
            Move::Down
        } else {
            Move::Backtracked(point)
        }
    }
}

impl Tree {
    pub fn kinds(&self, id: NodeId) -> Vec<PointKind> {
        if self.children(id).len() < 2 {
            return Vec::new();
        }
        PointKind::of(
            &self[id].state.term,
            self.children(id)
                .filter_map(|child| self[child].step.as_ref()),
        )
    }
}
