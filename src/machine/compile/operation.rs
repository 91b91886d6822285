//! The code of one operation: its definitional tree, and the choice among the rules of a leaf.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtin;
use super::common::{Demand, share};
use super::condition::test;
use super::descent::descent;
use super::expression::{construct, lazy_copy, tail};
use super::function::{Function, Mismatch, Pattern, place, register};
use super::op::{Label, Op};
use super::places::PlaceId;
use crate::machine::cell::Ref;
use crate::machine::code::{MOST_GUARDS, Reg, Runtime};
use crate::program::{Case, DefinitionalTree, Rule, Slot, TreeNode, TreeNodeId};
use crate::term::{Builtin, Substitution, Symbol, Term};

pub fn compile(function: &mut Function, operation: Symbol, runtime: &Runtime) {
    let Some(tree) = function.compiler.tree(operation) else {
        return builtin::compile(function, operation, runtime);
    };
    if let Some(sides) = descent(function.compiler, operation, &tree) {
        function.emit(Op::Descend(sides));
    }
    let arguments = Reg(0).and_next(operation.arity()).map(register);
    if let Some(middle) = &mut function.compiler.middle
        && let Some(body) = middle.body(operation, arguments)
    {
        return tail(function, &body);
    }
    let parameters = function.hold(Reg(0), operation.arity());
    let mut walk = Walk {
        tree: &tree,
        rigid: function.compiler.is_rigid(operation),
        slots: parameters.clone(),
        below: FxHashMap::default(),
    };
    if function.compiler.semantics.calculus.keeps_unmatched_calls() {
        walk.attempt(function, tree.root());
        let arguments: Vec<Term> = parameters.into_iter().map(place).collect();
        construct(function, operation, &arguments);
    } else {
        walk.node(function, tree.root(), None);
    }
}

/// A right-hand side, as its condition and the rest.
struct Guarded {
    condition: Option<Term>,
    body: Term,
}

impl Guarded {
    fn of(rhs: &Term) -> Self {
        let is_guard = rhs.symbol().and_then(Symbol::builtin) == Some(Builtin::Guard);
        match rhs.args() {
            [condition, body] if is_guard => Self {
                condition: Some(condition.clone()),
                body: body.clone(),
            },
            _ => Self {
                condition: None,
                body: rhs.clone(),
            },
        }
    }
}

/// A walk down a definitional tree.
struct Walk<'t> {
    tree: &'t DefinitionalTree,
    rigid: bool,
    /// Where each slot of the current node is.
    slots: Vec<PlaceId>,
    /// For each slot that has been inspected, the slot of its first argument.
    below: FxHashMap<usize, usize>,
}

