//! The narrowing tree of a goal. A node is computed when it is first asked for, and kept.

use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;

use smallvec::SmallVec;

use super::PointKind;
use super::blocks::Blocks;
use super::frontier::Frontier;
use super::image::Image;
use crate::limits::poll;
use crate::program::{End, answer_of, answer_variables};
use crate::strategy::{Leaf, Narrower, Outcome, State, Step};
use crate::term::{Substitution, Term};

/// Nodes are numbered as they are made, so siblings have consecutive numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub const ROOT: Self = Self(0);

    fn of(number: usize) -> Self {
        Self(u32::try_from(number).expect("so many nodes do not fit in memory"))
    }

    pub fn number(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}

#[derive(Clone, Debug)]
pub enum Status {
    Leaf(Leaf),
    /// It has steps, which are not unfolded.
    Open,
    Inner,
}

pub struct Node {
    pub parent: Option<NodeId>,
    pub depth: usize,
    pub state: State,
    /// The step from its parent.
    pub step: Option<Step>,
}

/// What is known of a node's steps. It is small, so that a walk over a large tree's shape stays in the cache.
#[derive(Clone, Copy)]
enum Shape {
    /// They have not been looked for.
    Unknown,
    Open,
    /// Its children are those from `first` to before `end`.
    Inner {
        first: NodeId,
        end: NodeId,
    },
    Value,
    Failure,
    /// By its index in `rare_leaves`.
    RareLeaf(u32),
}

/// How many leaves of each kind have been found.
#[derive(Clone, Copy, Debug, Default)]
pub struct LeafCounts {
    pub answers: usize,
    pub failures: usize,
    pub suspended: usize,
}

impl LeafCounts {
    fn add(&mut self, leaf: &Leaf) {
        match leaf {
            Leaf::Value => self.answers += 1,
            Leaf::Failure | Leaf::Error(_) => self.failures += 1,
            Leaf::Suspended(_) | Leaf::Deferred(_) => self.suspended += 1,
        }
    }
}

pub struct Tree {
    pub narrower: Rc<Narrower>,
    /// The goal's named variables.
    pub variables: Term,
    nodes: Blocks<Node>,
    /// Of each node.
    shapes: Vec<Shape>,
    /// The leaves that have more to say than a value or a failure.
    rare_leaves: Vec<Status>,
    leaves: LeafCounts,
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.number()]
    }
}

