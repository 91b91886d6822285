//! The calls that are written out as a branch even without the middle form.

use super::compiler::Compiler;
use crate::program::TreeNode;
use crate::term::{Builtin, Symbol, Term};

/// A selection with more is called rather than written out.
const MOST_CASES: usize = 4;

pub fn constant_of(term: &Term) -> Option<Symbol> {
    term.symbol()
        .filter(|symbol| symbol.is_constructor() && symbol.arity() == 0)
}

/// A call that only tests one argument, and then gives another argument or a constant, as a conditional does.
pub struct Selection<'t> {
    pub tested: &'t Term,
    pub cases: Vec<(Symbol, Term)>,
    pub rigid: bool,
}

impl<'t> Selection<'t> {
    pub fn of(compiler: &mut Compiler, operation: Symbol, args: &'t [Term]) -> Option<Self> {
        let calculus = compiler.semantics.calculus;
        if operation.builtin() == Some(Builtin::Equal) && calculus.solves_equations() {
            return Self::of_equation(&args[0], &args[1]);
        }
        // Written out, a call that matches no case could only fail.
        if calculus.keeps_unmatched_calls() {
            return None;
        }
        Self::of_rules(compiler, operation, args)
    }

    /// An equation with a constant is a match against it.
    fn of_equation(left: &'t Term, right: &'t Term) -> Option<Self> {
        let (tested, constant) = match constant_of(right) {
            Some(constant) => (left, constant),
            None => (right, constant_of(left)?),
        };
        Some(Self {
            tested,
            cases: vec![(constant, Term::boolean(true))],
            rigid: false,
        })
    }

    fn of_rules(compiler: &mut Compiler, operation: Symbol, args: &'t [Term]) -> Option<Self> {
        let tree = compiler.tree(operation)?;
        let TreeNode::Branch { inductive, cases } = tree.node(tree.root()) else {
            return None;
        };
        if cases.len() > MOST_CASES {
            return None;
        }
        let mut results = Vec::new();
        // An argument that two cases gave would be compiled twice, and nested calls exponentially often.
        let mut given = Vec::new();
        for case in cases.values() {
            let rule = match tree.node(case.subtree) {
                TreeNode::Leaf(rules) if rules.len() == 1 && case.constructor.arity() == 0 => {
                    &rules[0]
                }
                _ => return None,
            };
            if rule.rhs.is_ground_data() {
                results.push((case.constructor, rule.rhs.clone()));
                continue;
            }
            let at = rule
                .lhs
                .args()
                .iter()
                .position(|parameter| *parameter == rule.rhs)?;
            if given.contains(&at) {
                return None;
            }
            given.push(at);
            results.push((case.constructor, args[at].clone()));
        }
        Some(Self {
            tested: &args[inductive.0],
            cases: results,
            rigid: compiler.is_rigid(operation),
        })
    }
}
