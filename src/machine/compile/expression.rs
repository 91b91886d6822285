//! The code of a right-hand side: what is evaluated next is called, and the rest is built as a graph.

use std::cmp::Reverse;

use super::compiler::Compiler;
use super::formulas::{gives_number, is_operator, is_over_atoms, try_test, try_value};
use super::function::{Function, Mismatch, Pattern, register};
use super::op::{LOADED_BY_BRANCH, Label, Op};
use super::selection::Selection;
use crate::machine::cell::{Header, word};
use crate::machine::code::Reg;
use crate::machine::middle::{Arm, Demands, Form, is_binder, is_local, substitute};
use crate::program::TreeNode;
use crate::term::{Arithmetic, Builtin, Control, Head, Substitution, Symbol, Term};

/// A larger term in a lazy position is built node by node, rather than given code of its own.
const LARGEST_CLOSURE: usize = 200;

fn builtin_of(term: &Term) -> Option<Builtin> {
    term.symbol()?.builtin()
}

fn arithmetic_of(term: &Term) -> Option<Arithmetic> {
    match builtin_of(term)? {
        Builtin::Arithmetic(operation) => Some(operation),
        _ => None,
    }
}

/// Such a call must be built before the search that it is outside of, so it cannot be a part of a closure.
fn has_call_outside(term: &Term) -> bool {
    let is_outside = |call: &&Term| builtin_of(call) == Some(Builtin::Control(Control::Outside));
    term.calls()
        .filter(is_outside)
        .any(|call| !call.args()[0].is_var())
}

/// The largest goes first, so that a long list needs few registers.
fn arguments(function: &mut Function, args: &[Term]) -> Vec<Reg> {
    let mut order: Vec<usize> = (0..args.len()).collect();
    order.sort_by_key(|&at| Reverse(args[at].size()));
    let mut regs = vec![Reg::SCRATCH; args.len()];
    for at in order {
        regs[at] = lazy(function, &args[at]);
    }
    regs
}

/// Builds the term without evaluating it.
pub fn lazy(function: &mut Function, term: &Term) -> Reg {
    if !is_operator(function, term) || !term.args().iter().all(is_over_atoms) {
        return build(function, term);
    }
    // Cheap eagerness: where the operands are there already, the result costs less than its thunk.
    let to = function.new_register();
    try_value(function, term, to, |function| build(function, term));
    to
}

fn build(function: &mut Function, term: &Term) -> Reg {
    let symbol = match term.head() {
        Head::Var(var) => return function.load(var),
        Head::Symbol(symbol) => symbol,
    };
    if term.is_ground_data() {
        let node = function.compiler.data(term);
        return function.constant(node);
    }
    let is_flat = term.args().iter().all(Term::is_constructor_term);
    let (header, args) = function.scoped(|function| {
        let header = if symbol.is_constructor() {
            function.compiler.constructor(symbol)
        } else if is_binder(term) {
            return closure(function, term);
        } else if is_flat || term.size() > LARGEST_CLOSURE || has_call_outside(term) {
            function.compiler.thunk(symbol)
        } else {
            return closure(function, term);
        };
        (header, arguments(function, term.args()))
    });
    let to = function.new_register();
    function.emit(match arithmetic_of(term) {
        Some(operation) if is_flat => Op::Compute {
            operation,
            to,
            args: [args[0], args[1]],
            lazy: Some(header),
        },
        _ => Op::Make { to, header, args },
    });
    to
}

/// One thunk for a whole term, and the registers that are its arguments.
fn closure(function: &mut Function, term: &Term) -> (Header, Vec<Reg>) {
    let mut vars = term.vars();
    vars.retain(|&var| !is_local(var));
    let parameters = Reg(0).and_next(vars.len()).map(register);
    let renaming: Substitution = vars.iter().copied().zip(parameters).collect();
    let header = function.compiler.closure(renaming.apply(term), vars.len());
    let args = vars.into_iter().map(|var| function.load(var)).collect();
    (header, args)
}

/// Like `lazy`, but in a register that nothing else reads.
pub fn lazy_copy(function: &mut Function, term: &Term) -> Reg {
    let from = lazy(function, term);
    if !term.is_var() && !term.is_ground_data() {
        return from;
    }
    let to = function.new_register();
    function.emit(Op::Move { to, from });
    to
}

/// Evaluates a call to its head normal form.
pub fn strict(function: &mut Function, call: &Term) -> Reg {
    let to = if is_operator(function, call) {
        function.force_demanded(call);
        let to = function.new_register();
        function.scoped(|function| {
            let call = over_atoms(function, call);
            try_value(function, &call, to, |function| by_steps(function, &call));
        });
        to
    } else if is_binder(call) {
        function.force_demanded(call);
        joined(function, call)
    } else {
        by_steps(function, call)
    };
    function.note_evaluated(to);
    to
}

