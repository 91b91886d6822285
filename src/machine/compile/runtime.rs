//! The code and the tables that the routines rely on, whatever the program.

use super::compiler::Compiler;
use super::function::{Function, Mismatch, Pattern};
use super::op::Op;
use crate::machine::cell::{Header, Tag};
use crate::machine::code::{Comparison, Instruction, Reg, Routine, Runtime, Site, SiteId};
use crate::program::SymbolSet;
use crate::settings::{Equality, Numerals};
use crate::term::{Builtin, Symbol, Term, Var};

pub fn compile(compiler: &mut Compiler, goal: &Term) -> Runtime {
    let frozen = compiler.shape(Tag::Thunk, 2, None);
    let thaw = Function::compile(compiler, 2, |function| {
        function.emit(Op::Routine(Routine::Thaw))
    });
    compiler.code.shapes[frozen.index()].entry = thaw;
    let proceed = Function::compile(compiler, 1, |function| {
        function.step();
        function.emit(Op::Eval(Reg(0)));
    });
    let constructors = constructors_to_guess(compiler, goal);
    Runtime {
        falsity: compiler.constant(Symbol::boolean(false)),
        truth: compiler.constant(Symbol::boolean(true)),
        failed: compiler.thunk(Builtin::Failed.symbol()),
        frozen,
        both: compiler.thunk(Builtin::Both.symbol()),
        proceed,
        evaluate: Function::compile(compiler, 0, |function| {
            function.emit(Op::Eval(Reg::SCRATCH))
        }),
        unify: comparison(compiler, Builtin::Equal),
        same: comparison(compiler, Builtin::Same),
        unknown: compiler.variable(Var::named("X")),
        constructors: guessing_site(compiler, constructors),
    }
}

/// Only strict equality guesses among all the constructors.
fn constructors_to_guess(compiler: &Compiler, goal: &Term) -> SymbolSet {
    if compiler.semantics.equality != Equality::Strict {
        return SymbolSet::default();
    }
    let mut constructors = compiler.program.constructors().clone();
    constructors.extend(goal.symbols().filter(|symbol| symbol.is_constructor()));
    constructors.extend([true, false].map(Symbol::boolean));
    constructors
}

fn comparison(compiler: &mut Compiler, builtin: Builtin) -> Comparison {
    let compare = Op::Call {
        thunk: compiler.thunk(builtin.symbol()),
        args: vec![Reg(0), Reg(1)],
    };
    let again = Function::compile(compiler, 2, |function| {
        function.step();
        function.emit(compare.clone());
    });
    Comparison {
        again,
        rest: frame_for_next_pair(compiler, &compare),
    }
}

/// A frame with two nodes, which are compared if it is given `true`.
fn frame_for_next_pair(compiler: &mut Compiler, compare: &Op) -> Header {
    // The first instruction is never run: it is there for the frame that it would push.
    let entry = Function::compile(compiler, 2, |function| {
        let resume = function.label();
        let to = function.new_register();
        function.emit(Op::Push { resume, to });
        function.emit(Op::Fail);
        function.emit(Op::Label(resume));
        let truths: [Pattern; 2] = [(Symbol::boolean(true), &[]), (Symbol::boolean(false), &[])];
        let cases = [compare.clone(), Op::Eval(to)];
        function.branch(
            to,
            &truths,
            Mismatch::FAILS_OR_NARROWS,
            |function, index| function.emit(cases[index].clone()),
        );
    });
    match compiler.code.instruction(entry) {
        Instruction::Push { frame, .. } => *frame,
        _ => unreachable!("that was written first"),
    }
}

fn guessing_site(
    compiler: &mut Compiler,
    constructors: impl IntoIterator<Item = Symbol>,
) -> SiteId {
    let mut site = Site::default();
    for constructor in constructors {
        site.guesses.push(compiler.guess(constructor, &[]));
    }
    compiler.code.add_site(site)
}

/// Gives each family one site, for Boolean equality, which comes with the integers.
pub fn add_families(compiler: &mut Compiler) {
    if compiler.settings.numerals != Numerals::Integer {
        return;
    }
    let known: Vec<Symbol> = compiler.code.symbols.iter().flatten().copied().collect();
    for constructor in known {
        let header = compiler.constructor(constructor);
        if compiler.code.families.contains_key(&header) {
            continue;
        }
        let Some(family) = compiler.program.family(constructor) else {
            continue;
        };
        let site = guessing_site(compiler, family.iter().copied());
        for &member in family.iter() {
            let header = compiler.constructor(member);
            compiler.code.families.insert(header, site);
        }
    }
}
