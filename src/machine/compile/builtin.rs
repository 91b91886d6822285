//! The code of the built-ins that have no definitional tree, and what the routines jump to.

use super::Compiler;
use super::assemble::Op;
use super::function::{Function, register};
use crate::machine::cell::{Header, Tag};
use crate::machine::code::{Comparison, Instruction, Pc, Reg, Routine, Runtime, Site};
use crate::program::SymbolSet;
use crate::settings::{Equality, Numerals, Select};
use crate::term::{Builtin, Symbol, Term, Var};

impl Function<'_, '_> {
    pub fn builtin(&mut self, operation: Symbol) {
        let force = |reg: u16| Op::Force {
            reg: Reg(reg),
            rigid: false,
        };
        match operation.builtin() {
            Some(Builtin::Equal) if !self.compiler.semantics.has_one_value => {
                let first = u16::from(self.compiler.settings.select == Select::Rightmost);
                let guess = (self.compiler.settings.equality == Equality::Strict)
                    .then_some(Op::Routine(Routine::Guess(Reg(first))));
                self.ops.extend(
                    [force(first)]
                        .into_iter()
                        .chain(guess)
                        .chain([force(1 - first), Op::Routine(Routine::Unify)]),
                );
            }
            Some(Builtin::Equal | Builtin::Same) => {
                self.ops
                    .extend([force(0), force(1), Op::Routine(Routine::Same)])
            }
            Some(Builtin::Both) => self.ops.push(Op::Routine(Routine::Both)),
            Some(Builtin::EnsureNotFree) => {
                self.ops.push(Op::Force {
                    reg: Reg(0),
                    rigid: true,
                });
                self.step();
                self.ops.push(Op::Eval(Reg(0)));
            }
            _ => self.tail(&Term::app(operation, [0, 1].map(|reg| register(Reg(reg))))),
        }
    }
}

impl Compiler<'_> {
    fn comparison(&mut self, builtin: Builtin) -> Comparison {
        let compare = Op::Call {
            thunk: self.thunk(builtin.symbol()),
            args: vec![Reg(0), Reg(1)],
        };
        let again = self.function(2, |function| {
            function.step();
            function.ops.push(compare.clone());
        });
        // The first instruction is never run: it is there for the frame that it would push.
        let pushing = self.function(2, |function| {
            let (resume, to) = (function.label(), function.registers(1));
            function
                .ops
                .extend([Op::Push { resume, to }, Op::Fail, Op::Label(resume)]);
            function.branch(
                to,
                &[true, false].map(|truth| (Symbol::boolean(truth), &[][..])),
                None,
                false,
                |function, index, _| {
                    function.ops.push(if index == 0 {
                        compare.clone()
                    } else {
                        Op::Eval(to)
                    });
                },
            );
        });
        let rest =
            if let Instruction::Push { frame, .. } = self.code.instructions[pushing.0 as usize] {
                frame
            } else {
                Header::ABSENT
            };
        Comparison { again, rest }
    }

    fn guessing_site(&mut self, constructors: impl IntoIterator<Item = Symbol>) -> u32 {
        let guesses = constructors
            .into_iter()
            .map(|constructor| self.guess(constructor, &[]))
            .collect();
        self.code.sites.push(Site {
            guesses,
            ..Site::default()
        });
        self.code.sites.len() as u32 - 1
    }

    pub(super) fn runtime(&mut self, goal: &Term) -> Runtime {
        let frozen = self.shape(Tag::Thunk, 4, None);
        self.code.shapes[frozen.number() as usize].entry =
            self.function(2, |function| function.ops.push(Op::Routine(Routine::Thaw)));
        let proceed: Pc = self.function(1, |function| {
            function.step();
            function.ops.push(Op::Eval(Reg(0)));
        });
        let mut constructors = SymbolSet::default();
        if self.settings.equality == Equality::Strict {
            constructors.extend(
                self.program
                    .constructors()
                    .iter()
                    .copied()
                    .chain(goal.symbols().filter(|symbol| symbol.is_constructor())),
            );
            constructors.extend([true, false].map(Symbol::boolean));
        }
        Runtime {
            truth: [false, true].map(|truth| self.constant(Symbol::boolean(truth))),
            failed: self.thunk(Builtin::Failed.symbol()),
            frozen,
            both: self.thunk(Builtin::Both.symbol()),
            proceed,
            evaluate: self.function(0, |function| function.ops.push(Op::Eval(Reg::SCRATCH))),
            unify: self.comparison(Builtin::Equal),
            same: self.comparison(Builtin::Same),
            unknown: self.variable(Var::named("X")),
            constructors: self.guessing_site(constructors),
        }
    }

    /// For Boolean equality. Each family gets one site.
    pub(super) fn add_families(&mut self) {
        let known: Vec<Symbol> = self
            .code
            .symbols
            .iter()
            .flatten()
            .copied()
            .filter(|_| self.settings.numerals == Numerals::Integer)
            .collect();
        for constructor in known {
            let header = self.constructor(constructor);
            if let Some(family) = self
                .program
                .family(constructor)
                .filter(|_| !self.code.families.contains_key(&header))
            {
                let site = self.guessing_site(family.iter().copied());
                for &member in family.iter() {
                    let header = self.constructor(member);
                    self.code.families.insert(header, site);
                }
            }
        }
    }
}
