//! Which derivations of one strategy another strategy makes too.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tree::{NodeId, Tree};
use crate::limits::poll;
use crate::strategy::{Narrower, State, Step};
use crate::term::{Term, canonical};

/// The other strategy follows a tree's steps for as long as it can, however little of its own tree is unfolded.
pub struct Twins {
    other: Rc<Narrower>,
    /// Where the other comes to by the same steps, if it takes them all.
    states: FxHashMap<NodeId, Option<State>>,
}

/// What a step binds, whatever the names of the variables.
fn effect(term: &Term, step: &Step) -> Term {
    if step.substitution.is_identity() {
        return Term::boolean(true);
    }
    canonical(&step.substitution.apply(&term.vars_as_tuple()))
}

fn has_same_redexes(one: &Step, other: &Step) -> bool {
    one.redexes.len() == other.redexes.len()
        && one.redexes.iter().zip(&other.redexes).all(|(one, other)| {
            one.position == other.position && one.rule.label == other.rule.label
        })
}

impl Twins {
    pub fn new(other: Rc<Narrower>) -> Self {
        Self {
            other,
            states: FxHashMap::default(),
        }
    }

    /// Whether the other strategy lacks the derivation to a node. `None` until `follow` has been there.
    pub fn lacks(&self, id: NodeId) -> Option<bool> {
        self.states.get(&id).map(Option::is_none)
    }

    pub fn follow(&mut self, tree: &Tree, to: NodeId) {
        let unknown: Vec<NodeId> = tree
            .ancestors(to)
            .take_while(|id| !self.states.contains_key(id))
            .collect();
        for &id in unknown.iter().rev() {
            poll();
            let twin = match (tree[id].parent, &tree[id].step) {
                (Some(parent), Some(step)) => {
                    let from = self.states[&parent].as_ref();
                    from.and_then(|from| self.same_step(from, &tree[parent].state.term, step))
                }
                _ => Some(self.other.start()),
            };
            self.states.insert(id, twin);
        }
    }

    fn same_step(&self, from: &State, term: &Term, step: &Step) -> Option<State> {
        let wanted = effect(term, step);
        let outcome = self.other.outcome(from);
        let is_same =
            |own: &&Step| has_same_redexes(own, step) && effect(&from.term, own) == wanted;
        outcome
            .steps()
            .iter()
            .find(is_same)
            .map(|own| self.other.take(from, own))
    }
}
