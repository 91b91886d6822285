//! A rule that only walks down its arguments, such as `s(M) <= s(N) -> M <= N`, becomes a loop of one instruction.

use super::compiler::Compiler;
use super::op::Side;
use crate::machine::code::Reg;
use crate::program::{DefinitionalTree, Rule, TreeNode};
use crate::term::{Symbol, Term};

/// An argument that a rule walks down.
#[derive(Clone, Copy)]
struct Walked {
    reg: Reg,
    constructor: Symbol,
    offset: u16,
}

/// The one or two arguments that the rule walks down, if it does nothing else. One alone is given twice.
fn walked(rule: &Rule) -> Option<[Walked; 2]> {
    if rule.rhs.symbol() != rule.lhs.symbol() {
        return None;
    }
    let mut sides = Vec::new();
    for (at, (pattern, passed)) in rule.lhs.args().iter().zip(rule.rhs.args()).enumerate() {
        match pattern.symbol() {
            None if pattern == passed => {}
            Some(constructor) if pattern.args().iter().all(Term::is_var) => {
                let index = pattern.args().iter().position(|part| part == passed)?;
                sides.push(Walked {
                    reg: Reg(u16::try_from(at).ok()?),
                    constructor,
                    offset: u16::try_from(1 + index).ok()?,
                });
            }
            _ => return None,
        }
    }
    match sides[..] {
        [only] => Some([only, only]),
        [first, second] => Some([first, second]),
        _ => None,
    }
}

/// Whether the rule is the only one for the calls that it matches.
fn is_alone(tree: &DefinitionalTree, rule: &Rule) -> bool {
    let mut node = tree.node(tree.root());
    while let TreeNode::Branch { inductive, cases } = node {
        let constructor = rule.lhs.args().get(inductive.0).and_then(Term::symbol);
        let Some(case) = constructor.and_then(|constructor| cases.get(&constructor)) else {
            return false;
        };
        node = tree.node(case.subtree);
    }
    matches!(node, TreeNode::Leaf(rules) if rules.len() == 1)
}

pub fn descent(
    compiler: &mut Compiler,
    operation: Symbol,
    tree: &DefinitionalTree,
) -> Option<[Side; 2]> {
    let semantics = compiler.semantics;
    // The loop takes several steps unseen, so it is not for programs in which a step can wake something.
    if semantics.is_concurrent {
        return None;
    }
    let rules = compiler.program.rules_of(operation).iter();
    let sides = rules
        .filter(|rule| semantics.calculus.takes_first_rule() || is_alone(tree, rule))
        .find_map(|rule| walked(rule))?;
    Some(sides.map(|side| Side {
        reg: side.reg,
        header: compiler.constructor(side.constructor),
        offset: side.offset,
    }))
}