/// Evaluates as much of an operator's arguments as leaves a formula, in their order.
fn over_atoms(function: &mut Function, call: &Term) -> Term {
    let mut args = call.args().to_vec();
    if let Some(last) = args.iter().rposition(|arg| !is_over_atoms(arg)) {
        for (at, arg) in args[..=last].iter_mut().enumerate() {
            if at == last && gives_number(arg) {
                *arg = over_atoms(function, arg);
            } else {
                evaluate_ahead(function, arg);
            }
        }
    }
    let call = call.with_args(args);
    function.force_demanded(&call);
    call
}

/// Evaluates a term, and puts its register in its place.
fn evaluate_ahead(function: &mut Function, term: &mut Term) {
    if let Some(var) = term.as_var() {
        *term = register(function.force(var));
    } else if term.is_call() {
        *term = register(strict(function, term));
    }
}

/// Evaluates a `let` or a `case` without a frame: each arm leaves its value in one register.
fn joined(function: &mut Function, term: &Term) -> Reg {
    let to = function.new_register();
    let done = function.label();
    binders(function, term, &|function, result| {
        let mut result = result.clone();
        evaluate_ahead(function, &mut result);
        let from = lazy(function, &result);
        function.emit(Op::Move { to, from });
        function.emit(Op::Jump(done));
    });
    function.emit(Op::Label(done));
    to
}

/// Writes the code of a result of the middle form.
type Finish<'f> = &'f dyn Fn(&mut Function, &Term);

/// The code of a term in the middle form, down to its results.
fn binders(function: &mut Function, term: &Term, finish: Finish) {
    function.scoped(|function| match Form::of(term) {
        Form::Let(var, value, body) => {
            let demanded = function.demanded_by(body);
            let mut value = value.clone();
            if let Some(at) = demanded.iter().position(|own| *own == var) {
                for &earlier in &demanded[..at] {
                    function.force(earlier);
                }
                evaluate_ahead(function, &mut value);
            }
            let node = register(lazy(function, &value));
            binders(function, &substitute(body, var, &node), finish);
        }
        Form::Case(tested, arms) => case(function, tested, arms, finish),
        Form::Seq(first, second) => {
            evaluate_ahead(function, &mut first.clone());
            binders(function, second, finish);
        }
        Form::Plain => finish(function, term),
    });
}

fn case(function: &mut Function, tested: &Term, arms: &[Arm], finish: Finish) {
    let patterns: Vec<Pattern> = arms
        .iter()
        .filter_map(|[pattern, _]| Some((pattern.symbol()?, &[][..])))
        .collect();
    let labels: Vec<Label> = arms.iter().map(|_| function.label()).collect();
    let label_of = |holds| {
        let at = patterns
            .iter()
            .position(|own| own.0 == Symbol::boolean(holds))?;
        Some(labels[at])
    };
    let reg = match [false, true].map(label_of) {
        [Some(no), Some(yes)] if is_operator(function, tested) => {
            function.force_demanded(tested);
            function.scoped(|function| {
                let test = over_atoms(function, tested);
                try_test(function, &test, [no, yes]);
                by_steps(function, &test)
            })
        }
        _ => subject(function, tested),
    };
    function.branch(
        reg,
        &patterns,
        Mismatch::FAILS_OR_NARROWS,
        |function, index| {
            let [pattern, body] = &arms[index];
            function.emit(Op::Label(labels[index]));
            if tested.is_var() {
                function.note_evaluated(reg);
            }
            let base = function.registers(pattern.args().len());
            let used = body.vars();
            let mut fields = Vec::new();
            for (at, to) in base.and_next(pattern.args().len()).enumerate() {
                let Some(var) = pattern.args()[at].as_var().filter(|var| used.contains(var)) else {
                    continue;
                };
                if at >= LOADED_BY_BRANCH {
                    function.emit(Op::Field {
                        to,
                        from: reg,
                        offset: word(1 + at),
                    });
                }
                fields.push((var, register(to)));
            }
            binders(
                function,
                &Substitution::from_iter(fields).apply(body),
                finish,
            );
        },
    );
}

/// Evaluates a call by an instruction for each operation of arithmetic, or else for a new frame.
fn by_steps(function: &mut Function, call: &Term) -> Reg {
    if let Some(operation) = arithmetic_of(call) {
        let args = function.scoped(|function| {
            let left = number(function, &call.args()[0]);
            let right = number(function, &call.args()[1]);
            [left, right]
        });
        let to = function.new_register();
        function.emit(Op::Compute {
            operation,
            to,
            args,
            lazy: None,
        });
        function.step();
        return to;
    }
    // The register is written only on return, so the call may use it too.
    let to = function.next_register();
    let resume = function.label();
    function.emit(Op::Push { resume, to });
    function.scoped(|function| enter(function, call));
    function.emit(Op::Label(resume));
    function.new_register()
}

