//! From definitional trees to code. Only what the goal can reach is compiled.

mod assemble;
mod builtin;
mod common;
mod compiler;
mod condition;
mod descent;
mod expression;
mod formulas;
mod function;
mod goal;
mod liveness;
mod op;
mod operation;
mod places;
mod runtime;
mod selection;
mod strictness;

pub use goal::{GoalPlan, Operand};

use super::code::{Code, Runtime};
use super::semantics::Semantics;
use crate::limits::poll;
use crate::program::{Choosers, Program};
use crate::settings::Settings;
use crate::term::Term;
use compiler::{Compiler, Pending};
use function::Function;

/// The program needs more registers, instructions or cells than there are.
pub struct TooLarge;

pub fn compile(
    program: &Program,
    goal: &Term,
    settings: &Settings,
    semantics: Semantics,
    choosers: &Choosers,
) -> Result<(Code, Runtime, GoalPlan), TooLarge> {
    let mut compiler = Compiler::new(program, settings, semantics, choosers);
    let plan = goal::plan(&mut compiler, goal);
    let runtime = runtime::compile(&mut compiler, goal);
    while let Some((thunk, pending)) = compiler.pending.pop() {
        poll();
        let arity = compiler.code.arity(thunk);
        let entry = Function::compile(&mut compiler, arity, |function| match pending {
            Pending::Operation(operation) => operation::compile(function, operation, &runtime),
            Pending::Closure(term) => expression::tail(function, &term),
        });
        if compiler.is_out_of_registers {
            return Err(TooLarge);
        }
        compiler.code.shapes[thunk.index()].entry = entry;
    }
    runtime::add_families(&mut compiler);
    runtime::add_vacant_constants(&mut compiler.code);
    let mut code = compiler.code;
    if !code.is_addressable() {
        return Err(TooLarge);
    }
    assemble::link(&mut code);
    Ok((code, runtime, plan))
}
