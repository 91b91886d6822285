//! The part of a tree that is drawn.

use crate::explore::{NodeId, Status, Tree};
use crate::strategy::Leaf;
use crate::term::RunError;

#[derive(Clone, Debug)]
pub struct Excerpt {
    /// The top one is first, and parents come before their children.
    pub nodes: Vec<NodeId>,
    /// Whether nodes that were asked for are left out.
    pub is_cut: bool,
}

impl Excerpt {
    /// The levels that are drawn unless the user says otherwise.
    pub const USUAL_LEVELS: usize = 5;
    /// More nodes than this would scroll away unread.
    pub const USUAL_NODES: usize = 200;

    /// Unfolds `levels` levels under the root, as far as they fit in `most` nodes.
    pub fn from_root(tree: &mut Tree, levels: usize, most: usize) -> Self {
        let nodes = tree.unfold_levels(NodeId::ROOT, levels, most);
        let is_cut = tree.is_cut_above(&nodes, levels);
        Self { nodes, is_cut }
    }

    pub fn first_error(&self, tree: &mut Tree) -> Option<RunError> {
        self.nodes.iter().find_map(|&id| match tree.status(id) {
            Status::Leaf(Leaf::Error(error)) => Some(error),
            _ => None,
        })
    }
}
