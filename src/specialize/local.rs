//! The unfolding rule (report, Definition 23): a finite tree for one call, and its resultants.

use std::rc::Rc;

use super::Embedding;
use crate::explore::{NodeId, PointKind, Status, Tree};
use crate::settings::{Settings, Sharing, StrategyName, Unfold};
use crate::strategy::{Leaf, Narrower, Outcome, State, Step};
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
        let mut pending = vec![(NodeId::ROOT, call, false)];
        while let Some((id, instance, after_choice)) = pending.pop() {
            let tree = &mut local.tree;
            local.nodes.push(id);
            self.embedding
                .spend(NODE_EFFORT * (tree[id].state.term.size() + instance.size()));
            let stopped = match tree.status(id) {
                _ if !tree[id].state.term.is_call() => Some(Stopped::HeadNormalForm),
                Status::Leaf(Leaf::Failure) => Some(Stopped::Fails),
                _ if id == NodeId::ROOT => None,
                _ => self.reason_to_stop(tree, id, &instance, after_choice),
            };
            if let Some(stopped) = stopped {
                local.leaves.push((id, stopped));
                local.resultants.extend(
                    (stopped != Stopped::Fails).then(|| (instance, tree[id].state.term.clone())),
                );
                continue;
            }
            tree.unfold(id);
            let after_choice = after_choice || tree.kinds(id).contains(&PointKind::Rule);
            let steps = tree
                .children(id)
                .rev()
                .filter_map(|child| Some((child, tree[child].step.as_ref()?)));
            pending
                .extend(steps.map(|(child, step)| {
                    (child, step.substitution.apply(&instance), after_choice)
                }));
        }
        local
    }

    fn reason_to_stop(
        &self,
        tree: &Tree,
        id: NodeId,
        instance: &Term,
        after_choice: bool,
    ) -> Option<Stopped> {
        let state @ State { term, .. } = &tree[id].state;
        if self.settings.unfold == Unfold::OneStep {
            return Some(Stopped::OneStep);
        }
        if tree.len() > MOST_NODES
            || term.size().max(instance.size()) > MOST_SYMBOLS
            || self.embedding.is_spent()
        {
            return Some(Stopped::Limit);
        }
        let outcome = tree.narrower.outcome(state);
        if let Some((stopped, _)) = self.obstacle(term, &outcome) {
            return Some(stopped);
        }
        let steps = outcome.steps();
        if tree.narrower.strategy.name == StrategyName::Needed {
            let own = instance.vars();
            let mut bound = steps
                .iter()
                .flat_map(|step| step.substitution.bindings())
                .map(|(var, _)| own.contains(var));
            if bound.any(|is_own| {
                if is_own {
                    after_choice
                } else {
                    steps.len() > 1
                }
            }) {
                return Some(Stopped::Overlap);
            }
        }
        let is_determinate = matches!(steps, [step] if step.substitution.is_identity());
        let is_in_run = |&above: &NodeId| {
            let mut steps = tree
                .children(above)
                .filter_map(|child| tree[child].step.as_ref());
            !is_determinate
                || tree.children(above).len() == 1
                    && steps.all(|step| step.substitution.is_identity())
        };
        let mut earlier = tree.ancestors(id).skip(1).take_while(is_in_run);
        earlier
            .find(|&above| self.embedding.holds(&tree[above].state.term, term))
            .map(Stopped::Embeds)
    }
}
