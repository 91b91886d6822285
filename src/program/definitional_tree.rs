//! Definitional trees (report, Definition 12), with or-nodes for rules that have none.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Matrix, Rule};
use crate::limits::{deeper, poll};
use crate::settings::Select;
use crate::term::{Position, Symbol, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TreeNodeId(usize);

/// A variable of a node's pattern: the arguments come first, then those of each constructor on the way down.
/// Unlike a position, it stays small however deep the pattern is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub usize);

#[derive(Debug)]
pub struct Case {
    pub constructor: Symbol,
    /// What the rules call the constructor's arguments.
    pub vars: Vec<Var>,
    pub subtree: TreeNodeId,
}

pub type Cases = IndexMap<Symbol, Case, FxBuildHasher>;

#[derive(Debug)]
pub enum TreeNode {
    Branch {
        inductive: Slot,
        cases: Cases,
    },
    Or([TreeNodeId; 2]),
    /// The second side is walked only if the first suspends.
    And([TreeNodeId; 2]),
    /// Rules whose left-hand sides are variants.
    Leaf(Vec<Rc<Rule>>),
}

#[derive(Debug)]
pub struct DefinitionalTree {
    /// Children before parents; the root is last.
    nodes: Vec<TreeNode>,
}

/// The slots of a matrix's columns, the first column last.
#[derive(Clone)]
struct Columns {
    slots: Vec<Slot>,
    /// How many slots the path to this node has made.
    made: usize,
}

impl Columns {
    fn slot(&self, column: usize) -> Slot {
        self.slots[self.slots.len() - 1 - column]
    }

    /// Puts new slots for a constructor's arguments in the place of a column.
    fn open(&mut self, column: usize, arity: usize, select: Select) {
        let index = self.slots.len() - 1 - column;
        let new: Vec<Slot> = select
            .order(self.made..self.made + arity)
            .map(Slot)
            .collect();
        self.slots.splice(index..=index, new.into_iter().rev());
        self.made += arity;
    }

    /// A column of variables is never inspected. Dropping those among the first `count` keeps a long pattern linear.
    fn drop_idle(&mut self, matrix: &mut Matrix, count: usize) {
        let keep: Vec<bool> = (0..count)
            .map(|column| matrix.is_demanded(column))
            .collect();
        matrix.retain(&keep);
        let first = self.slots.split_off(self.slots.len() - count);
        let kept = first
            .into_iter()
            .zip(keep.iter().rev())
            .filter(|(_, keep)| **keep);
        self.slots.extend(kept.map(|(slot, _)| slot));
    }
}

struct Builder<'a> {
    rules: &'a [Rc<Rule>],
    select: Select,
    nodes: Vec<TreeNode>,
}

impl Builder<'_> {
    fn add(&mut self, node: TreeNode) -> TreeNodeId {
        self.nodes.push(node);
        TreeNodeId(self.nodes.len() - 1)
    }

    fn subtree(&mut self, matrix: Matrix, columns: Columns) -> TreeNodeId {
        let all = 0..matrix.width();
        if let Some(column) = all.clone().find(|&column| matrix.is_inductive(column)) {
            return self.branch(matrix, columns, column);
        }
        if let Some(column) = all.clone().find(|&column| matrix.is_demanded(column)) {
            let sides = matrix
                .partition(column)
                .map(|side| deeper(|| self.subtree(side, columns.clone())));
            return self.add(TreeNode::Or(sides));
        }
        let rules = matrix.rows().map(|row| self.rules[row].clone()).collect();
        self.add(TreeNode::Leaf(rules))
    }

    fn branch(&mut self, matrix: Matrix, columns: Columns, column: usize) -> TreeNodeId {
        let inductive = columns.slot(column);
        let split = matrix.split(column).cases;
        // The last case gets the columns themselves, so that a wide pattern is not copied at every branch.
        let copies = std::iter::repeat_n(columns, split.len());
        let mut cases = IndexMap::default();
        for ((constructor, mut matrix), mut columns) in split.into_iter().zip(copies) {
            let arity = constructor.arity();
            let arguments = self.select.order(column..column + arity);
            let vars = arguments.map(|column| name_in(&matrix, column)).collect();
            columns.open(column, arity, self.select);
            columns.drop_idle(&mut matrix, column + arity);
            let subtree = deeper(|| self.subtree(matrix, columns));
            cases.insert(
                constructor,
                Case {
                    constructor,
                    vars,
                    subtree,
                },
            );
        }
        self.add(TreeNode::Branch { inductive, cases })
    }
}

/// What the rules call a column.
fn name_in(matrix: &Matrix, column: usize) -> Var {
    let mut written = matrix.variables_in(column);
    written
        .find(|var| !var.is_anonymous())
        .unwrap_or_else(|| Var::named("X"))
}

