//! The actions on one tree. A front end that shows two trees has a walk for each.

use std::collections::{BTreeSet, VecDeque};
use std::fmt;
use std::rc::Rc;

use super::excerpt::Excerpt;
use super::failure::Failure;
use crate::explore::{Cause, Cursor, Move, NodeId, Status, Tree};
use crate::render::View;
use crate::spelling::count;
use crate::strategy::{Leaf, Narrower, State};

/// A kind of node at which a run stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    Answer,
    Failure,
    /// It has several steps.
    Choice,
    /// One of its steps is at a call of this operation.
    Call(&'static str),
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Answer => out.write_str("an answer"),
            Self::Failure => out.write_str("a failure"),
            Self::Choice => out.write_str("a choice"),
            Self::Call(name) => write!(out, "a call of {name}"),
        }
    }
}

pub struct Walk {
    pub cursor: Cursor,
    /// The likeliest reason that the goal gave no answer, once one has been looked for.
    pub cause: Option<(Cause, NodeId)>,
}

impl Walk {
    pub fn new(narrower: Rc<Narrower>) -> Self {
        Self {
            cursor: Cursor::new(Tree::new(narrower)),
            cause: None,
        }
    }

    pub fn narrower(&self) -> &Rc<Narrower> {
        &self.cursor.tree.narrower
    }

    pub fn here(&self) -> NodeId {
        self.cursor.current()
    }

    pub fn state(&self) -> &State {
        &self.cursor.tree[self.here()].state
    }

    pub fn status(&mut self) -> Status {
        self.cursor.tree.status(self.here())
    }

    /// Unfolds the current node, and gives the nodes that its steps lead to.
    pub fn children(&mut self) -> Vec<NodeId> {
        let here = self.here();
        self.cursor.tree.unfold(here);
        self.cursor.tree.children(here).collect()
    }

    /// Takes the next untried step, backtracking if need be.
    pub fn step(&mut self) -> Move {
        self.cursor.step()
    }

    /// Takes one of the current node's steps, counting from 0.
    pub fn take_step(&mut self, index: usize) -> Result<(), Failure> {
        let children = self.children();
        let Some(&child) = children.get(index) else {
            let number = index.saturating_add(1);
            let steps = count(children.len(), "step");
            return Err(format!("there is no step {number}: {} has {steps}", self.here()).into());
        };
        self.go_to(child);
        Ok(())
    }

    pub fn go_to(&mut self, node: NodeId) {
        self.cursor.go_to(node);
    }

    /// Goes up so many levels, or to the root if that is nearer.
    pub fn back(&mut self, levels: usize) -> Result<(), Failure> {
        let above = self
            .cursor
            .tree
            .ancestors(self.here())
            .skip(1)
            .take(levels)
            .last();
        self.go_to(above.ok_or("this is the root, which has no parent")?);
        Ok(())
    }

    /// Whether the current node is one at which a run stops.
    pub fn is_at(&mut self, breakpoint: &Breakpoint, view: &View) -> bool {
        let here = self.here();
        let children = self.children();
        let tree = &mut self.cursor.tree;
        match breakpoint {
            Breakpoint::Answer => matches!(tree.status(here), Status::Leaf(Leaf::Value)),
            Breakpoint::Failure => matches!(
                tree.status(here),
                Status::Leaf(Leaf::Failure | Leaf::Error(_))
            ),
            Breakpoint::Choice => children.len() > 1,
            // By its name as it is shown, since an overloaded function is many operations.
            Breakpoint::Call(name) => {
                let redexes = tree.steps(here).flat_map(|step| &step.redexes);
                redexes
                    .into_iter()
                    .any(|redex| view.printer.name(redex.rule.operation()) == *name)
            }
        }
    }

    /// A walk through the search of the set function that the current node asks for an element.
    pub(super) fn search_inside(&self) -> Result<Self, Failure> {
        let inner = self.narrower().enter(self.state()).ok_or_else(|| {
            Failure::with_help(
                format!("{} asks no set function for a value", self.here()),
                "a search can be entered where the next step is set-next or set-end",
            )
        })?;
        Ok(Self::new(Rc::new(inner)))
    }

    /// Unfolds `levels` levels under the current node, and gives at most `most` nodes of them.
    pub fn unfold(&mut self, levels: usize, most: usize) -> Excerpt {
        let here = self.here();
        let mut nodes = self.cursor.tree.unfold_levels(here, levels, most);
        // If not even the first level fits, a part of it is better than nothing.
        if nodes.len() == 1 && levels > 0 {
            nodes.extend(self.children().into_iter().take(most.saturating_sub(1)));
        }
        let tree = &mut self.cursor.tree;
        let bottom = tree[here].depth.saturating_add(levels);
        let is_cut = tree.is_cut_above(&nodes, bottom);
        Excerpt { nodes, is_cut }
    }

    /// At most `most` of the nodes so far: the way to the current one, and then breadth first.
    pub fn explored(&self, most: usize) -> Excerpt {
        let way = self.cursor.tree.ancestors(self.here()).take(most);
        self.explored_around(way, most, |_| true)
    }

    /// The same, starting with nodes that hang together, and with the children of only those that `is_open` accepts.
    pub fn explored_around(
        &self,
        first: impl Iterator<Item = NodeId>,
        most: usize,
        is_open: impl Fn(NodeId) -> bool,
    ) -> Excerpt {
        let tree = &self.cursor.tree;
        let mut chosen: BTreeSet<NodeId> = first.collect();
        let mut is_cut = !chosen.contains(&NodeId::ROOT);
        let mut queue = VecDeque::from_iter(chosen.first().copied());
        while let Some(id) = queue.pop_front() {
            if !is_open(id) {
                continue;
            }
            let room = most - chosen.len();
            chosen.extend(tree.children(id).take(room));
            let (taken, left_out): (Vec<_>, Vec<_>) =
                tree.children(id).partition(|child| chosen.contains(child));
            is_cut |= !left_out.is_empty();
            queue.extend(taken);
        }
        Excerpt {
            is_cut,
            nodes: chosen.into_iter().collect(),
        }
    }
}
