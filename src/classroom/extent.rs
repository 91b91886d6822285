//! Which nodes a quiz asks about.

use crate::explore::{Move, NodeId};
use crate::session::{Failure, Walk};

/// Nobody types more, and the whole tree is unfolded before the first question.
const MOST_STEPS: usize = 1000;

pub enum Extent {
    /// Every untried step, for as long as the student goes on.
    Open,
    /// The tree under one node, to a depth.
    Fixed {
        /// The nodes that are still to come, the next one last.
        pending: Vec<NodeId>,
        /// The depth at which nothing more is asked.
        bottom: usize,
        steps: usize,
    },
}

impl Extent {
    /// So many levels under the current node.
    pub fn fixed(walk: &mut Walk, levels: usize) -> Result<Self, Failure> {
        if levels == 0 {
            return Err("a quiz needs a depth of 1 or more".into());
        }
        let excerpt = walk.unfold(levels, MOST_STEPS + 1);
        if excerpt.is_cut {
            let message = format!("the tree has more than {MOST_STEPS} steps to that depth");
            return Err(Failure::with_help(message, "give a smaller one"));
        }
        Ok(Self::Fixed {
            pending: Vec::new(),
            bottom: walk.cursor.tree[walk.here()].depth.saturating_add(levels),
            steps: excerpt.nodes.len() - 1,
        })
    }

    pub fn total(&self) -> Option<usize> {
        match self {
            Self::Open => None,
            Self::Fixed { steps, .. } => Some(*steps),
        }
    }

    /// Whether the steps of the current node belong to it.
    pub fn reaches(&self, walk: &Walk) -> bool {
        match self {
            Self::Open => true,
            Self::Fixed { bottom, .. } => walk.cursor.tree[walk.here()].depth < *bottom,
        }
    }

    /// Moves to the next node, depth first, and says whether there is one.
    pub fn advance(&mut self, walk: &mut Walk) -> bool {
        let is_reached = self.reaches(walk);
        let Self::Fixed { pending, .. } = self else {
            return walk.step() != Move::Exhausted;
        };
        if is_reached {
            pending.extend(walk.children().into_iter().rev());
        }
        pending.pop().map(|next| walk.go_to(next)).is_some()
    }
}