impl DefinitionalTree {
    /// The tree of left-linear, constructor-based rules of one operation. `first` is an argument to branch on
    /// before the one that `select` would take, where every rule allows it.
    pub fn new(rules: &[Rc<Rule>], select: Select, first: Option<usize>) -> Self {
        let arity = rules.first().map_or(0, |rule| rule.lhs.args().len());
        let matrix = Matrix::of(rules.iter().map(|rule| &rule.lhs), arity, select);
        let mut slots: Vec<Slot> = select.order(0..arity).map(Slot).collect();
        let first = slots.iter().position(|slot| Some(slot.0) == first);
        slots.reverse();
        let columns = Columns { slots, made: arity };
        let mut builder = Builder {
            rules,
            select,
            nodes: Vec::new(),
        };
        match first {
            Some(column) if matrix.is_inductive(column) => builder.branch(matrix, columns, column),
            _ => builder.subtree(matrix, columns),
        };
        Self {
            nodes: builder.nodes,
        }
    }

    /// The tree of `&` under residuation: an and-node over its two rules.
    pub fn concurrent(rules: &[Rc<Rule>; 2]) -> Self {
        let mut tree = Self::new(rules, Select::Leftmost, None);
        if let Some(root) = tree.nodes.last_mut()
            && let TreeNode::Or(sides) = *root
        {
            *root = TreeNode::And(sides);
        }
        tree
    }

    pub fn root(&self) -> TreeNodeId {
        TreeNodeId(self.nodes.len() - 1)
    }

    pub fn node(&self, id: TreeNodeId) -> &TreeNode {
        &self.nodes[id.0]
    }

    pub fn first_or_node(&self) -> Option<TreeNodeId> {
        self.nodes
            .iter()
            .rposition(|node| matches!(node, TreeNode::Or(_)))
            .map(TreeNodeId)
    }

    /// Whether it has an or-node, or a leaf with several rules.
    pub fn has_choice(&self) -> bool {
        self.nodes.iter().any(|node| match node {
            TreeNode::Or(_) => true,
            TreeNode::Leaf(rules) => rules.len() > 1,
            TreeNode::Branch { .. } | TreeNode::And(_) => false,
        })
    }

    /// The rules at the leaves under a node, in the order of the tree.
    pub fn rules_under(&self, id: TreeNodeId) -> Vec<Rc<Rule>> {
        let mut rules = Vec::new();
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            poll();
            match self.node(id) {
                TreeNode::Branch { cases, .. } => {
                    pending.extend(cases.values().rev().map(|case| case.subtree))
                }
                TreeNode::Or(sides) | TreeNode::And(sides) => pending.extend(sides.iter().rev()),
                TreeNode::Leaf(own) => rules.extend(own.iter().cloned()),
            }
        }
        rules
    }
}

/// What stands at each slot during a walk down a tree.
pub struct Slots(SmallVec<[Filled; 6]>);

struct Filled {
    term: Term,
    /// The slot that it is an argument of, unless it is one of the call.
    parent: Option<Slot>,
    index: usize,
}

impl Slots {
    pub fn of(call: &Term) -> Self {
        let mut slots = Self(SmallVec::new());
        slots.add_arguments(call, None);
        slots
    }

    fn add_arguments(&mut self, term: &Term, parent: Option<Slot>) {
        for (index, arg) in term.args().iter().enumerate() {
            self.0.push(Filled {
                term: arg.clone(),
                parent,
                index,
            });
        }
    }

    pub fn get(&self, slot: Slot) -> &Term {
        &self.0[slot.0].term
    }

    /// The position of a slot within the call.
    pub fn position(&self, slot: Slot) -> Position {
        let upwards = std::iter::successors(Some(slot), |slot| self.0[slot.0].parent);
        let indices: SmallVec<[usize; 8]> = upwards.map(|slot| self.0[slot.0].index).collect();
        indices.into_iter().rev().collect()
    }

    /// Adds the arguments of `found`, which stands at `slot`, as further slots. Returns the first of them.
    pub fn open(&mut self, slot: Slot, found: &Term) -> Slot {
        let first = Slot(self.0.len());
        self.add_arguments(found, Some(slot));
        first
    }

    /// Takes back the slots from `first` on.
    pub fn close(&mut self, first: Slot) {
        self.0.truncate(first.0);
    }

    /// Runs `walk` between `open` and `close`.
    pub fn inside<T>(&mut self, slot: Slot, found: &Term, walk: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.open(slot, found);
        let result = deeper(|| walk(self));
        self.close(first);
        result
    }
}
