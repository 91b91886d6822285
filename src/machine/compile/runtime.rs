//! The code and the tables that the routines rely on, whatever the program.

use super::compiler::Compiler;
use super::function::{Function, Mismatch, Pattern};
use super::op::Op;
use crate::machine::cell::{Header, Ref, Tag, word};
use crate::machine::code::{
    Code, Comparison, Instruction, Reg, Routine, Runtime, Site, SiteId, Variables,
};
use crate::program::SymbolSet;
use crate::settings::{Equality, Numerals};
use crate::term::{Builtin, Control, Symbol, Term, Var};

/// The constructors of results and replies that a program may never mention. There are only a few kinds of those.
const MOST_UNMENTIONED: usize = 64;

pub fn compile(compiler: &mut Compiler, goal: &Term) -> Runtime {
    let frozen = own_thunk(compiler, 2, |function| {
        function.emit(Op::Routine(Routine::Thaw))
    });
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
        unify: equality(compiler, Builtin::Equal),
        same: equality(compiler, Builtin::Same),
        matching: equality(compiler, Builtin::Control(Control::Match)),
        normal_form: normalizing(compiler, Variables::Stay),
        ground_form: normalizing(compiler, Variables::AreAwaited),
        delayed: own_thunk(compiler, 1, |function| function.emit(Op::Eval(Reg(0)))),
        then: frame(compiler, 1, |function, _| function.emit(Op::Eval(Reg(0)))),
        knot: compiler.pack(1),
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

/// The thunk of a function that no symbol stands for.
fn own_thunk(compiler: &mut Compiler, arity: usize, write: impl FnOnce(&mut Function)) -> Header {
    let thunk = compiler.code.add_shape(Tag::Thunk, arity, None);
    compiler.code.shapes[thunk.index()].entry = Function::compile(compiler, arity, write);
    thunk
}

/// A frame that saves the first registers. `write` is told where the value is that comes back to it.
fn frame(compiler: &mut Compiler, saved: usize, write: impl FnOnce(&mut Function, Reg)) -> Header {
    // The first instruction is never run: it is there for the frame that it would push.
    let entry = Function::compile(compiler, saved, |function| {
        let resume = function.label();
        let to = function.new_register();
        function.emit(Op::Push { resume, to });
        function.emit(Op::Fail);
        function.emit(Op::Label(resume));
        write(function, to);
    });
    match compiler.code.instruction(entry) {
        Instruction::Push { frame, .. } => *frame,
        _ => unreachable!("that was written first"),
    }
}

fn equality(compiler: &mut Compiler, builtin: Builtin) -> Comparison {
    let thunk = compiler.thunk(builtin.symbol());
    comparison(compiler, thunk)
}

fn normalizing(compiler: &mut Compiler, variables: Variables) -> Comparison {
    let thunk = own_thunk(compiler, 2, |function| {
        function.emit(Op::Force {
            reg: Reg(0),
            rigid: variables == Variables::AreAwaited,
        });
        function.emit(Op::Routine(Routine::Normalize(variables)));
    });
    comparison(compiler, thunk)
}

fn comparison(compiler: &mut Compiler, thunk: Header) -> Comparison {
    let compare = Op::Call {
        thunk,
        args: vec![Reg(0), Reg(1)],
    };
    let again = Function::compile(compiler, 2, |function| {
        function.step();
        function.emit(compare.clone());
    });
    let rest = frame(compiler, 2, |function, so_far| {
        let truths: [Pattern; 2] = [(Symbol::boolean(true), &[]), (Symbol::boolean(false), &[])];
        let cases = [compare, Op::Eval(so_far)];
        function.branch(
            so_far,
            &truths,
            Mismatch::FAILS_OR_NARROWS,
            |function, index| function.emit(cases[index].clone()),
        );
    });
    Comparison { thunk, again, rest }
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

/// The collector cannot move a node of one cell, so each of those must be among the constants.
pub fn add_vacant_constants(code: &mut Code) {
    let start = code.constants.len();
    let end = start + code.constructors.len() + MOST_UNMENTIONED;
    code.constants.resize(end, Ref::NONE);
    code.vacant = word(start)..word(end);
}
