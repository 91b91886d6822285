//! The unfolding rule (report, Definition 23): a finite tree for one call, and its resultants.

use std::rc::Rc;

use super::embedding::Embedding;
use crate::explore::{NodeId, PointKind, Status, Tree};
use crate::settings::{Settings, Sharing, StrategyName, Unfold};
use crate::strategy::{Leaf, Narrower, Outcome, Step};
use crate::term::{Position, Term, matching};

/// What a symbol of a node counts for, against a comparison of two.
const NODE_EFFORT: usize = 2;
const MOST_NODES: usize = 2000;
/// A larger term is neither unfolded further nor kept whole as a call.
pub const MOST_SYMBOLS: usize = 400;

/// Why a leaf of a local tree was not unfolded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    HeadNormalForm,
    Fails,
    Embeds(NodeId),
    OneStep,
    /// A built-in waits for what is known only at run time.
    Waits,
    /// With sharing, the step would evaluate a call twice.
    Copies,
    /// Its resultants would overlap where the program's rules do not, or need an or-node.
    Overlap,
    Limit,
}

pub struct LocalTree {
    pub tree: Tree,
    /// In preorder.
    pub nodes: Vec<NodeId>,
    pub leaves: Vec<(NodeId, Stopped)>,
    /// Definition 18: the call under the substitution of a derivation, and where that ends.
    pub resultants: Vec<(Term, Term)>,
}

pub struct Unfolder<'a> {
    pub settings: &'a Settings,
    pub embedding: &'a Embedding,
}

/// The place of a call that the step would copy.
fn copied_call(term: &Term, step: &Step) -> Option<Position> {
    let redex = step.redexes.first()?;
    let repeated = redex.rule.rhs.repeated_vars();
    let matcher = matching(
        &redex.rule.lhs,
        step.substitution.apply(term).at(&redex.position),
    )?;
    let (var, copied) = matcher
        .bindings()
        .iter()
        .find(|(var, value)| repeated.contains(var) && !value.is_constructor_term())?;
    let mut position = redex.position.clone();
    let mut part = &redex.rule.lhs;
    while !part.is_var() {
        let index = part
            .args()
            .iter()
            .position(|arg| arg.vars().contains(var))?;
        position.push(index);
        part = &part.args()[index];
    }
    let mut inner = None;
    copied.visit_calls(|below, _| {
        inner.get_or_insert_with(|| position.join(below));
        false
    });
    inner
}

impl Unfolder<'_> {
    /// Why no step can be taken at all, with the place of the call that is in the way.
    pub fn obstacle(&self, term: &Term, outcome: &Outcome) -> Option<(Stopped, Position)> {
        match outcome {
            Outcome::Leaf(Leaf::Suspended(waits)) => {
                Some((Stopped::Waits, waits[0].position.clone()))
            }
            Outcome::Steps(steps) if self.settings.sharing == Sharing::On => steps
                .iter()
                .find_map(|step| copied_call(term, step))
                .map(|position| (Stopped::Copies, position)),
            _ => None,
        }
    }

    /// `narrower` has the call as its goal, and the call has no obstacle.
    pub fn unfold(&self, narrower: Rc<Narrower>) -> LocalTree {
        let call = narrower.goal.clone();
        let mut local = LocalTree {
            tree: Tree::new(narrower),
            nodes: Vec::new(),
            leaves: Vec::new(),
            resultants: Vec::new(),
        };
        let mut pending = vec![Visit {
            id: NodeId::ROOT,
            instance: call,
            is_after_choice: false,
        }];
        while let Some(visit) = pending.pop() {
            let tree = &mut local.tree;
            let id = visit.id;
            let term = tree[id].state.term.clone();
            local.nodes.push(id);
            self.embedding
                .spend(NODE_EFFORT * (term.size() + visit.instance.size()));
            let stopped = match tree.status(id) {
                _ if !term.is_call() => Some(Stopped::HeadNormalForm),
                Status::Leaf(Leaf::Failure) => Some(Stopped::Fails),
                _ if id == NodeId::ROOT => None,
                _ => self.reason_to_stop(tree, &visit),
            };
            let Some(stopped) = stopped else {
                pending.extend(visit.children(tree).into_iter().rev());
                continue;
            };
            local.leaves.push((id, stopped));
            if stopped != Stopped::Fails {
                local.resultants.push((visit.instance, term));
            }
        }
        local
    }

    fn reason_to_stop(&self, tree: &Tree, visit: &Visit) -> Option<Stopped> {
        let state = &tree[visit.id].state;
        if self.settings.unfold == Unfold::OneStep {
            return Some(Stopped::OneStep);
        }
        let is_too_large = state.term.size().max(visit.instance.size()) > MOST_SYMBOLS;
        if is_too_large || tree.len() > MOST_NODES || self.embedding.is_spent() {
            return Some(Stopped::Limit);
        }
        let outcome = tree.narrower.outcome(state);
        if let Some((stopped, _)) = self.obstacle(&state.term, &outcome) {
            return Some(stopped);
        }
        let steps = outcome.steps();
        if tree.narrower.strategy.name == StrategyName::Needed && visit.would_overlap(steps) {
            return Some(Stopped::Overlap);
        }
        // A determinate step is compared only with those just before it, so that it is seldom left undone.
        let is_compared =
            |&above: &NodeId| !is_determinate(steps.iter()) || is_determinate(tree.steps(above));
        let mut earlier = tree.ancestors(visit.id).skip(1).take_while(is_compared);
        let embedded =
            earlier.find(|&above| self.embedding.holds(&tree[above].state.term, &state.term));
        embedded.map(Stopped::Embeds)
    }
}

/// Whether there is just one step, and it binds nothing.
fn is_determinate<'a>(mut steps: impl Iterator<Item = &'a Step>) -> bool {
    matches!((steps.next(), steps.next()), (Some(step), None) if step.substitution.is_identity())
}

/// A node of a local tree that is yet to be looked at.
struct Visit {
    id: NodeId,
    /// The call under the substitution of the derivation.
    instance: Term,
    /// Whether the derivation has chosen among rules.
    is_after_choice: bool,
}

impl Visit {
    fn children(&self, tree: &mut Tree) -> Vec<Self> {
        tree.unfold(self.id);
        let is_after_choice =
            self.is_after_choice || tree.kinds(self.id).contains(&PointKind::Rule);
        let child = |(id, step): (NodeId, &Step)| Self {
            id,
            instance: step.substitution.apply(&self.instance),
            is_after_choice,
        };
        tree.children(self.id)
            .zip(tree.steps(self.id))
            .map(child)
            .collect()
    }

    /// Whether the resultants of these steps would have no definitional tree: a variable of the call is bound in only
    /// one alternative of a choice, or they differ in a variable that the call does not have.
    fn would_overlap(&self, steps: &[Step]) -> bool {
        let own = self.instance.vars();
        let mut bindings = steps.iter().flat_map(|step| step.substitution.bindings());
        bindings.any(|(var, _)| {
            if own.contains(var) {
                self.is_after_choice
            } else {
                steps.len() > 1
            }
        })
    }
}
