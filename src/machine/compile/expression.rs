//! The code of a right-hand side: what is evaluated next is called, and the rest is built as a graph.

use super::assemble::{Label, Op};
use super::function::{Function, register, register_of};
use crate::machine::cell::Ref;
use crate::machine::code::Reg;
use crate::program::TreeNode;
use crate::term::{Builtin, Substitution, Symbol, Term, Var};

/// A larger term in a lazy position is built node by node, rather than given code of its own.
const LARGEST_CLOSURE: usize = 200;
/// A selection with more is called rather than written out.
const MOST_CASES: usize = 4;

/// An operation that only tests one argument, and then gives another argument or a constant, as a conditional does.
struct Selection {
    tested: usize,
    cases: Vec<(Symbol, Term)>,
}

fn is_data(term: &Term) -> bool {
    term.is_ground() && term.is_constructor_term()
}

fn constant_of(term: &Term) -> Option<Symbol> {
    term.symbol()
        .filter(|symbol| symbol.is_constructor() && symbol.arity() == 0)
}

impl Function<'_, '_> {
    pub fn constant(&mut self, node: Ref) -> Reg {
        let pool = &mut self.compiler.code.pool;
        if let Ok(number) = u16::try_from(usize::from(Reg::CONSTANTS) + pool.len()) {
            return *self.compiler.pool.entry(node).or_insert_with(|| {
                pool.push(node);
                Reg(number)
            });
        }
        let to = self.registers(1);
        self.ops.push(Op::Constant { to, node });
        to
    }

    /// The largest goes first, so that a long list needs few registers.
    fn arguments(&mut self, args: &[Term]) -> Vec<Reg> {
        let mut order: Vec<usize> = (0..args.len()).collect();
        order.sort_by_key(|&at| std::cmp::Reverse(args[at].size()));
        let mut regs = vec![Reg::SCRATCH; args.len()];
        order
            .into_iter()
            .for_each(|at| regs[at] = self.lazy(&args[at]));
        regs
    }

    /// Builds the term without evaluating it.
    pub fn lazy(&mut self, term: &Term) -> Reg {
        let Some(symbol) = term.symbol() else {
            return register_of(term).expect("it is a variable");
        };
        if is_data(term) {
            let node = self.compiler.data(term);
            return self.constant(node);
        }
        let is_flat = term.args().iter().all(Term::is_constructor_term);
        let arithmetic = symbol.builtin().and_then(|builtin| {
            if let Builtin::Arithmetic(operation) = builtin {
                Some(operation)
            } else {
                None
            }
        });
        let (header, args) = self.scoped(|function| {
            if symbol.is_constructor() {
                return (
                    function.compiler.constructor(symbol),
                    function.arguments(term.args()),
                );
            }
            if is_flat || term.size() > LARGEST_CLOSURE {
                return (
                    function.compiler.thunk(symbol),
                    function.arguments(term.args()),
                );
            }
            let vars = term.vars();
            let own: Substitution = vars
                .iter()
                .zip(0..)
                .map(|(&var, at)| (var, register(Reg(at))))
                .collect();
            (
                function.compiler.closure(own.apply(term), vars.len()),
                vars.into_iter()
                    .filter_map(|var| register_of(&Term::var(var)))
                    .collect(),
            )
        });
        let to = self.registers(1);
        self.ops.push(match arithmetic.filter(|_| is_flat) {
            Some(operation) => Op::Compute {
                operation,
                to,
                args: [args[0], args[1]],
                lazy: Some(header),
            },
            None => Op::Make { to, header, args },
        });
        to
    }

    /// Like `lazy`, but in a register that nothing else reads.
    pub fn lazy_copy(&mut self, term: &Term) -> Reg {
        let from = self.lazy(term);
        if !term.is_var() && !is_data(term) {
            return from;
        }
        let to = self.registers(1);
        self.ops.push(Op::Move { to, from });
        to
    }

    /// Evaluates a call to its head normal form.
    pub fn strict(&mut self, call: &Term) -> Reg {
        if let Some(Builtin::Arithmetic(operation)) = call.symbol().and_then(Symbol::builtin) {
            let args = self.scoped(|function| [0, 1].map(|at| function.number(&call.args()[at])));
            let to = self.registers(1);
            self.ops.push(Op::Compute {
                operation,
                to,
                args,
                lazy: None,
            });
            self.step();
            return to;
        }
        // The register is written only on return, so the call may use it too.
        let (resume, to) = (self.label(), self.registers(0));
        self.ops.push(Op::Push { resume, to });
        self.scoped(|function| function.tail(call));
        self.ops.push(Op::Label(resume));
        self.registers(1)
    }

    /// A register to evaluate in place. Without sharing, a variable's other copies must stay as they are.
    fn subject(&mut self, term: &Term) -> Reg {
        match term.is_call() {
            true => self.strict(term),
            false if term.is_var() && !self.compiler.semantics.is_by_name => self.lazy(term),
            false => self.lazy_copy(term),
        }
    }

    fn number(&mut self, term: &Term) -> Reg {
        if is_data(term) {
            return self.lazy(term);
        }
        let reg = self.subject(term);
        if !matches!(
            term.symbol().and_then(Symbol::builtin),
            Some(Builtin::Arithmetic(_))
        ) {
            self.ops.push(Op::Force { reg, rigid: true });
        }
        reg
    }

