//! What one call needs next, by its definitional tree.

use std::rc::Rc;

use super::configuration::Configuration;
use super::driver::Driver;
use crate::program::{Mode, Rule, Slots, TreeNode};
use crate::term::{Position, Substitution, Symbol, Term, Var};

pub enum Need {
    /// The call below it at this position, in head normal form.
    Argument(Position),
    /// Nothing: it is a redex of each of these rules.
    Rules(Vec<Rc<Rule>>),
    /// Nothing: it means the same as this term.
    Becomes(Term),
    /// It is an equation, and this solves a part of it.
    Solution(Substitution),
    /// It is a guard, whose condition is to be tested before all that stands around it.
    ConditionFirst,
    Constructor(Inspection),
    /// What only run time can tell.
    RunTime,
    Fails,
}

/// A variable at an inductive position.
pub struct Inspection {
    pub var: Var,
    pub position: Position,
    pub mode: Mode,
    /// Each constructor with a case, and what the rules call its arguments.
    pub cases: Vec<(Symbol, Vec<Var>)>,
}

impl Driver {
    pub(super) fn need_by_rules(&self, configuration: &Configuration, call: &Term) -> Need {
        let operation = call.symbol().expect("a call has a symbol");
        let tree = self.narrower.tree_of(operation);
        let (mut node, mut slots) = (tree.root(), Slots::of(call));
        loop {
            let (inductive, cases) = match tree.node(node) {
                TreeNode::Branch { inductive, cases } => (*inductive, cases),
                TreeNode::Leaf(rules) if rules.is_empty() => return Need::Fails,
                TreeNode::Leaf(rules) => return Need::Rules(rules.clone()),
                TreeNode::Or(_) | TreeNode::And(_) => unreachable!("needed narrowing applies"),
            };
            let found = slots.get(inductive).clone();
            if configuration.is_unevaluated(&found) {
                return Need::Argument(slots.position(inductive));
            }
            if let Some(var) = found.as_var() {
                return Need::Constructor(Inspection {
                    var,
                    position: slots.position(inductive),
                    mode: self.mode(operation),
                    cases: cases
                        .values()
                        .map(|case| (case.constructor, case.vars.clone()))
                        .collect(),
                });
            }
            let Some(case) = found
                .symbol()
                .and_then(|constructor| cases.get(&constructor))
            else {
                return Need::Fails;
            };
            slots.open(inductive, &found);
            node = case.subtree;
        }
    }
}
