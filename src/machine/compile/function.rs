//! The code of one operation: its definitional tree, and the choice among the rules of a leaf.

use std::rc::Rc;

use super::Compiler;
use super::assemble::{Case, Label, Op};
use super::common::repeated_calls;
use crate::limits::deeper;
use crate::machine::cell::Ref;
use crate::machine::code::Reg;
use crate::machine::guards::MOST_GUARDS;
use crate::program::{DefinitionalTree, Rule, Slots, TreeNode, TreeNodeId};
use crate::term::{Builtin, Substitution, Symbol, Term, Var};

/// Terms in here are over registers: the variable with number n stands for register n.
pub struct Function<'c, 'a> {
    pub compiler: &'c mut Compiler<'a>,
    pub ops: Vec<Op>,
    /// The first register that is not in use.
    pub free: usize,
    labels: u32,
}

pub fn register(reg: Reg) -> Term {
    Term::var(Var {
        name: symbol_table::static_symbol!("Register"),
        number: reg.0.into(),
    })
}

pub fn register_of(term: &Term) -> Option<Reg> {
    term.as_var().map(|var| Reg(var.number as u16))
}

/// The condition, if there is one, and the body.
fn split_guard(rhs: &Term) -> (Option<Term>, Term) {
    match rhs.args() {
        [condition, body] if rhs.symbol().and_then(Symbol::builtin) == Some(Builtin::Guard) => {
            (Some(condition.clone()), body.clone())
        }
        _ => (None, rhs.clone()),
    }
}

/// A walk down a definitional tree. The slots hold registers, and those that were inspected also their constructors.
struct Walk<'t> {
    tree: &'t DefinitionalTree,
    rigid: bool,
    /// By slot, the first register of its arguments, once it is inspected.
    below: rustc_hash::FxHashMap<Reg, Reg>,
}

impl<'c, 'a> Function<'c, 'a> {
    pub fn new(compiler: &'c mut Compiler<'a>, arity: usize) -> Self {
        let mut function = Self {
            compiler,
            ops: Vec::new(),
            free: 0,
            labels: 0,
        };
        function.registers(arity);
        function
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    /// The first of so many new registers.
    pub fn registers(&mut self, count: usize) -> Reg {
        if self.free + count + 2 >= usize::from(Reg::SCRATCH.0) {
            (self.compiler.is_too_large, self.free) = (true, 0);
            return Reg(0);
        }
        self.free += count;
        Reg((self.free - count) as u16)
    }

    /// Runs `write`, whose registers are free again afterwards.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let free = self.free;
        let result = deeper(|| write(self));
        self.free = free;
        result
    }

    pub fn step(&mut self) {
        if self.compiler.semantics.is_concurrent {
            self.ops.push(Op::Step);
        }
    }

    /// Inspects a register, and writes each case with the first register of its arguments.
    pub fn branch(
        &mut self,
        reg: Reg,
        patterns: &[(Symbol, &[Var])],
        otherwise: Option<Label>,
        rigid: bool,
        mut write: impl FnMut(&mut Self, usize, Reg),
    ) {
        let base = self.registers(0);
        let case = |&(constructor, names): &(Symbol, &[Var])| Case {
            key: self.compiler.key(constructor),
            guess: self.compiler.guess(constructor, names),
            label: self.label(),
        };
        let cases: Vec<Case> = patterns.iter().map(case).collect();
        self.ops.push(Op::Branch {
            reg,
            base,
            cases: cases.clone(),
            otherwise,
            rigid,
        });
        for (index, (case, (constructor, _))) in cases.iter().zip(patterns).enumerate() {
            self.ops.push(Op::Label(case.label));
            self.scoped(|function| {
                function.registers(constructor.arity());
                if constructor.arity() > 2 {
                    function.ops.push(Op::Fields {
                        from: reg,
                        base,
                        len: constructor.arity() as u16,
                    });
                }
                write(function, index, base);
            });
        }
    }

