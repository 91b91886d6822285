//! From definitional trees to code. Only what the goal can reach is compiled.

mod assemble;
mod builtin;
mod common;
mod descent;
mod expression;
mod function;
mod goal;
mod strictness;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use goal::{GoalPlan, Operand};

use super::Semantics;
use super::cell::{Header, Ref, Tag, integer_cells};
use super::code::{Code, Guess, Instruction, Key, Native, Pc, Reg, Runtime, Shape};
use crate::limits::{deeper, poll};
use crate::program::{BuiltinRules, Choosers, DefinitionalTree, Mode, Modes, Program, Rule};
use crate::settings::{Numerals, Settings};
use crate::term::{Builtin, Symbol, Term, TermId, Var};
use function::Function;

/// The program needs more registers or instructions than there are.
pub struct TooLarge;

/// What is still to be compiled.
enum Pending {
    Operation(Symbol),
    /// A term in a lazy position, over registers.
    Closure(Term),
}

pub struct Compiler<'a> {
    program: &'a Program,
    settings: &'a Settings,
    semantics: Semantics,
    choosers: &'a Choosers,
    modes: Option<Modes>,
    builtins: BuiltinRules,
    /// For a confluent program, the arguments that each operation is sure to evaluate.
    strict: FxHashMap<Symbol, Vec<bool>>,
    code: Code,
    trees: FxHashMap<Symbol, Rc<DefinitionalTree>>,
    constructors: FxHashMap<Symbol, Header>,
    functions: FxHashMap<Symbol, Header>,
    closures: FxHashMap<Term, Header>,
    names: FxHashMap<Var, Header>,
    constants: FxHashMap<Symbol, Ref>,
    /// Large constant terms, which may be shared. The term is held so that its id stays its own.
    data: FxHashMap<TermId, (Term, Ref)>,
    pool: FxHashMap<Ref, Reg>,
    pending: Vec<(Header, Pending)>,
    is_too_large: bool,
}

pub fn compile(
    program: &Program,
    goal: &Term,
    settings: &Settings,
    semantics: Semantics,
    choosers: &Choosers,
) -> Result<(Code, Runtime, GoalPlan), TooLarge> {
    let mut code = Code {
        shapes: vec![Shape {
            size: 2,
            entry: Pc(0),
        }],
        symbols: vec![None],
        ..Code::default()
    };
    (code.instructions, code.frame_sizes) = Native::ALL
        .into_iter()
        .map(|(native, size)| (Instruction::Native(native), size))
        .unzip();
    let (trees, constructors, functions, closures, names, constants, data, pool, pending) =
        Default::default();
    let mut compiler = Compiler {
        program,
        settings,
        semantics,
        choosers,
        modes: semantics.residuates.then(|| Modes::of(program)),
        builtins: BuiltinRules::default(),
        strict: if semantics.has_one_value {
            strictness::strict_arguments(program)
        } else {
            FxHashMap::default()
        },
        code,
        trees,
        constructors,
        functions,
        closures,
        names,
        constants,
        data,
        pool,
        pending,
        is_too_large: false,
    };
    // Numbered in their order, the constructors of one type make a dense table.
    program
        .constructors()
        .iter()
        .for_each(|&constructor| _ = compiler.constructor(constructor));
    let plan = compiler.plan(goal);
    let runtime = compiler.runtime(goal);
    while let Some((header, pending)) = compiler.pending.pop() {
        poll();
        let arity = compiler.code.size(header) - 2;
        compiler.code.shapes[header.number() as usize].entry =
            compiler.function(arity, |function| match pending {
                Pending::Operation(operation) => function.operation(operation),
                Pending::Closure(term) => function.tail(&term),
            });
    }
    compiler.add_families();
    assemble::link(&mut compiler.code);
    let Code {
        instructions,
        shapes,
        constants,
        ..
    } = &compiler.code;
    let is_too_large = compiler.is_too_large
        || instructions.len().max(shapes.len()) >= Header::MOST_NUMBERS
        || constants.len() >= 1 << 30;
    if is_too_large {
        Err(TooLarge)
    } else {
        Ok((compiler.code, runtime, plan))
    }
}

impl<'a> Compiler<'a> {
    fn function(&mut self, arity: usize, write: impl FnOnce(&mut Function<'_, 'a>)) -> Pc {
        let mut function = Function::new(self, arity);
        write(&mut function);
        let ops = function.ops;
        if self.is_too_large {
            Pc(0)
        } else {
            assemble::assemble(&mut self.code, &ops)
        }
    }

    fn shape(&mut self, tag: Tag, size: usize, symbol: Option<Symbol>) -> Header {
        self.code.shapes.push(Shape {
            size: size as u32,
            entry: Pc(0),
        });
        self.code.symbols.push(symbol);
        self.code.most_cells = self.code.most_cells.max(size);
        Header::new(tag, self.code.shapes.len() as u32 - 1)
    }

