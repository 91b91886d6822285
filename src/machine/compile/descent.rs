//! A rule that only walks down its arguments, such as `s(M) <= s(N) -> M <= N`, becomes a loop of one instruction.

use super::Compiler;
use crate::machine::cell::Header;
use crate::machine::code::Reg;
use crate::program::{DefinitionalTree, Rule, TreeNode};
use crate::term::{Symbol, Term};

/// For each argument that the rule walks down, its index, its constructor and the offset that it goes to.
fn walked(rule: &Rule) -> Option<Vec<(usize, Symbol, usize)>> {
    let mut sides = Vec::new();
    for (at, (pattern, passed)) in rule.lhs.args().iter().zip(rule.rhs.args()).enumerate() {
        match pattern.symbol() {
            None if pattern == passed => {}
            Some(constructor) if pattern.args().iter().all(Term::is_var) => sides.push((
                at,
                constructor,
                1 + pattern.args().iter().position(|part| part == passed)?,
            )),
            _ => return None,
        }
    }
    (rule.rhs.symbol() == rule.lhs.symbol() && matches!(sides.len(), 1 | 2)).then_some(sides)
}

/// Whether the rule is the only one for the calls that it matches.
fn is_alone(tree: &DefinitionalTree, rule: &Rule) -> bool {
    let mut id = tree.root();
    loop {
        match tree.node(id) {
            TreeNode::Branch { inductive, cases } => match rule
                .lhs
                .args()
                .get(inductive.0)
                .and_then(Term::symbol)
                .and_then(|constructor| cases.get(&constructor))
            {
                Some(case) => id = case.subtree,
                None => return false,
            },
            node => return matches!(node, TreeNode::Leaf(rules) if rules.len() == 1),
        }
    }
}

impl Compiler<'_> {
    /// The loop takes several steps unseen, so it is not for programs in which a step can wake something.
    pub(super) fn descent(
        &mut self,
        operation: Symbol,
        tree: &DefinitionalTree,
    ) -> Option<[(Reg, Header, u16); 2]> {
        let rules = self
            .program
            .rules_of(operation)
            .iter()
            .filter(|_| !self.semantics.is_concurrent);
        let sides = rules
            .filter(|rule| self.semantics.has_one_value || is_alone(tree, rule))
            .find_map(|rule| walked(rule))?;
        Some(
            [sides[0], sides[sides.len() - 1]].map(|(at, constructor, offset)| {
                (Reg(at as u16), self.constructor(constructor), offset as u16)
            }),
        )
    }
}