    pub fn operation(&mut self, operation: Symbol) {
        let Some(tree) = self.compiler.tree(operation) else {
            return self.builtin(operation);
        };
        let call = Term::app(
            operation,
            (0..operation.arity()).map(|at| register(Reg(at as u16))),
        );
        self.ops
            .extend(self.compiler.descent(operation, &tree).map(Op::Descend));
        let stuck = self.compiler.semantics.has_one_value.then(|| self.label());
        let mut walk = Walk {
            tree: &tree,
            rigid: self.compiler.is_rigid(operation),
            below: Default::default(),
        };
        self.node(&mut walk, tree.root(), &mut Slots::of(&call), stuck);
        if let Some(stuck) = stuck {
            self.ops.push(Op::Label(stuck));
            self.construct(operation, call.args());
        }
    }

    /// Where no rule applies, the code goes to `otherwise`, or fails if there is none.
    fn node(
        &mut self,
        walk: &mut Walk,
        id: TreeNodeId,
        slots: &mut Slots,
        otherwise: Option<Label>,
    ) {
        match walk.tree.node(id) {
            TreeNode::Leaf(rules) => self.scoped(|function| function.leaf(walk, rules, otherwise)),
            TreeNode::Or([first, second]) | TreeNode::And([first, second]) => {
                let next = self.label();
                self.scoped(|function| function.node(walk, *first, slots, Some(next)));
                self.ops.push(Op::Label(next));
                self.scoped(|function| function.node(walk, *second, slots, otherwise));
            }
            TreeNode::Branch { inductive, cases } => {
                let reg = register_of(slots.get(*inductive)).expect("a slot holds a register");
                let patterns: Vec<(Symbol, &[Var])> = cases
                    .values()
                    .map(|case| (case.constructor, &case.vars[..]))
                    .collect();
                self.branch(
                    reg,
                    &patterns,
                    otherwise,
                    walk.rigid,
                    |function, index, base| {
                        let case = &cases[index];
                        let found = Term::app(
                            case.constructor,
                            (0..case.constructor.arity())
                                .map(|at| register(Reg(base.0.wrapping_add(at as u16)))),
                        );
                        walk.below.insert(reg, base);
                        slots.inside(*inductive, &found, |slots| {
                            function.node(walk, case.subtree, slots, otherwise)
                        });
                    },
                );
            }
        }
    }

    /// The right-hand side over registers. Its extra variables are made here.
    fn right_side(&mut self, walk: &Walk, rule: &Rule) -> Term {
        let (mut bindings, mut pending) = (Vec::new(), vec![(&rule.lhs, Reg(0))]);
        while let Some((pattern, base)) = pending.pop() {
            for (arg, at) in pattern.args().iter().zip(0u16..) {
                let reg = Reg(base.0.wrapping_add(at));
                match arg.as_var() {
                    Some(var) => bindings.push((var, register(reg))),
                    None => pending.extend(walk.below.get(&reg).map(|&below| (arg, below))),
                }
            }
        }
        for &var in &rule.extra {
            let (to, header) = (self.registers(1), self.compiler.variable(var));
            self.ops.push(Op::Variable { to, header });
            bindings.push((var, register(to)));
        }
        bindings
            .into_iter()
            .collect::<Substitution>()
            .apply(&rule.rhs)
    }

    /// Makes one node for each call that `first` has twice, or in common with `later`, and puts it in their place.
    fn share(
        &mut self,
        first: &mut [Term],
        later: &mut [Term],
        is_demanded: impl Fn(&Term) -> bool,
    ) {
        let mut repeated = repeated_calls(first, later);
        repeated.retain(|call| {
            self.compiler.semantics.is_by_name
                || self.compiler.semantics.has_one_value
                || !self.compiler.choosers.occur_in(call)
        });
        let demanded: Vec<bool> = repeated.iter().map(is_demanded).collect();
        for (at, is_demanded) in demanded.into_iter().enumerate() {
            let call = repeated[at].clone();
            let node = register(if is_demanded {
                self.strict(&call)
            } else {
                self.lazy(&call)
            });
            for term in first
                .iter_mut()
                .chain(later.iter_mut())
                .chain(&mut repeated[at + 1..])
            {
                *term = term.map(|part| {
                    if *part == call {
                        Some(node.clone())
                    } else {
                        (part.size() <= call.size()).then(|| part.clone())
                    }
                });
            }
        }
    }

