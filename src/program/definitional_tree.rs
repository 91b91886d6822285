//! Definitional trees (report, Definition 12), with or-nodes for rules that have none.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::Rule;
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

#[derive(Debug)]
pub enum TreeNode {
    Branch {
        inductive: Slot,
        cases: IndexMap<Symbol, Case, FxBuildHasher>,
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

/// A rule with its patterns at the variables of the current node, left to right.
#[derive(Clone)]
struct Row<'a> {
    rule: &'a Rc<Rule>,
    patterns: Vec<&'a Term>,
}

impl DefinitionalTree {
    /// The tree of left-linear, constructor-based rules of one operation. `first` is an argument to branch on
    /// before the one that `select` would take, where every rule allows it.
    pub fn new(rules: &[Rc<Rule>], select: Select, first: Option<usize>) -> Self {
        let rows: Vec<Row> = rules
            .iter()
            .map(|rule| Row {
                rule,
                patterns: rule.lhs.args().iter().collect(),
            })
            .collect();
        let arity = rules.first().map_or(0, |rule| rule.lhs.args().len());
        let mut tree = Self { nodes: Vec::new() };
        let is_inductive = |&column: &usize| {
            column < arity && rows.iter().all(|row| !row.patterns[column].is_var())
        };
        let first = first.filter(is_inductive);
        tree.build(
            rows,
            &(0..arity).map(Slot).collect::<Vec<_>>(),
            arity,
            select,
            first,
        );
        tree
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

    fn build(
        &mut self,
        rows: Vec<Row>,
        open: &[Slot],
        slots: usize,
        select: Select,
        first: Option<usize>,
    ) -> TreeNodeId {
        let demands = |row: &Row, column: usize| !row.patterns[column].is_var();
        let columns = || first.into_iter().chain(select.order(0..open.len()));
        let inductive = columns()
            .find(|&column| !rows.is_empty() && rows.iter().all(|row| demands(row, column)));
        let node = if let Some(column) = inductive {
            self.branch(rows, open, slots, select, column)
        } else if let Some(column) =
            columns().find(|&column| rows.iter().any(|row| demands(row, column)))
        {
            let (with, without) = rows.into_iter().partition(|row| demands(row, column));
            TreeNode::Or(
                [with, without].map(|rows| deeper(|| self.build(rows, open, slots, select, None))),
            )
        } else {
            TreeNode::Leaf(rows.iter().map(|row| row.rule.clone()).collect())
        };
        self.nodes.push(node);
        self.root()
    }

    fn branch(
        &mut self,
        rows: Vec<Row>,
        open: &[Slot],
        slots: usize,
        select: Select,
        column: usize,
    ) -> TreeNode {
        let mut groups: IndexMap<Symbol, Vec<Row>, FxBuildHasher> = IndexMap::default();
        for mut row in rows {
            poll();
            let pattern = row.patterns[column];
            row.patterns.splice(column..=column, pattern.args());
            groups
                .entry(pattern.symbol().expect("every rule has a constructor here"))
                .or_default()
                .push(row);
        }
        let cases = groups.into_iter().map(|(constructor, mut rows)| {
            let arity = constructor.arity();
            let vars = column_names(&rows, column..column + arity);
            let mut open = open.to_vec();
            open.splice(column..=column, (slots..slots + arity).map(Slot));
            // A column of variables is never inspected; dropping it keeps a long list pattern linear.
            for idle in (column..column + arity).rev() {
                if rows.iter().all(|row| row.patterns[idle].is_var()) {
                    open.remove(idle);
                    rows.iter_mut()
                        .for_each(|row| _ = row.patterns.remove(idle));
                }
            }
            let subtree = deeper(|| self.build(rows, &open, slots + arity, select, None));
            (
                constructor,
                Case {
                    constructor,
                    vars,
                    subtree,
                },
            )
        });
        TreeNode::Branch {
            inductive: open[column],
            cases: cases.collect(),
        }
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
        self.nodes.iter().any(|node| {
            matches!(node, TreeNode::Or(_))
                || matches!(node, TreeNode::Leaf(rules) if rules.len() > 1)
        })
    }

    /// The rules at the leaves under a node, in the order of the tree.
    pub fn rules_under(&self, id: TreeNodeId) -> Vec<Rc<Rule>> {
        let (mut rules, mut pending) = (Vec::new(), vec![id]);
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

fn column_names(rows: &[Row], columns: std::ops::Range<usize>) -> Vec<Var> {
    let name = |column: usize| {
        let mut vars = rows.iter().filter_map(|row| row.patterns[column].as_var());
        vars.find(|var| !var.is_anonymous())
            .unwrap_or_else(|| Var::named("X"))
    };
    columns.map(name).collect()
}

/// What stands at each slot during a walk down a tree, and where that is.
pub struct Slots(SmallVec<[(Term, Option<Slot>, usize); 6]>);

impl Slots {
    pub fn of(call: &Term) -> Self {
        Self(
            call.args()
                .iter()
                .enumerate()
                .map(|(index, arg)| (arg.clone(), None, index))
                .collect(),
        )
    }

    pub fn get(&self, slot: Slot) -> &Term {
        &self.0[slot.0].0
    }

    /// The position of a slot within the call.
    pub fn position(&self, slot: Slot) -> Position {
        let upwards = std::iter::successors(Some(slot), |slot| self.0[slot.0].1);
        let indices: SmallVec<[usize; 8]> = upwards.map(|slot| self.0[slot.0].2).collect();
        indices.into_iter().rev().collect()
    }

    /// Runs `walk` with the arguments of `found`, which stands at `slot`, as further slots.
    pub fn inside<T>(&mut self, slot: Slot, found: &Term, walk: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.0.len();
        self.0.extend(
            found
                .args()
                .iter()
                .enumerate()
                .map(|(index, arg)| (arg.clone(), Some(slot), index)),
        );
        let result = deeper(|| walk(self));
        self.0.truncate(before);
        result
    }
}
