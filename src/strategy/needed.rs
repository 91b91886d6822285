//! Needed narrowing (report, Definition 14), with Antoy's leaves of several rules and the slides' or-nodes.

use std::marker::PhantomData;
use std::rc::Rc;

use super::finder::{Anticipated, Finder, Walked};
use super::instantiation::Range;
use super::primitive::primitive;
use super::rulebook::TreeKey;
use super::{Dismissal, Event, Hold, Inspected};
use crate::limits::deeper;
use crate::program::{Case, Cases, DefinitionalTree, Rule, Slot, Slots, TreeNode, TreeNodeId};
use crate::settings::{Equality, Select};
use crate::term::{Builtin, Head, Position, Substitution, Term, Var};

pub fn needed(finder: &mut Finder, term: &Term) {
    finder.first_outermost(term, steps_of_call::<Needed>);
}

/// The two cases in which residuation departs from needed narrowing.
pub trait Calculus: Sized {
    /// The branch `branch` finds a variable at its inductive position.
    fn at_variable(walk: &mut Walk<Self>, branch: &Branch, var: Var) -> Walked;

    fn at_and_node(walk: &mut Walk<Self>, sides: [TreeNodeId; 2]) -> Walked;
}

struct Needed;

impl Calculus for Needed {
    fn at_variable(walk: &mut Walk<Self>, branch: &Branch, var: Var) -> Walked {
        walk.instantiate(branch, var)
    }

    fn at_and_node(walk: &mut Walk<Self>, sides: [TreeNodeId; 2]) -> Walked {
        walk.both_sides(sides)
    }
}

pub fn steps_of_call<C: Calculus>(finder: &mut Finder, call: &Term) -> Walked {
    finder.in_call(call, |finder| {
        let anticipated = finder.anticipated();
        match primitive(finder, call, anticipated, steps_of_demanded::<C>) {
            Some(walked) => walked,
            None => {
                let tree = finder.book.tree(tree_for(finder, call));
                let mut walk = Walk::<C> {
                    finder,
                    call,
                    tree: &tree,
                    slots: Slots::of(call),
                    anticipated,
                    calculus: PhantomData,
                };
                walk.lambda(tree.root())
            }
        }
    })
}

fn steps_of_demanded<C: Calculus>(finder: &mut Finder, call: &Term) -> Walked {
    finder.focus_here(Hold::UntilHeadNormal);
    finder.nested(|finder| steps_of_call::<C>(finder, call))
}

/// The way of one call down its definitional tree.
pub struct Walk<'w, 'f, C> {
    pub finder: &'w mut Finder<'f>,
    pub call: &'w Term,
    tree: &'w DefinitionalTree,
    slots: Slots,
    anticipated: Anticipated,
    calculus: PhantomData<C>,
}

pub struct Branch<'t> {
    id: TreeNodeId,
    pub inductive: Slot,
    cases: &'t Cases,
}

impl<C: Calculus> Walk<'_, '_, C> {
    /// `λ(t, P)`, where `t` is the call and `P` the tree under the node.
    pub fn lambda(&mut self, id: TreeNodeId) -> Walked {
        match self.tree.node(id) {
            TreeNode::Leaf(rules) => self.contract(rules),
            TreeNode::Branch { inductive, cases } => {
                let branch = &Branch {
                    id,
                    inductive: *inductive,
                    cases,
                };
                let found = self
                    .finder
                    .bindings
                    .root(self.slots.get(*inductive))
                    .clone();
                match found.head() {
                    Head::Var(var) => C::at_variable(self, branch, var),
                    Head::Symbol(_) if found.is_call() => self.demand(branch, &found),
                    Head::Symbol(constructor) => match cases.get(&constructor) {
                        Some(case) => self.descend(branch, case, &found),
                        None => self.fail(branch, &found),
                    },
                }
            }
            TreeNode::Or(sides) => self.both_sides(*sides),
            TreeNode::And(sides) => C::at_and_node(self, *sides),
        }
    }

    /// A leaf: the call itself is the redex, for each of the rules.
    fn contract(&mut self, rules: &[Rc<Rule>]) -> Walked {
        if rules.is_empty() {
            self.finder.note(|_| Event::NoRules);
        }
        self.without_binding(|walk| {
            for rule in rules {
                walk.finder.found(rule, walk.anticipated);
            }
            Walked::Done
        })
    }