    fn body(&mut self, body: Term) {
        let mut body = [body];
        self.share(&mut body, &mut [], |_| false);
        self.tail(&body[0]);
    }

    fn leaf(&mut self, walk: &Walk, rules: &[Rc<Rule>], otherwise: Option<Label>) {
        if self.compiler.is_too_large {
            return;
        }
        match (rules, otherwise) {
            (_, Some(otherwise)) => self.first_rule(walk, rules, otherwise),
            ([], _) => self.ops.push(Op::Fail),
            ([rule], _) => {
                let rhs = self.right_side(walk, rule);
                self.step();
                self.body(rhs);
            }
            _ => self.choice(walk, rules),
        }
    }

    /// The conditions and bodies of some rules, with what they have in common built.
    fn guarded(&mut self, walk: &Walk, rules: &[Rc<Rule>]) -> Vec<(Option<Term>, Term)> {
        let (conditions, mut bodies): (Vec<Option<Term>>, Vec<Term>) = rules
            .iter()
            .map(|rule| split_guard(&self.right_side(walk, rule)))
            .unzip();
        let mut present: Vec<Term> = conditions.iter().flatten().cloned().collect();
        let first = conditions
            .first()
            .cloned()
            .flatten()
            .filter(|_| self.compiler.semantics.has_one_value);
        let is_compared = |call: &Term| {
            std::iter::successors(first.as_ref(), |term| {
                term.symbol()?.builtin().and(term.args().first())
            })
            .any(|term| term == call)
        };
        self.share(&mut present, &mut bodies, is_compared);
        let mut present = present.into_iter();
        conditions
            .into_iter()
            .map(|condition| condition.and_then(|_| present.next()))
            .zip(bodies)
            .collect()
    }

    /// In a confluent program, the first rule whose conditions hold is as good as any.
    fn first_rule(&mut self, walk: &Walk, rules: &[Rc<Rule>], otherwise: Label) {
        for (condition, body) in self.guarded(walk, rules) {
            let Some(condition) = condition else {
                return self.body(body);
            };
            let next = self.label();
            self.scoped(|function| {
                function.test(&condition, next);
                function.body(body);
            });
            self.ops.push(Op::Label(next));
        }
        self.ops.push(Op::Jump(otherwise));
    }

    fn choice(&mut self, walk: &Walk, rules: &[Rc<Rule>]) {
        let labels: Vec<Label> = rules.iter().map(|_| self.label()).collect();
        if rules.len() > MOST_GUARDS || rules.iter().all(|rule| split_guard(&rule.rhs).0.is_none())
        {
            self.ops.push(Op::Choose {
                rules: labels.iter().map(|&label| (label, None)).collect(),
                state: None,
            });
            for (rule, label) in rules.iter().zip(labels) {
                self.ops.push(Op::Label(label));
                self.scoped(|function| function.leaf(walk, std::slice::from_ref(rule), None));
            }
            return;
        }
        let sides = self.guarded(walk, rules);
        let guards: Vec<Option<Reg>> = sides
            .iter()
            .map(|(condition, _)| {
                condition
                    .as_ref()
                    .map(|condition| self.lazy_copy(condition))
            })
            .collect();
        let state = self.registers(1);
        self.ops.push(Op::Constant {
            to: state,
            node: Ref::NONE,
        });
        self.ops.push(Op::Choose {
            rules: labels.iter().copied().zip(guards.iter().copied()).collect(),
            state: Some(state),
        });
        for ((label, guard), (_, body)) in labels.into_iter().zip(guards).zip(sides) {
            self.ops.push(Op::Label(label));
            self.step();
            self.scoped(|function| match guard {
                None => function.body(body),
                Some(guard) => function.branch(
                    guard,
                    &[(Symbol::boolean(true), &[])],
                    None,
                    false,
                    |function, _, _| {
                        function.step();
                        function.body(body.clone());
                    },
                ),
            });
        }
    }
}
