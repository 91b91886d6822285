//! Nodes whose term is a variant of an ancestor's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{NodeId, Tree};
use crate::limits::poll;
use crate::term::{Term, canonical};

/// For each of `nodes`, which hang from the first of them, the earliest ancestor of which it is a variant.
pub fn repetitions(tree: &Tree, nodes: &[NodeId]) -> FxHashMap<NodeId, NodeId> {
    enum Task {
        Enter(NodeId),
        Forget(Term),
    }
    let mut found = FxHashMap::default();
    let Some(&top) = nodes.first() else {
        return found;
    };
    let wanted: FxHashSet<NodeId> = nodes.iter().copied().chain(tree.ancestors(top)).collect();
    let mut above: FxHashMap<Term, NodeId> = FxHashMap::default();
    let mut tasks = vec![Task::Enter(NodeId::ROOT)];
    while let Some(task) = tasks.pop() {
        poll();
        match task {
            Task::Forget(term) => _ = above.remove(&term),
            Task::Enter(id) => {
                let term = canonical(&tree[id].state.term);
                if let Some(&ancestor) = above.get(&term) {
                    found.insert(id, ancestor);
                } else {
                    above.insert(term.clone(), id);
                    tasks.push(Task::Forget(term));
                }
                let children = tree.children(id).filter(|child| wanted.contains(child));
                tasks.extend(children.map(Task::Enter));
            }
        }
    }
    found
}
