//! Walking a tree by hand, with backtracking.

use std::collections::BTreeSet;

use super::{NodeId, Tree};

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

    /// Moves without trying any step. The next step is taken from there all the same.
    pub fn look_at(&mut self, id: NodeId) {
        self.current = id;
    }

    /// Makes the step to a node, and all those under it, untried again.
    pub fn forget(&mut self, id: NodeId) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if self.tried.remove(&id) {
                pending.extend(self.tree.children(id));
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
        self.go_to(self.current);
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
