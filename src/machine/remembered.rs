//! The old nodes that may point to young ones.

use super::cell::{Ref, word};

/// A search changes the same few old nodes in each branch, and may never collect. So many are recognized again.
const RECENT: usize = 1024;

pub struct Remembered {
    pub nodes: Vec<Ref>,
    /// By a node's remainder, where it may be among `nodes`.
    places: [u32; RECENT],
}

impl Remembered {
    pub const NONE: Self = Self {
        nodes: Vec::new(),
        places: [0; RECENT],
    };

    #[inline]
    pub fn add(&mut self, node: Ref) {
        // A node that can change has at least two cells.
        let place = &mut self.places[node.index() / 2 % RECENT];
        if self.nodes.get(*place as usize) != Some(&node) {
            *place = word(self.nodes.len());
            self.nodes.push(node);
        }
    }
}