impl Walk<'_> {
    /// Where no rule under the node applies, the code goes on with what is written next.
    fn attempt(&mut self, function: &mut Function, id: TreeNodeId) {
        let next = function.label();
        function.scoped(|function| {
            function.places.pin();
            self.node(function, id, Some(next));
        });
        function.emit(Op::Label(next));
    }

    /// Where no rule applies, the code goes to `otherwise`, or fails if there is none.
    fn node(&mut self, function: &mut Function, id: TreeNodeId, otherwise: Option<Label>) {
        if function.compiler.is_out_of_registers {
            return;
        }
        match self.tree.node(id) {
            TreeNode::Leaf(rules) => self.leaf(function, rules, otherwise),
            TreeNode::Or([first, second]) | TreeNode::And([first, second]) => {
                self.attempt(function, *first);
                function.scoped(|function| self.node(function, *second, otherwise));
            }
            TreeNode::Branch { inductive, cases } => {
                let cases: Vec<&Case> = cases.values().collect();
                self.branch(function, *inductive, &cases, otherwise);
            }
        }
    }

    fn branch(
        &mut self,
        function: &mut Function,
        Slot(slot): Slot,
        cases: &[&Case],
        otherwise: Option<Label>,
    ) {
        let (inspected, reg) = function.loosen(self.slots[slot]);
        let patterns: Vec<Pattern> = cases
            .iter()
            .map(|case| (case.constructor, &case.vars[..]))
            .collect();
        let mismatch = Mismatch {
            otherwise,
            rigid: self.rigid,
        };
        let first_argument = self.slots.len();
        function.branch(reg, &patterns, mismatch, |function, index| {
            let case = cases[index];
            self.below.insert(slot, first_argument);
            self.slots
                .extend(function.arguments_of(inspected, case.constructor.arity()));
            self.node(function, case.subtree, otherwise);
            self.slots.truncate(first_argument);
        });
    }

    fn leaf(&self, function: &mut Function, rules: &[Rc<Rule>], otherwise: Option<Label>) {
        let has_guards = || {
            rules
                .iter()
                .any(|rule| Guarded::of(&rule.rhs).condition.is_some())
        };
        match (rules, otherwise) {
            (_, Some(otherwise)) => self.first_rule(function, rules, otherwise),
            ([], None) => function.emit(Op::Fail),
            ([rule], None) => self.rule(function, rule),
            _ if rules.len() <= MOST_GUARDS && has_guards() => {
                self.choice_by_guards(function, rules)
            }
            _ => self.choice(function, rules),
        }
    }

    /// The right-hand side over places. Its extra variables are made here.
    fn right_side(&self, function: &mut Function, rule: &Rule) -> Term {
        let mut bindings = Vec::new();
        let mut pending = vec![(&rule.lhs, 0)];
        while let Some((pattern, first_slot)) = pending.pop() {
            for (argument, slot) in pattern.args().iter().zip(first_slot..) {
                match argument.as_var() {
                    Some(var) => bindings.push((var, place(self.slots[slot]))),
                    None => pending.push((argument, self.below[&slot])),
                }
            }
        }
        for &var in &rule.extra {
            let to = function.new_register();
            let header = function.compiler.variable(var);
            function.emit(Op::Variable { to, header });
            bindings.push((var, place(function.hold(to, 1)[0])));
        }
        Substitution::from_iter(bindings).apply(&rule.rhs)
    }

    fn rule(&self, function: &mut Function, rule: &Rule) {
        let rhs = self.right_side(function, rule);
        function.step();
        body(function, rhs);
    }

    /// The right-hand sides of some rules, with the calls that their conditions have in common built.
    fn guarded(&self, function: &mut Function, rules: &[Rc<Rule>]) -> Vec<Guarded> {
        let mut sides = Vec::new();
        for rule in rules {
            sides.push(Guarded::of(&self.right_side(function, rule)));
        }
        let demand = match sides.first().and_then(|side| side.condition.clone()) {
            Some(first) if function.compiler.semantics.calculus.may_reorder_steps() => {
                Demand::Condition(first)
            }
            _ => Demand::Unknown,
        };
        let mut conditions = Vec::new();
        let mut bodies = Vec::new();
        for side in &mut sides {
            conditions.extend(&mut side.condition);
            bodies.push(&mut side.body);
        }
        share(function, conditions, bodies, &demand);
        sides
    }

    /// In a confluent program, the first rule whose conditions hold is as good as any.
    fn first_rule(&self, function: &mut Function, rules: &[Rc<Rule>], otherwise: Label) {
        for side in self.guarded(function, rules) {
            let Some(condition) = side.condition else {
                return body(function, side.body);
            };
            let next = function.label();
            function.scoped(|function| {
                test(function, &condition, next);
                body(function, side.body);
            });
            function.emit(Op::Label(next));
        }
        function.emit(Op::Jump(otherwise));
    }

    /// Each rule in turn.
    fn choice(&self, function: &mut Function, rules: &[Rc<Rule>]) {
        let labels: Vec<Label> = rules.iter().map(|_| function.label()).collect();
        function.emit(Op::Choose {
            rules: labels.iter().map(|&label| (label, None)).collect(),
            state: None,
        });
        for (rule, label) in rules.iter().zip(labels) {
            function.emit(Op::Label(label));
            function.scoped(|function| self.rule(function, rule));
        }
    }

    /// The guards are built before the choice, so that it can look at them.
    fn choice_by_guards(&self, function: &mut Function, rules: &[Rc<Rule>]) {
        let sides = self.guarded(function, rules);
        let mut alternatives = Vec::new();
        for side in &sides {
            let guard = side
                .condition
                .as_ref()
                .map(|condition| lazy_copy(function, condition));
            alternatives.push((function.label(), guard));
        }
        let state = function.new_register();
        function.emit(Op::Constant {
            to: state,
            node: Ref::NONE,
        });
        function.emit(Op::Choose {
            rules: alternatives.clone(),
            state: Some(state),
        });
        for ((label, guard), side) in alternatives.into_iter().zip(sides) {
            function.emit(Op::Label(label));
            function.step();
            let Some(guard) = guard else {
                function.scoped(|function| body(function, side.body));
                continue;
            };
            let holds: Pattern = (Symbol::boolean(true), &[]);
            function.branch(
                guard,
                &[holds],
                Mismatch::FAILS_OR_NARROWS,
                |function, _| {
                    function.step();
                    body(function, side.body.clone());
                },
            );
        }
    }
}

fn body(function: &mut Function, mut body: Term) {
    share(function, vec![&mut body], Vec::new(), &Demand::Unknown);
    tail(function, &body);
}