impl Tree {
    pub fn new(narrower: Rc<Narrower>) -> Self {
        let mut nodes = Blocks::new();
        nodes.push(Node {
            parent: None,
            depth: 0,
            state: narrower.start(),
            step: None,
        });
        Self {
            variables: answer_variables(&narrower.goal),
            narrower,
            nodes,
            shapes: vec![Shape::Unknown],
            rare_leaves: Vec::new(),
            leaves: LeafCounts::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    pub fn find(&self, number: usize) -> Option<NodeId> {
        (number < self.len()).then(|| NodeId::of(number))
    }

    /// The children that have been unfolded.
    pub fn children(
        &self,
        id: NodeId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + Clone + use<> {
        let numbers = match self.shapes[id.number()] {
            Shape::Inner { first, end } => first.0..end.0,
            _ => 0..0,
        };
        numbers.map(NodeId)
    }

    /// The steps to the children that have been unfolded.
    pub fn steps(&self, id: NodeId) -> impl DoubleEndedIterator<Item = &Step> {
        self.children(id)
            .filter_map(|child| self[child].step.as_ref())
    }

    /// All the steps of a node, which is not unfolded for them.
    pub fn all_steps(&self, id: NodeId) -> Vec<Step> {
        match self.known_status(id) {
            Some(Status::Inner | Status::Leaf(_)) => self.steps(id).cloned().collect(),
            _ => self.narrower.outcome(&self[id].state).steps().to_vec(),
        }
    }

    pub fn kinds(&self, id: NodeId) -> Vec<PointKind> {
        if self.children(id).len() < 2 {
            return Vec::new();
        }
        PointKind::of(&self[id].state.term, self.steps(id))
    }

    /// Finds out whether a node is a leaf, without unfolding it.
    pub fn status(&mut self, id: NodeId) -> Status {
        self.unfold_within(id, 0);
        self.known_status(id).cloned().expect("just looked for")
    }

    /// `None` if nobody has asked yet.
    pub fn known_status(&self, id: NodeId) -> Option<&Status> {
        match self.shapes[id.number()] {
            Shape::Unknown => None,
            Shape::Open => Some(&Status::Open),
            Shape::Inner { .. } => Some(&Status::Inner),
            Shape::Value => Some(&Status::Leaf(Leaf::Value)),
            Shape::Failure => Some(&Status::Leaf(Leaf::Failure)),
            Shape::RareLeaf(index) => Some(&self.rare_leaves[index as usize]),
        }
    }

    pub fn known_leaves(&self) -> LeafCounts {
        self.leaves
    }

    pub fn unfold(&mut self, id: NodeId) {
        self.unfold_within(id, usize::MAX);
    }

    /// Unfolds a node unless it has more than `room` steps.
    fn unfold_within(&mut self, id: NodeId, room: usize) {
        match self.shapes[id.number()] {
            Shape::Unknown => poll(),
            Shape::Open if room > 0 => poll(),
            _ => return,
        }
        self.shapes[id.number()] = match self.narrower.outcome(&self[id].state) {
            Outcome::Leaf(leaf) => self.add_leaf(leaf),
            Outcome::Steps(steps) if steps.len() > room => Shape::Open,
            Outcome::Steps(steps) => self.add_children(id, steps),
        };
    }

    fn add_leaf(&mut self, leaf: Leaf) -> Shape {
        self.leaves.add(&leaf);
        match leaf {
            Leaf::Value => Shape::Value,
            Leaf::Failure => Shape::Failure,
            _ => {
                let index = self.rare_leaves.len() as u32;
                self.rare_leaves.push(Status::Leaf(leaf));
                Shape::RareLeaf(index)
            }
        }
    }

    fn add_children(&mut self, parent: NodeId, steps: Vec<Step>) -> Shape {
        // All are computed before any is added: a limit may stop the work in between.
        let mut states = SmallVec::<[State; 4]>::with_capacity(steps.len());
        for step in &steps {
            states.push(self.narrower.take(&self[parent].state, step));
        }
        let (first, depth) = (NodeId::of(self.len()), self[parent].depth + 1);
        for (state, step) in states.into_iter().zip(steps) {
            self.nodes.push(Node {
                parent: Some(parent),
                depth,
                state,
                step: Some(step),
            });
            self.shapes.push(Shape::Unknown);
        }
        let end = NodeId::of(self.len());
        Shape::Inner { first, end }
    }

    /// Unfolds `levels` levels under `top`, breadth first, and returns the nodes, at most `most`.
    /// It stops at the first node whose children would not all fit.
    pub fn unfold_levels(&mut self, top: NodeId, levels: usize, most: usize) -> Vec<NodeId> {
        let bottom = self[top].depth.saturating_add(levels);
        let mut nodes = vec![top];
        let mut next = 0;
        while let Some(&id) = nodes.get(next).filter(|&&id| self[id].depth < bottom) {
            let room = most.saturating_sub(nodes.len());
            self.unfold_within(id, room);
            if matches!(self.shapes[id.number()], Shape::Open) || self.children(id).len() > room {
                break;
            }
            nodes.extend(self.children(id));
            next += 1;
        }
        nodes
    }

    /// Unfolds in the order of a search until it comes to a value. More than `most` nodes count as too deep.
    pub fn first_answer(&mut self, most: usize) -> Result<NodeId, End> {
        let mut frontier = Frontier::new(NodeId::ROOT, self.narrower.settings.search);
        let mut ending = End::Exhausted;
        while let Some(&id) = frontier.next() {
            let is_at_limit =
                self.narrower.settings.depth == Some(self[id].depth) || self.len() > most;
            match self.status(id) {
                Status::Leaf(Leaf::Value) => return Ok(id),
                Status::Leaf(Leaf::Error(error)) => return Err(End::Error(error)),
                Status::Leaf(_) => {}
                Status::Open | Status::Inner if is_at_limit => ending = End::Depth,
                Status::Open | Status::Inner => self.unfold(id),
            }
            frontier.replace_next(self.children(id));
        }
        Err(ending)
    }

    /// Whether `nodes`, which hang from the first of them, lack a child of one that is less deep than `bottom`.
    pub fn is_cut_above(&mut self, nodes: &[NodeId], bottom: usize) -> bool {
        let above: Vec<NodeId> = nodes
            .iter()
            .copied()
            .filter(|&id| self[id].depth < bottom)
            .collect();
        let children: usize = above.iter().map(|&id| self.children(id).len()).sum();
        let lacks_unfolded_child = children >= nodes.len();
        lacks_unfolded_child
            || above
                .into_iter()
                .any(|id| matches!(self.status(id), Status::Open))
    }

    /// The nodes that have been unfolded, in the order that gives the same numbers again.
    pub fn unfolded(&self) -> Vec<NodeId> {
        let mut parents: Vec<NodeId> = self.nodes.iter().filter_map(|node| node.parent).collect();
        parents.dedup();
        parents
    }

    /// A node, its parent, and so on up to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    pub fn path(&self, id: NodeId) -> Vec<NodeId> {
        let mut path: Vec<NodeId> = self.ancestors(id).collect();
        path.reverse();
        path
    }

    /// The goal's named variables under the composed substitution of the derivation to a node.
    pub fn image(&self, id: NodeId) -> Term {
        if self.variables.is_ground() {
            return self.variables.clone();
        }
        let steps = self
            .path(id)
            .into_iter()
            .filter_map(|id| self[id].step.as_ref());
        let start = Image::new(self.variables.clone());
        steps
            .fold(start, |image, step| image.after(&step.substitution))
            .term()
    }

    pub fn answer(&self, id: NodeId) -> Substitution {
        answer_of(&self.variables, &self.image(id))
    }

    /// Visits `nodes`, which are in breadth-first order from the root, each with what it gets from its parent through
    /// `after`. That is kept only until the node's children have had theirs.
    pub fn hand_down<T>(
        &self,
        nodes: &[NodeId],
        of_root: T,
        after: impl Fn(&T, &Step) -> T,
        mut visit: impl FnMut(NodeId, &T),
    ) {
        visit(NodeId::ROOT, &of_root);
        let mut waiting = VecDeque::from([(NodeId::ROOT, of_root)]);
        for &id in &nodes[1..] {
            let Node { parent, step, .. } = &self[id];
            while Some(waiting[0].0) != *parent {
                waiting.pop_front();
            }
            let own = after(&waiting[0].1, step.as_ref().expect("it is not the root"));
            visit(id, &own);
            if self.children(id).len() > 0 {
                waiting.push_back((id, own));
            }
        }
    }
}
