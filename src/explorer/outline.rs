//! The rows of a tree, as far as it is unfolded and not folded away.

use rustc_hash::FxHashSet;

use crate::explore::{NodeId, Tree};

/// A shorter run saves too little to be folded.
const SHORTEST_RUN: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Runs {
    #[default]
    Shown,
    /// A run of single steps is one row, that of its last node.
    Folded,
}

/// Where a row stands among its siblings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    /// It has none, and stands right under its parent.
    Only,
    Earlier,
    Last,
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub node: NodeId,
    /// The steps from the row above it in the tree: more than one if it ends a folded run.
    pub steps: usize,
    pub branch: Branch,
    /// The number of backtracking points above it.
    pub level: usize,
    /// The nearest row above it in the tree that has siblings.
    outer: Option<usize>,
}

#[derive(Default)]
pub struct Outline {
    pub rows: Vec<Row>,
    /// The row of the current node.
    pub current: usize,
}

impl Outline {
    /// Makes the rows again in the memory of the old ones: fresh pages would cost more than the walk.
    /// `here` gets a row even in the middle of a run. No node above it may be folded.
    pub fn renew(&mut self, tree: &Tree, here: NodeId, folded: &FxHashSet<NodeId>, runs: Runs) {
        let shown_children = |id| {
            tree.children(id)
                .take(if folded.contains(&id) { 0 } else { usize::MAX })
        };
        let next_in_run = |&id: &NodeId| {
            let mut children = shown_children(id);
            if children.len() == 1 && id != here {
                children.next()
            } else {
                None
            }
        };
        self.rows.clear();
        let mut pending = vec![Row {
            node: NodeId::ROOT,
            steps: 0,
            branch: Branch::Only,
            level: 0,
            outer: None,
        }];
        while let Some(mut row) = pending.pop() {
            if runs == Runs::Folded && row.branch == Branch::Only && row.node != NodeId::ROOT {
                let run = std::iter::successors(Some(row.node), next_in_run);
                if let Some((last, steps)) = run
                    .zip(1..)
                    .last()
                    .filter(|&(_, steps)| steps >= SHORTEST_RUN)
                {
                    (row.node, row.steps) = (last, steps);
                }
            }
            let index = self.rows.len();
            if row.node == here {
                self.current = index;
            }
            self.rows.push(row);
            let outer = if row.branch == Branch::Only {
                row.outer
            } else {
                Some(index)
            };
            let children = shown_children(row.node);
            let is_point = children.len() > 1;
            for (from_end, node) in children.rev().enumerate() {
                let branch = match (is_point, from_end) {
                    (false, _) => Branch::Only,
                    (true, 0) => Branch::Last,
                    (true, _) => Branch::Earlier,
                };
                pending.push(Row {
                    node,
                    steps: 1,
                    branch,
                    level: row.level + usize::from(is_point),
                    outer,
                });
            }
        }
    }

    /// The branches that a row is on, one for each level, the innermost first. Its own is not among them.
    pub fn branches_around(&self, row: &Row) -> impl Iterator<Item = Branch> {
        let around = std::iter::successors(row.outer, |&index| self.rows[index].outer);
        around.map(|index| self.rows[index].branch)
    }
}
