//! A discrimination tree: finds the stored terms that may unify with, or be more general than, a given one.

use rustc_hash::FxHashMap;

use super::{Symbol, Term};
use crate::limits::poll;

/// Only this many symbols of a term are indexed, so that a huge one costs no more.
const KEY_LENGTH: usize = 2048;

/// A symbol, or `None` for any variable.
type Key = Option<Symbol>;

#[derive(Default)]
struct Node {
    children: Vec<(Key, usize)>,
    entries: Vec<usize>,
}

/// What a stored term is to do to a given one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Unifies,
    Generalizes,
}

/// Its answers are candidates: it does not tell variables apart.
pub struct TermIndex {
    nodes: Vec<Node>,
    edges: FxHashMap<(usize, Key), usize>,
}

impl Default for TermIndex {
    fn default() -> Self {
        Self {
            nodes: vec![Node::default()],
            edges: FxHashMap::default(),
        }
    }
}

/// The term in preorder, with the index at which each subterm ends. What does not fit reads as variables.
fn flatten(term: &Term) -> Vec<(Key, usize)> {
    enum Task<'a> {
        Enter(&'a Term),
        Leave(usize),
    }
    let mut keys = Vec::new();
    let mut pending = vec![Task::Enter(term)];
    while let Some(task) = pending.pop() {
        let at = keys.len();
        match task {
            Task::Enter(term) if at < KEY_LENGTH => {
                keys.push((term.symbol(), 0));
                pending.push(Task::Leave(at));
                pending.extend(term.args().iter().rev().map(Task::Enter));
            }
            Task::Enter(_) => keys.push((None, at + 1)),
            Task::Leave(start) => keys[start].1 = at,
        }
    }
    keys
}

impl TermIndex {
    /// Each term's entry is its number.
    pub fn of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut index = Self::default();
        for (number, term) in terms.into_iter().enumerate() {
            index.insert(term, number);
        }
        index
    }

    pub fn insert(&mut self, term: &Term, entry: usize) {
        let mut at = 0;
        for (key, _) in flatten(term) {
            poll();
            let new = self.nodes.len();
            let next = *self.edges.entry((at, key)).or_insert(new);
            if next == new {
                self.nodes[at].children.push((key, new));
                self.nodes.push(Node::default());
            }
            at = next;
        }
        self.nodes[at].entries.push(entry);
    }

    pub fn may_unify(&self, term: &Term) -> Vec<usize> {
        self.search(term, Relation::Unifies)
    }

    pub fn may_generalize(&self, term: &Term) -> Vec<usize> {
        self.search(term, Relation::Generalizes)
    }

    fn search(&self, term: &Term, relation: Relation) -> Vec<usize> {
        let keys = flatten(term);
        let mut found = Vec::new();
        // A node, the next key, and how many stored subterms a variable of `term` has yet to pass over.
        let mut pending = vec![(0, 0, 0)];
        while let Some((node, at, skip)) = pending.pop() {
            poll();
            if skip > 0 {
                let passed = |&(key, child): &(Key, usize)| {
                    (child, at, skip - 1 + key.map_or(0, Symbol::arity))
                };
                pending.extend(self.nodes[node].children.iter().map(passed));
                continue;
            }
            match keys.get(at) {
                None => found.extend(&self.nodes[node].entries),
                Some(&(None, end)) if relation == Relation::Unifies || at >= KEY_LENGTH => {
                    pending.push((node, end, 1))
                }
                Some(&(key, end)) => {
                    if let Some(&child) = self.edges.get(&(node, None)) {
                        pending.push((child, end, 0));
                    }
                    if key.is_some()
                        && let Some(&child) = self.edges.get(&(node, key))
                    {
                        pending.push((child, at + 1, 0));
                    }
                }
            }
        }
        found.sort_unstable();
        found
    }
}
