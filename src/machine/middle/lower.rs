//! From a definitional tree to the middle form.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::form::{binding, case, local};
use crate::limits::deeper;
use crate::machine::repeated::{repeated_calls, replace};
use crate::program::{Choosers, DefinitionalTree, Rule, TreeNode, TreeNodeId};
use crate::term::{Builtin, Control, Substitution, Symbol, Term, Var};

/// The passes take time quadratic in the size of a rule. Written rules are smaller than this.
pub const LARGEST_RULE: usize = 500;
/// An operation with more symbols is a table, which the passes cannot improve.
const LARGEST_OPERATION: usize = 10_000;

/// Gives variables that are new.
#[derive(Default)]
pub struct Locals(u32);

impl Locals {
    pub fn var(&mut self) -> Var {
        self.0 += 1;
        local(self.0)
    }

    pub fn terms(&mut self, count: usize) -> Vec<Term> {
        (0..count).map(|_| Term::var(self.var())).collect()
    }

    /// The same term over new variables.
    pub fn renew(&mut self, term: &Term) -> Term {
        let vars = term.vars().into_iter();
        let renaming: Substitution = vars.map(|var| (var, Term::var(self.var()))).collect();
        renaming.apply(term)
    }
}

/// An operation in the middle form.
#[derive(Clone)]
pub struct Definition {
    /// The operation, over its parameters.
    pub head: Term,
    pub body: Term,
}

/// What is inside a search and what is outside depends on where a node is made, so no pass may move these.
fn is_about_search(call: &Term) -> bool {
    use Control::{AllValues, Outside, SetValues};
    matches!(
        call.builtin(),
        Some(Builtin::Control(SetValues | AllValues | Outside))
    )
}

pub fn can_lower(rules: &[Rc<Rule>]) -> bool {
    let size = |rule: &Rc<Rule>| rule.lhs.size().saturating_add(rule.rhs.size());
    let fits = |rule: &Rc<Rule>| {
        size(rule) <= LARGEST_RULE
            && rule.extra.is_empty()
            && !rule.rhs.calls().any(is_about_search)
    };
    rules.iter().all(fits) && rules.iter().map(size).sum::<usize>() <= LARGEST_OPERATION
}

/// The tree must have no choice.
pub fn lower(
    operation: Symbol,
    tree: &DefinitionalTree,
    choosers: &Choosers,
    locals: &mut Locals,
) -> Definition {
    let slots = locals.terms(operation.arity());
    let head = Term::app(operation, slots.clone());
    let mut lowering = Lowering {
        tree,
        choosers,
        locals,
        slots,
        below: FxHashMap::default(),
    };
    let body = lowering.node(tree.root());
    Definition { head, body }
}

struct Lowering<'a> {
    tree: &'a DefinitionalTree,
    choosers: &'a Choosers,
    locals: &'a mut Locals,
    /// The variable of each slot of the current node.
    slots: Vec<Term>,
    /// For each slot that has been inspected, the slot of its first argument.
    below: FxHashMap<usize, usize>,
}

impl Lowering<'_> {
    fn node(&mut self, id: TreeNodeId) -> Term {
        let (slot, cases) = match self.tree.node(id) {
            TreeNode::Branch { inductive, cases } => (inductive.0, cases),
            TreeNode::Leaf(rules) => {
                return rules
                    .first()
                    .map_or_else(Term::failed, |own| self.rule(own));
            }
            TreeNode::Or(_) | TreeNode::And(_) => unreachable!("the tree has no choice"),
        };
        let first_argument = self.slots.len();
        let mut arms = Vec::new();
        for own in cases.values() {
            let arguments = self.locals.terms(own.constructor.arity());
            self.below.insert(slot, first_argument);
            self.slots.extend(arguments.clone());
            let body = deeper(|| self.node(own.subtree));
            arms.push([Term::app(own.constructor, arguments), body]);
            self.slots.truncate(first_argument);
        }
        case(self.slots[slot].clone(), arms)
    }

    fn rule(&mut self, rule: &Rule) -> Term {
        let mut found = Vec::new();
        let mut pending = vec![(&rule.lhs, 0)];
        while let Some((pattern, first_slot)) = pending.pop() {
            for (argument, slot) in pattern.args().iter().zip(first_slot..) {
                match argument.as_var() {
                    Some(var) => found.push((var, self.slots[slot].clone())),
                    None => pending.push((argument, self.below[&slot])),
                }
            }
        }
        self.shared(Substitution::from_iter(found).apply(&rule.rhs))
    }

    /// With a `let` for each deterministic call that is written twice.
    fn shared(&mut self, mut body: Term) -> Term {
        let repeated = repeated_calls(&[&mut body], &[]);
        let Some(call) = repeated.iter().find(|call| !self.choosers.occur_in(call)) else {
            return body;
        };
        let var = self.locals.var();
        replace(&mut body, call, &Term::var(var));
        binding(var, call.clone(), deeper(|| self.shared(body)))
    }
}
