//! What a diagnosis finds.

use std::rc::Rc;

use crate::explore::tree::{NodeId, Tree};
use crate::program::Rule;
use crate::term::{Position, RunError, Symbol, Term, Var};

/// How many nodes are unfolded level by level before a route is followed, so that near the root
/// a node gets the number that it has in a drawn tree.
const NUMBERED_BY_LEVEL: usize = 200;

pub struct Diagnosis {
    pub answers: usize,
    pub nodes: usize,
    /// Whether the whole tree was seen.
    pub is_complete: bool,
    /// The likeliest first.
    pub causes: Vec<Cause>,
}

/// The derivations that go wrong in one way at one operation, told by one of them.
#[derive(Clone)]
pub struct Cause {
    pub reason: Reason,
    pub operation: Symbol,
    /// The innermost call at fault.
    pub call: Term,
    /// The rule whose right-hand side has the call or the guard, unless the goal has it.
    pub written_in: Option<Rc<Rule>>,
    pub route: Route,
    pub count: usize,
}

#[derive(Clone)]
pub enum Reason {
    NoRule(Vec<(Rc<Rule>, Misfit)>),
    /// The parts of an equation's sides that differ. If one is a variable, it occurs in the other.
    Unequal(Term, Term),
    /// The condition, as it was when its rule was applied.
    Guard(Term),
    /// A functional pattern or that of an oriented condition, and the term that it does not match.
    Mismatch(Term, Term),
    /// The call recalls a local value that needs itself to come to its root.
    Circular,
    Suspended(Var),
    /// The variant that the call leads to, and the rule that the call took.
    Loop(Term, Rc<Rule>),
    /// The next larger call, and the rule that the call took.
    Growth(Term, Rc<Rule>),
    Error(RunError),
}

impl Reason {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::NoRule(_) => "no-rule",
            Self::Unequal(..) => "unequal",
            Self::Guard(_) => "guard",
            Self::Mismatch(..) => "mismatch",
            Self::Circular => "circular",
            Self::Suspended(_) => "suspended",
            Self::Loop(..) => "loop",
            Self::Growth(..) => "growth",
            Self::Error(_) => "error",
        }
    }

    /// Whether it is about derivations that do not end.
    pub fn is_endless(&self) -> bool {
        matches!(self, Self::Loop(..) | Self::Growth(..))
    }
}

/// Why a rule was not applied to a call.
#[derive(Clone, PartialEq)]
pub enum Misfit {
    /// The rule has this pattern at a position of the call.
    Needs(Term, Position),
    /// This variable of its left-hand side stands over terms that differ.
    Repeats(Var),
    /// It could apply, but the strategy does not take it.
    Passed,
}

/// Which step to take at each node from the root on. Unlike a number, it holds in every tree of the goal.
#[derive(Clone, Default)]
pub struct Route(Vec<usize>);

impl Route {
    pub(super) fn to(tree: &Tree, id: NodeId) -> Self {
        let index_of = |&id: &NodeId| {
            let first = tree.children(tree[id].parent?).next()?;
            Some(id.number() - first.number())
        };
        Self(tree.path(id).iter().filter_map(index_of).collect())
    }

    /// Unfolds the way, and gives the node at its end.
    pub fn follow(&self, tree: &mut Tree) -> NodeId {
        tree.unfold_levels(NodeId::ROOT, self.0.len(), NUMBERED_BY_LEVEL);
        self.0.iter().fold(NodeId::ROOT, |id, &index| {
            tree.unfold(id);
            let child = tree.children(id).nth(index);
            child.expect("a goal's trees have the same steps")
        })
    }
}
