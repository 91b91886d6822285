//! The code of the built-ins that have no definitional tree.

use super::expression::tail;
use super::function::{Function, register};
use super::op::Op;
use crate::machine::code::{Comparison, Reg, Routine, Runtime, Scope};
use crate::settings::{Equality, Select};
use crate::term::{Builtin, Control, Symbol, Term};

const LEFT: Reg = Reg(0);
const RIGHT: Reg = Reg(1);

fn force(reg: Reg) -> Op {
    Op::Force { reg, rigid: false }
}

fn wait_for(reg: Reg) -> Op {
    Op::Force { reg, rigid: true }
}

pub fn compile(function: &mut Function, builtin: Symbol, runtime: &Runtime) {
    let semantics = function.compiler.semantics;
    match builtin.builtin() {
        Some(Builtin::Equal) if semantics.calculus.solves_equations() => {
            let [first, second] = match semantics.select {
                Select::Leftmost => [LEFT, RIGHT],
                Select::Rightmost => [RIGHT, LEFT],
            };
            function.emit(force(first));
            if semantics.equality == Equality::Strict {
                function.emit(Op::Routine(Routine::Guess(first)));
            }
            function.emit(force(second));
            function.emit(Op::Routine(Routine::Unify));
        }
        Some(Builtin::Equal | Builtin::Same) => {
            function.emit(force(LEFT));
            function.emit(force(RIGHT));
            function.emit(Op::Routine(Routine::Same));
        }
        Some(Builtin::Both) => function.emit(Op::Routine(Routine::Both)),
        Some(Builtin::EnsureNotFree) => {
            function.emit(wait_for(LEFT));
            result(function, LEFT);
        }
        Some(Builtin::Control(control)) => compile_control(function, control, runtime),
        Some(builtin @ Builtin::Primitive(primitive)) => {
            let on_literals = Routine::OnLiterals(primitive);
            for reg in on_literals.operands() {
                function.emit(wait_for(reg));
            }
            function.emit(Op::Routine(on_literals));
            on_terms(function, builtin, runtime);
        }
        _ => in_line(function, builtin),
    }
}

fn compile_control(function: &mut Function, control: Control, runtime: &Runtime) {
    let builtin = Builtin::Control(control);
    match control {
        Control::Seq => in_line(function, builtin.symbol()),
        Control::DeepSeq => {
            normalize(function, LEFT, runtime.normal_form);
            result(function, RIGHT);
        }
        Control::GroundSeq => {
            normalize(function, LEFT, runtime.ground_form);
            result(function, RIGHT);
        }
        Control::Match => {
            function.emit(force(LEFT));
            function.emit(Op::Routine(Routine::BindPattern));
            function.emit(force(RIGHT));
            function.emit(Op::Routine(Routine::Match));
        }
        Control::Tie => {
            function.emit(Op::Routine(Routine::Tie));
            function.emit(Op::Eval(Reg(2)));
        }
        Control::Recall => {
            function.emit(wait_for(LEFT));
            function.emit(Op::Field {
                to: LEFT,
                from: LEFT,
                offset: 1,
            });
            function.emit(Op::Eval(LEFT));
        }
        Control::SetValues => search(function, Scope::Function),
        Control::AllValues => search(function, Scope::Everything),
        Control::Outside => function.emit(Op::Routine(Routine::Outside)),
        Control::Perform | Control::Raise => on_terms(function, builtin, runtime),
    }
}

/// Arithmetic and `seq` are written out wherever they are evaluated.
fn in_line(function: &mut Function, builtin: Symbol) {
    tail(function, &Term::app(builtin, [LEFT, RIGHT].map(register)));
}

fn result(function: &mut Function, reg: Reg) {
    function.step();
    function.emit(Op::Eval(reg));
}

fn normalize(function: &mut Function, reg: Reg, form: Comparison) {
    let resume = function.label();
    function.emit(Op::Push {
        resume,
        to: Reg::SCRATCH,
    });
    function.emit(Op::Call {
        thunk: form.thunk,
        args: vec![reg, reg],
    });
    function.emit(Op::Label(resume));
}

fn on_terms(function: &mut Function, builtin: Builtin, runtime: &Runtime) {
    let routine = Routine::OnTerms(builtin);
    for reg in routine.operands() {
        normalize(function, reg, runtime.ground_form);
    }
    function.emit(Op::Routine(routine));
}

fn search(function: &mut Function, scope: Scope) {
    function.emit(wait_for(RIGHT));
    function.emit(Op::Routine(Routine::Search(scope)));
}