/// A register to evaluate in place. Without sharing, a variable's other copies must stay as they are.
pub fn subject(function: &mut Function, term: &Term) -> Reg {
    if term.is_call() {
        strict(function, term)
    } else if term.is_var() && !function.compiler.semantics.is_by_name {
        lazy(function, term)
    } else {
        lazy_copy(function, term)
    }
}

/// Evaluates an operand of arithmetic or of a primitive, and waits while it is a variable.
fn number(function: &mut Function, term: &Term) -> Reg {
    if term.is_ground_data() {
        return lazy(function, term);
    }
    let reg = if function.is_crowded() {
        lazy_copy(function, term)
    } else if arithmetic_of(term).is_some() {
        return strict(function, term);
    } else {
        subject(function, term)
    };
    function.emit(Op::Force { reg, rigid: true });
    reg
}

/// Returns a node of this symbol over these arguments.
pub fn construct(function: &mut Function, symbol: Symbol, args: &[Term]) {
    if args.is_empty() {
        let node = function.compiler.constant(symbol);
        let reg = function.constant(node);
        return function.emit(Op::Eval(reg));
    }
    let header = function.compiler.constructor(symbol);
    let args = arguments(function, args);
    if args.len() <= 2 {
        return function.emit(Op::Return { header, args });
    }
    let to = function.new_register();
    function.emit(Op::Make { to, header, args });
    function.emit(Op::Eval(to));
}

/// Evaluates the term for the frame on top.
pub fn tail(function: &mut Function, term: &Term) {
    let symbol = match term.symbol() {
        Some(symbol) if !term.is_ground_data() => symbol,
        _ => {
            let reg = lazy(function, term);
            return function.emit(Op::Eval(reg));
        }
    };
    if symbol.is_constructor() {
        construct(function, symbol, term.args());
    } else if arithmetic_of(term).is_some() || is_operator(function, term) {
        let reg = strict(function, term);
        function.emit(Op::Eval(reg));
    } else if is_binder(term) {
        binders(function, term, &tail);
    } else {
        enter(function, term);
    }
}

/// Evaluates a call that is not arithmetic for the frame on top.
fn enter(function: &mut Function, term: &Term) {
    let symbol = term.symbol().expect("it is a call");
    if symbol.builtin() == Some(Builtin::Control(Control::Seq)) {
        sequence(function, &term.args()[0], &term.args()[1]);
    } else if let Some(Builtin::Primitive(_)) = symbol.builtin() {
        let args = term
            .args()
            .iter()
            .map(|arg| number(function, arg))
            .collect();
        let thunk = function.compiler.thunk(symbol);
        function.emit(Op::Call { thunk, args });
    } else if let Some(selection) = Selection::of(function.compiler, symbol, term.args()) {
        select(function, &selection);
    } else {
        call(function, symbol, term.args());
    }
}

/// `seq`, whose second argument is a tail call.
fn sequence(function: &mut Function, first: &Term, second: &Term) {
    if first.is_var() || first.is_call() {
        let reg = function.scoped(|function| subject(function, first));
        function.emit(Op::Force { reg, rigid: false });
    }
    function.step();
    function.scoped(|function| tail(function, second));
}

fn call(function: &mut Function, operation: Symbol, args: &[Term]) {
    // Evaluating the argument that the callee inspects first changes nothing, not even the order of answers.
    let first = first_inspected(function.compiler, operation);
    let mut args = args.to_vec();
    if !function.is_crowded()
        && let Some(middle) = &mut function.compiler.middle
    {
        let order = middle.arguments(operation);
        let ahead = order
            .iter()
            .rposition(|&at| args[at].is_call())
            .map_or(0, |last| last + 1);
        for &at in &order[..ahead] {
            evaluate_ahead(function, &mut args[at]);
        }
    }
    for (at, arg) in args.iter_mut().enumerate() {
        let is_needed = first == Some(at)
            || function
                .compiler
                .strictness
                .is_sure_to_evaluate(operation, at);
        if arg.is_call() && is_needed && !function.is_crowded() {
            *arg = register(strict(function, arg));
        }
    }
    let thunk = function.compiler.thunk(operation);
    let args = arguments(function, &args);
    function.emit(Op::Call { thunk, args });
}

fn first_inspected(compiler: &mut Compiler, operation: Symbol) -> Option<usize> {
    let tree = compiler.tree(operation)?;
    match tree.node(tree.root()) {
        TreeNode::Branch { inductive, .. } => Some(inductive.0),
        _ => None,
    }
}

fn select(function: &mut Function, selection: &Selection) {
    // The subject's register is free again in the cases, so that a long conjunction needs few.
    let reg = function.scoped(|function| subject(function, selection.tested));
    let patterns: Vec<Pattern> = selection
        .cases
        .iter()
        .map(|(constant, _)| (*constant, &[][..]))
        .collect();
    let mismatch = Mismatch {
        otherwise: None,
        rigid: selection.rigid,
    };
    function.branch(reg, &patterns, mismatch, |function, index| {
        function.step();
        tail(function, &selection.cases[index].1);
    });
}