    /// A variable: it is bound to the pattern of each case in turn.
    pub fn instantiate(&mut self, branch: &Branch, var: Var) -> Walked {
        self.note_inspection(branch, &Term::var(var), Inspected::Variable);
        for case in branch.cases.values() {
            self.with_binding(var, case, |walk, pattern| {
                // Under residuation, what waits further down may be woken by this very binding.
                if walk.enter(branch, case, pattern) == Walked::Suspended {
                    walk.finder.found_bindings();
                }
            });
        }
        Walked::Done
    }

    /// A constructor: its case is taken.
    fn descend(&mut self, branch: &Branch, case: &Case, found: &Term) -> Walked {
        self.note_inspection(branch, found, Inspected::Constructor);
        self.without_binding(|walk| walk.enter(branch, case, found))
    }

    /// A constructor without a case: there is no step.
    fn fail(&mut self, branch: &Branch, found: &Term) -> Walked {
        self.note_inspection(branch, found, Inspected::ConstructorWithoutCase);
        Walked::Done
    }

    /// A call: its steps are needed.
    fn demand(&mut self, branch: &Branch, found: &Term) -> Walked {
        self.note_inspection(branch, found, Inspected::Call);
        let position = self.slots.position(branch.inductive);
        self.finder
            .note_demand(&position, || self.tree.rules_under(branch.id));
        self.without_binding(|walk| {
            walk.finder
                .at(&position, |finder| steps_of_demanded::<C>(finder, found))
        })
    }

    /// An or-node: the steps of both sides, unless one suspends.
    fn both_sides(&mut self, sides: [TreeNodeId; 2]) -> Walked {
        let before = self.finder.steps.len();
        self.finder.expect_repeats();
        self.finder.focus.stay();
        for (index, side) in sides.into_iter().enumerate() {
            self.finder
                .note(|_| Event::Side(index, self.tree.rules_under(side)));
            if self.nested(|walk| walk.lambda(side)) == Walked::Suspended {
                self.finder
                    .drop_steps(before, |_, _| Some(Dismissal::OtherSideSuspends));
                return Walked::Suspended;
            }
        }
        Walked::Done
    }

    /// Goes on under a case, whose constructor is the root of `found`.
    fn enter(&mut self, branch: &Branch, case: &Case, found: &Term) -> Walked {
        let mark = self.slots.open(branch.inductive, found);
        let walked = deeper(|| self.lambda(case.subtree));
        self.slots.close(mark);
        walked
    }

    // Each node on the way adds a component to the canonical form of a step: a binding, or `id`.

    fn with_binding(&mut self, var: Var, case: &Case, work: impl FnOnce(&mut Self, &Term)) {
        let mark = self.finder.checkpoint();
        let models = case.vars.iter().copied();
        let pattern = self.finder.fresh.pattern_like(case.constructor, models);
        self.finder.bind(var, &pattern);
        self.nested(|walk| {
            walk.finder.note(|_| Event::Bound(var, pattern.clone()));
            walk.nested(|walk| work(walk, &pattern));
        });
        self.finder.take_back(mark);
    }

    fn without_binding(&mut self, work: impl FnOnce(&mut Self) -> Walked) -> Walked {
        let mark = self.finder.checkpoint();
        self.finder.compose(|_| Substitution::default());
        let walked = work(self);
        self.finder.take_back(mark);
        walked
    }

    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.finder.indent();
        let result = deeper(|| work(self));
        self.finder.outdent();
        result
    }

    /// Notes an event about the inductive position of a branch.
    pub fn note_at(&mut self, branch: &Branch, event: impl FnOnce(Position) -> Event) {
        self.finder
            .note(|here| event(here.join(&self.slots.position(branch.inductive))));
    }

    fn note_inspection(&mut self, branch: &Branch, found: &Term, inspected: Inspected) {
        self.note_at(branch, |position| {
            Event::Branch(position, found.clone(), inspected)
        });
    }
}

/// Every operation has one tree, but an equation is inspected first at the side that says the most.
fn tree_for(finder: &Finder, call: &Term) -> TreeKey {
    let operation = call.symbol().expect("a call has a symbol");
    if operation.builtin() != Some(Builtin::Equal) {
        return TreeKey::of(operation);
    }
    let sides = call.args();
    let calls_go_first = finder.book.settings.equality == Equality::Accelerated;
    let (first, second) = match (sides[0].is_call(), sides[1].is_call()) {
        (true, false) if calls_go_first => (0, 1),
        (false, true) if calls_go_first => (1, 0),
        _ if finder.select() == Select::Leftmost => (0, 1),
        _ => (1, 0),
    };
    // A call on the first side is demanded for all the rules.
    let range = if sides[first].is_call() {
        Range::All
    } else {
        finder.range_of_sides([&sides[first], &sides[second]])
    };
    TreeKey {
        operation,
        first: Some(first),
        range,
    }
}
