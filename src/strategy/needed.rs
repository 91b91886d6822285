//! Needed narrowing (report, Definition 14), with Antoy's leaves of several rules and the slides' or-nodes.

use std::rc::Rc;

use super::finder::{Anticipated, Finder};
use super::primitive::{Primitive, primitive};
use super::{Dismissal, Event, Inspected};
use crate::limits::deeper;
use crate::program::{Case, DefinitionalTree, Mode, Slot, Slots, TreeNode, TreeNodeId};
use crate::settings::Equality;
use crate::term::{Builtin, Head, Position, Substitution, Symbol, Term, Var};

/// How a walk down a definitional tree ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walked {
    /// With all its steps, if it has any.
    Done,
    Suspended,
}

pub fn needed(finder: &mut Finder, term: &Term) {
    finder.first_outermost(term, |finder, call| _ = needed_call(finder, call));
}

pub fn needed_call(finder: &mut Finder, call: &Term) -> Walked {
    finder.in_call(call, |finder| {
        let anticipated = finder.anticipated();
        if finder.accelerate(call, anticipated) {
            return Walked::Done;
        }
        if finder.postpones(call) {
            return Walked::Suspended;
        }
        match primitive(finder, call, anticipated) {
            None => {}
            Some(Primitive::Done) => return Walked::Done,
            Some(Primitive::Suspended) => return Walked::Suspended,
            Some(Primitive::Demands(index)) => {
                return finder.at(&Position::root().child(index), |finder| {
                    finder.nested(|finder| needed_call(finder, &call.args()[index]))
                });
            }
        }
        let tree = tree_for(finder, call);
        Walk {
            call,
            tree: &tree,
            anticipated,
        }
        .node(finder, tree.root(), &mut Slots::of(call))
    })
}

fn tree_for(finder: &Finder, call: &Term) -> Rc<DefinitionalTree> {
    let (narrower, operation) = (finder.narrower, call.symbol().expect("a call has a symbol"));
    if operation.builtin() != Some(Builtin::Equal) {
        return narrower.tree_of(operation);
    }
    let sides = call.args();
    let first = match (sides[0].is_call(), sides[1].is_call()) {
        (left, right) if left != right && narrower.settings.equality == Equality::Accelerated => {
            Some(usize::from(right))
        }
        _ => narrower.settings.select.order(0..2).next(),
    };
    // Only one rule can fit a side that has a constructor, but a call on the first side is demanded for them all.
    let fitting = |side: usize| {
        finder.constructor_at(&sides[side]).or_else(|| {
            finder
                .constructor_at(&sides[1 - side])
                .filter(|_| !sides[side].is_call())
        })
    };
    narrower.tree((operation, first, first.and_then(fitting)))
}

/// The way of one call down its definitional tree.
struct Walk<'a> {
    call: &'a Term,
    tree: &'a DefinitionalTree,
    anticipated: Anticipated,
}