    /// Returns a node of this symbol over these arguments.
    pub fn construct(&mut self, symbol: Symbol, args: &[Term]) {
        if args.is_empty() {
            let node = self.compiler.constant(symbol);
            let reg = self.constant(node);
            return self.ops.push(Op::Eval(reg));
        }
        let (header, args) = (self.compiler.constructor(symbol), self.arguments(args));
        if args.len() <= 2 {
            return self.ops.push(Op::Return { header, args });
        }
        let to = self.registers(1);
        self.ops
            .extend([Op::Make { to, header, args }, Op::Eval(to)]);
    }

    /// Evaluates the term for the frame on top.
    pub fn tail(&mut self, term: &Term) {
        let symbol = match term.symbol() {
            Some(symbol) if !is_data(term) => symbol,
            _ => {
                let reg = self.lazy(term);
                return self.ops.push(Op::Eval(reg));
            }
        };
        let comparison = term.args().iter().enumerate().rev().find_map(|(at, arg)| {
            Some((constant_of(arg)?, term.args().get(1usize.checked_sub(at)?)?))
        });
        match (symbol.builtin(), comparison) {
            _ if symbol.is_constructor() => self.construct(symbol, term.args()),
            (Some(Builtin::Arithmetic(_)), _) => {
                let reg = self.strict(term);
                self.ops.push(Op::Eval(reg));
            }
            (Some(Builtin::Equal), Some((constant, other)))
                if !self.compiler.semantics.has_one_value =>
            {
                self.select(other, &[(constant, Term::boolean(true))], false);
            }
            _ => match self.selection(symbol, term) {
                Some(Selection { tested, cases }) => {
                    self.select(&term.args()[tested], &cases, self.compiler.is_rigid(symbol))
                }
                None => self.call(symbol, term.args()),
            },
        }
    }

    fn call(&mut self, operation: Symbol, args: &[Term]) {
        // Evaluating the argument that the callee inspects first changes nothing, not even the order of answers.
        let first = self.compiler.tree(operation).and_then(|tree| {
            if let TreeNode::Branch { inductive, .. } = tree.node(tree.root()) {
                Some(inductive.0)
            } else {
                None
            }
        });
        let strict = self
            .compiler
            .strict
            .get(&operation)
            .cloned()
            .unwrap_or_default();
        let mut args = args.to_vec();
        for (at, arg) in args.iter_mut().enumerate() {
            if arg.is_call() && (first == Some(at) || strict.get(at) == Some(&true)) {
                *arg = register(self.strict(arg));
            }
        }
        let (thunk, args) = (self.compiler.thunk(operation), self.arguments(&args));
        self.ops.push(Op::Call { thunk, args });
    }

    fn selection(&mut self, operation: Symbol, call: &Term) -> Option<Selection> {
        let tree = self
            .compiler
            .tree(operation)
            .filter(|_| !self.compiler.semantics.has_one_value)?;
        let TreeNode::Branch { inductive, cases } = tree.node(tree.root()) else {
            return None;
        };
        if cases.len() > MOST_CASES {
            return None;
        }
        let mut given: Vec<usize> = Vec::new();
        let case = |case: &crate::program::Case| {
            let TreeNode::Leaf(rules) = tree.node(case.subtree) else {
                return None;
            };
            let ([rule], 0) = (&rules[..], case.constructor.arity()) else {
                return None;
            };
            let Some(var) = rule.rhs.as_var() else {
                return is_data(&rule.rhs).then(|| (case.constructor, rule.rhs.clone()));
            };
            let at = rule
                .lhs
                .args()
                .iter()
                .position(|arg| arg.as_var() == Some(var))
                .filter(|at| !given.contains(at))?;
            given.push(at);
            Some((case.constructor, call.args()[at].clone()))
        };
        Some(Selection {
            tested: inductive.0,
            cases: cases.values().map(case).collect::<Option<_>>()?,
        })
    }

    fn select(&mut self, tested: &Term, cases: &[(Symbol, Term)], rigid: bool) {
        let reg = self.subject(tested);
        let patterns: Vec<(Symbol, &[Var])> = cases
            .iter()
            .map(|(constant, _)| (*constant, &[][..]))
            .collect();
        // The subject's register is free again, so that a long conjunction needs few.
        self.free = if tested.is_call() {
            self.free.saturating_sub(1)
        } else {
            self.free
        };
        self.branch(reg, &patterns, None, rigid, |function, index, _| {
            function.step();
            function.tail(&cases[index].1);
        });
    }

    /// A condition of a confluent program: goes on if it holds, and else jumps.
    pub fn test(&mut self, condition: &Term, otherwise: Label) {
        let (subject, expected, is_wanted) = match (
            condition.symbol().and_then(Symbol::builtin),
            condition.args(),
        ) {
            (Some(Builtin::And), [first, second]) => {
                return [first, second]
                    .into_iter()
                    .for_each(|part| self.scoped(|function| function.test(part, otherwise)));
            }
            (Some(builtin @ (Builtin::Equal | Builtin::Differ)), [left, right]) => {
                match constant_of(right) {
                    Some(constant) => (left.clone(), constant, builtin == Builtin::Equal),
                    None => (
                        Term::app(Builtin::Same.symbol(), [left.clone(), right.clone()]),
                        Symbol::boolean(builtin == Builtin::Equal),
                        true,
                    ),
                }
            }
            _ => (condition.clone(), Symbol::boolean(true), true),
        };
        let (reg, holds) = (self.subject(&subject), self.label());
        let jump = |function: &mut Self, _, _| {
            function
                .ops
                .extend((!is_wanted).then_some(Op::Jump(otherwise)))
        };
        self.branch(
            reg,
            &[(expected, &[])],
            Some(if is_wanted { otherwise } else { holds }),
            false,
            jump,
        );
        self.ops.push(Op::Label(holds));
    }
}
