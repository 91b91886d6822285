//! The order in which definitions are inferred.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The groups of definitions that use each other, each after those that it uses. Definitions are numbers from 0.
pub fn components<Used: Iterator<Item = usize>>(
    count: usize,
    used_by: impl Fn(usize) -> Used,
) -> Vec<Vec<usize>> {
    let mut uses: DiGraph<(), ()> = DiGraph::new();
    for _ in 0..count {
        uses.add_node(());
    }
    for user in 0..count {
        for used in used_by(user) {
            uses.add_edge(NodeIndex::new(user), NodeIndex::new(used), ());
        }
    }
    let in_order = |group: Vec<NodeIndex>| {
        let mut members: Vec<usize> = group.into_iter().map(NodeIndex::index).collect();
        members.sort_unstable();
        members
    };
    kosaraju_scc(&uses).into_iter().map(in_order).collect()
}