    /// An operation has one too, for a call that no rule rewrites.
    fn constructor(&mut self, symbol: Symbol) -> Header {
        if let Some(&known) = self.constructors.get(&symbol) {
            return known;
        }
        let header = self.shape(Tag::Constructor, symbol.arity() + 1, Some(symbol));
        *self.constructors.entry(symbol).or_insert(header)
    }

    fn thunk(&mut self, operation: Symbol) -> Header {
        if let Some(&known) = self.functions.get(&operation) {
            return known;
        }
        let header = self.shape(Tag::Thunk, operation.arity() + 2, None);
        self.pending.push((header, Pending::Operation(operation)));
        *self.functions.entry(operation).or_insert(header)
    }

    /// `term` is over the registers below `arity`.
    fn closure(&mut self, term: Term, arity: usize) -> Header {
        if let Some(&known) = self.closures.get(&term) {
            return known;
        }
        let header = self.shape(Tag::Thunk, arity + 2, None);
        self.pending.push((header, Pending::Closure(term.clone())));
        *self.closures.entry(term).or_insert(header)
    }

    /// The header of a new variable that is named after `model`.
    fn variable(&mut self, model: Var) -> Header {
        let (name, names) = (
            Var {
                name: model.stem(),
                number: 1,
            },
            &mut self.code.names,
        );
        *self.names.entry(name).or_insert_with(|| {
            names.push(name);
            Header::new(Tag::Variable, names.len() as u32 - 1)
        })
    }

    fn key(&mut self, constructor: Symbol) -> Key {
        match constructor
            .as_integer()
            .filter(|_| self.settings.numerals == Numerals::Integer)
        {
            Some(value) => Key::Integer(value),
            None => Key::Constructor(self.constructor(constructor)),
        }
    }

    fn add_constant(&mut self, cells: impl IntoIterator<Item = Ref>) -> Ref {
        let node = Ref(self.code.constants.len() as u32);
        self.code.constants.extend(cells);
        node
    }

    fn constant(&mut self, symbol: Symbol) -> Ref {
        if let Some(&known) = self.constants.get(&symbol) {
            return known;
        }
        let node = match self.key(symbol) {
            Key::Integer(value) => self.add_constant(integer_cells(value)),
            Key::Constructor(header) => self.add_constant([header.cell()]),
        };
        *self.constants.entry(symbol).or_insert(node)
    }

    /// A ground constructor term, built once and for all.
    fn data(&mut self, term: &Term) -> Ref {
        let run: Vec<&Term> = std::iter::successors(Some(term), |term| {
            term.args().first().filter(|_| term.args().len() == 1)
        })
        .collect();
        let (base, symbol) = (run[run.len() - 1], |term: &Term| {
            term.symbol().expect("the term is ground")
        });
        let below = match self.data.get(&base.id()) {
            _ if base.args().is_empty() => self.constant(symbol(base)),
            Some(&(_, known)) => known,
            None => {
                let args: Vec<Ref> = base
                    .args()
                    .iter()
                    .map(|arg| deeper(|| self.data(arg)))
                    .collect();
                let header = self.constructor(symbol(base));
                let node = self.add_constant(std::iter::once(header.cell()).chain(args));
                self.data.entry(base.id()).or_insert((base.clone(), node)).1
            }
        };
        run.iter().rev().skip(1).fold(below, |below, above| {
            poll();
            let header = self.constructor(symbol(above));
            self.add_constant([header.cell(), below])
        })
    }

    fn guess(&mut self, constructor: Symbol, names: &[Var]) -> Guess {
        if constructor.arity() == 0 {
            return Guess::Constant(self.constant(constructor));
        }
        let name = |at: usize| names.get(at).copied().unwrap_or_else(|| Var::named("X"));
        Guess::Pattern(
            self.constructor(constructor),
            (0..constructor.arity())
                .map(|at| self.variable(name(at)))
                .collect(),
        )
    }

    /// `None` for a built-in that has code of its own.
    fn tree(&mut self, operation: Symbol) -> Option<Rc<DefinitionalTree>> {
        let rules: &[Rc<Rule>] = match operation.builtin() {
            None | Some(Builtin::Failed) => self.program.rules_of(operation),
            Some(Builtin::And) => &self.builtins.and,
            Some(Builtin::Guard) => std::slice::from_ref(&self.builtins.guard),
            Some(Builtin::Both) if !self.semantics.residuates => &self.builtins.both[..1],
            Some(Builtin::Differ) => std::slice::from_ref(&self.builtins.differ),
            Some(_) => return None,
        };
        let build = || {
            Rc::new(DefinitionalTree::new(
                rules,
                self.settings.select,
                self.settings.first_inductive(operation.name().as_str()),
            ))
        };
        Some(self.trees.entry(operation).or_insert_with(build).clone())
    }

    fn is_rigid(&self, operation: Symbol) -> bool {
        self.modes
            .as_ref()
            .is_some_and(|modes| modes.get(operation) == Mode::Rigid)
    }
}