impl Walk<'_> {
    fn node(&self, finder: &mut Finder, id: TreeNodeId, slots: &mut Slots) -> Walked {
        match self.tree.node(id) {
            TreeNode::Leaf(rules) if rules.is_empty() => finder.note(|_| Event::NoRules),
            TreeNode::Leaf(rules) => finder.tentatively(|finder| {
                finder.compose(Substitution::default);
                rules
                    .iter()
                    .for_each(|rule| finder.found(rule, self.anticipated));
            }),
            TreeNode::Or(sides) => return self.or_node(finder, sides, slots),
            TreeNode::And(sides) => return self.and_node(finder, sides, slots),
            TreeNode::Branch { inductive, cases } => {
                let found = finder.bindings.root(slots.get(*inductive)).clone();
                let case = found.symbol().and_then(|symbol| cases.get(&symbol));
                let position = |here: &Position| here.join(&slots.position(*inductive));
                let inspected = match (found.head(), case) {
                    (Head::Var(var), _)
                        if self
                            .call
                            .symbol()
                            .map(|operation| finder.narrower.mode(operation))
                            == Some(Mode::Rigid) =>
                    {
                        finder.note(|here| Event::Suspends(position(here), var));
                        finder.wait(self.call, var);
                        return Walked::Suspended;
                    }
                    (Head::Var(_), _) => Inspected::Variable,
                    (_, Some(_)) => Inspected::Constructor,
                    _ if found.is_call() => Inspected::Call,
                    _ => Inspected::ConstructorWithoutCase,
                };
                finder.note(|here| Event::Branch(position(here), found.clone(), inspected));
                match (found.head(), case) {
                    (Head::Var(var), _) => cases
                        .values()
                        .for_each(|case| self.instantiate(finder, var, case, *inductive, slots)),
                    (_, Some(case)) => {
                        return finder.tentatively(|finder| {
                            finder.compose(Substitution::default);
                            slots.inside(*inductive, &found, |slots| {
                                self.node(finder, case.subtree, slots)
                            })
                        });
                    }
                    _ if found.is_call() => return self.demand(finder, id, *inductive, slots),
                    _ => {}
                }
            }
        }
        Walked::Done
    }

    fn or_node(&self, finder: &mut Finder, sides: &[TreeNodeId; 2], slots: &mut Slots) -> Walked {
        let before = finder.steps.len();
        finder.may_repeat = true;
        for (index, &side) in sides.iter().enumerate() {
            finder.note(|_| Event::Side(index, self.tree.rules_under(side)));
            if finder.nested(|finder| deeper(|| self.node(finder, side, slots)))
                == Walked::Suspended
            {
                finder.drop_steps(before, |_, _| Some(Dismissal::OtherSideSuspends));
                return Walked::Suspended;
            }
        }
        Walked::Done
    }

    fn and_node(&self, finder: &mut Finder, sides: &[TreeNodeId; 2], slots: &mut Slots) -> Walked {
        let mut walk = |finder: &mut Finder, index: usize| {
            finder.note(|_| Event::Conjunct(index));
            finder.nested(|finder| self.node(finder, sides[index], slots))
        };
        if walk(finder, 0) == Walked::Done {
            return Walked::Done;
        }
        // A right side that is no `true` has no rule, but the left may still come to one.
        let is_stuck = finder
            .constructor_at(&self.call.args()[1])
            .is_some_and(|right| right != Symbol::boolean(true));
        if is_stuck {
            Walked::Suspended
        } else {
            walk(finder, 1)
        }
    }

    fn instantiate(
        &self,
        finder: &mut Finder,
        var: Var,
        case: &Case,
        inductive: Slot,
        slots: &mut Slots,
    ) {
        finder.tentatively(|finder| {
            let pattern = Term::app(
                case.constructor,
                case.vars.iter().map(|&model| finder.fresh.like(model)),
            );
            finder.bindings.bind(var, pattern.clone());
            finder.compose(|| [(var, pattern.clone())].into_iter().collect());
            finder.nested(|finder| {
                finder.note(|_| Event::Bound(var, pattern.clone()));
                finder.nested(|finder| {
                    if slots.inside(inductive, &pattern, |slots| {
                        self.node(finder, case.subtree, slots)
                    }) == Walked::Suspended
                    {
                        finder.found_bindings();
                    }
                });
            });
        });
    }

    fn demand(
        &self,
        finder: &mut Finder,
        branch: TreeNodeId,
        inductive: Slot,
        slots: &Slots,
    ) -> Walked {
        finder.at(&slots.position(inductive), |finder| {
            if let Some(trace) = &mut finder.trace {
                trace.demand(&finder.position, self.tree.rules_under(branch));
            }
            finder.tentatively(|finder| {
                finder.compose(Substitution::default);
                finder.nested(|finder| needed_call(finder, slots.get(inductive)))
            })
        })
    }
}
