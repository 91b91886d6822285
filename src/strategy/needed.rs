//! Needed narrowing (report, Definition 14), with Antoy's leaves of several rules and the slides' or-nodes.

use std::rc::Rc;

use super::finder::{Anticipated, Finder};
use super::{Event, Inspected};
use crate::program::{Case, DefinitionalTree, Slot, Slots, TreeNode, TreeNodeId};
use crate::settings::Equality;
use crate::term::{Builtin, Head, Substitution, Term, Var};

pub fn needed(finder: &mut Finder, term: &Term) {
    finder.first_outermost(term, needed_call);
}

fn needed_call(finder: &mut Finder, call: &Term) {
    finder.in_call(call, |finder| {
        let anticipated = finder.anticipated();
        if finder.accelerate(call, anticipated) {
            return;
        }
        let tree = tree_for(finder, call);
        Walk { tree: &tree, anticipated }.node(finder, tree.root(), &mut Slots::of(call));
    });
}

fn tree_for(finder: &Finder, call: &Term) -> Rc<DefinitionalTree> {
    let (scope, operation) = (finder.scope, call.symbol().expect("a call has a symbol"));
    if operation.builtin() != Some(Builtin::Equal) {
        return scope.tree_of(operation);
    }
    let sides = call.args();
    let first = match (sides[0].is_call(), sides[1].is_call()) {
        (left, right) if left != right && scope.settings.equality == Equality::Accelerated => Some(usize::from(right)),
        _ => scope.settings.select.order(0..2).next(),
    };
    scope.tree((operation, first, first.and_then(|side| finder.constructor_at(&sides[side]))))
}

/// The way of one call down its definitional tree.
struct Walk<'a> {
    tree: &'a DefinitionalTree,
    anticipated: Anticipated,
}

impl Walk<'_> {
    fn node(&self, finder: &mut Finder, id: TreeNodeId, slots: &mut Slots) {
        match self.tree.node(id) {
            TreeNode::Leaf(rules) if rules.is_empty() => finder.note(|_| Event::NoRules),
            TreeNode::Leaf(rules) => finder.tentatively(|finder| {
                finder.compose(Substitution::default);
                rules.iter().for_each(|rule| finder.found(rule, self.anticipated));
            }),
            TreeNode::Or(sides) => {
                finder.may_repeat = true;
                for (index, &side) in sides.iter().enumerate() {
                    finder.note(|_| Event::Side(index, self.tree.rules_under(side)));
                    finder.nested(|finder| crate::limits::deeper(|| self.node(finder, side, slots)));
                }
            }
            TreeNode::Branch { inductive, cases } => {
                let found = finder.bindings.root(slots.get(*inductive)).clone();
                let case = found.symbol().and_then(|symbol| cases.get(&symbol));
                let inspected = match case {
                    Some(_) => Inspected::Constructor,
                    None if found.is_var() => Inspected::Variable,
                    None if found.is_call() => Inspected::Call,
                    None => Inspected::ConstructorWithoutCase,
                };
                finder.note(|here| Event::Branch(here.join(&slots.position(*inductive)), found.clone(), inspected));
                match (found.head(), case) {
                    (Head::Var(var), _) => {
                        cases.values().for_each(|case| self.instantiate(finder, var, case, *inductive, slots))
                    }
                    (_, Some(case)) => finder.tentatively(|finder| {
                        finder.compose(Substitution::default);
                        slots.inside(*inductive, &found, |slots| self.node(finder, case.subtree, slots));
                    }),
                    _ if found.is_call() => self.demand(finder, id, *inductive, slots),
                    _ => {}
                }
            }
        }
    }

    fn instantiate(&self, finder: &mut Finder, var: Var, case: &Case, inductive: Slot, slots: &mut Slots) {
        finder.tentatively(|finder| {
            let pattern = Term::app(case.constructor, case.vars.iter().map(|&model| finder.fresh.like(model)));
            finder.bindings.bind(var, pattern.clone());
            finder.compose(|| [(var, pattern.clone())].into_iter().collect());
            finder.nested(|finder| {
                finder.note(|_| Event::Bound(var, pattern.clone()));
                finder
                    .nested(|finder| slots.inside(inductive, &pattern, |slots| self.node(finder, case.subtree, slots)));
            });
        });
    }

    fn demand(&self, finder: &mut Finder, branch: TreeNodeId, inductive: Slot, slots: &Slots) {
        finder.at(&slots.position(inductive), |finder| {
            if let Some(trace) = &mut finder.trace {
                trace.demand(&finder.position, self.tree.rules_under(branch));
            }
            finder.tentatively(|finder| {
                finder.compose(Substitution::default);
                finder.nested(|finder| needed_call(finder, slots.get(inductive)));
            });
        });
    }
}
