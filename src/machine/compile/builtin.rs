//! The code of the built-ins that have no definitional tree.

use super::expression::tail;
use super::function::{Function, register};
use super::op::Op;
use crate::machine::code::{Reg, Routine};
use crate::settings::{Equality, Select};
use crate::term::{Builtin, Symbol, Term};

const LEFT: Reg = Reg(0);
const RIGHT: Reg = Reg(1);

pub fn compile(function: &mut Function, builtin: Symbol) {
    let semantics = function.compiler.semantics;
    let force = |reg| Op::Force { reg, rigid: false };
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
            function.emit(Op::Force {
                reg: LEFT,
                rigid: true,
            });
            function.step();
            function.emit(Op::Eval(LEFT));
        }
        // What is left is arithmetic, which is written out wherever it is evaluated.
        _ => tail(function, &Term::app(builtin, [LEFT, RIGHT].map(register))),
    }
}
