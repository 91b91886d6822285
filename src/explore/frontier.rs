//! The nodes that a search has yet to visit, in the order of the setting `search`.

use std::collections::VecDeque;

use crate::settings::SearchOrder;

pub struct Frontier<Node> {
    order: SearchOrder,
    nodes: VecDeque<Node>,
}

impl<Node> Frontier<Node> {
    pub fn new(root: Node, order: SearchOrder) -> Self {
        Self {
            order,
            nodes: VecDeque::from([root]),
        }
    }

    pub fn next(&self) -> Option<&Node> {
        self.nodes.front()
    }

    /// Puts its children in the place of the next node. Until then it stays, so that a stopped search can go on.
    pub fn replace_next(&mut self, children: impl DoubleEndedIterator<Item = Node>) {
        self.nodes.pop_front();
        match self.order {
            SearchOrder::Fair | SearchOrder::Bfs => self.nodes.extend(children),
            SearchOrder::Dfs => {
                for child in children.rev() {
                    self.nodes.push_front(child);
                }
            }
        }
    }

    pub fn update_next(&mut self, node: Node) {
        self.nodes[0] = node;
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
    }
}
