//! The code of one function while it is written: its registers, its labels and its branches.
//!
//! The terms that are compiled into it are over registers and places, each of which is written as a variable.

use super::assemble::assemble;
use super::compiler::Compiler;
use super::op::{Case, LOADED_BY_BRANCH, Label, Op};
use super::places::{PACK_SIZE, Place, PlaceId, Places};
use crate::limits::deeper;
use crate::machine::cell::{Ref, word};
use crate::machine::code::{Pc, Reg};
use crate::machine::middle::Demands;
use crate::term::{Name, Symbol, Term, Var};

/// With more registers in use, nothing is evaluated early: each frame would have to save them all.
const CROWDED: u16 = 256;

fn register_name() -> Name {
    symbol_table::static_symbol!("Register")
}

pub fn register(reg: Reg) -> Term {
    Term::var(Var {
        name: register_name(),
        number: reg.0.into(),
    })
}

pub fn place(id: PlaceId) -> Term {
    Term::var(Var {
        name: symbol_table::static_symbol!("Place"),
        number: id.0,
    })
}

/// A constructor, and what the rules call its arguments.
pub type Pattern<'p> = (Symbol, &'p [Var]);

/// What a branch does when it finds none of its constructors.
#[derive(Clone, Copy)]
pub struct Mismatch {
    /// Where another constructor leads. With no label, it fails.
    pub otherwise: Option<Label>,
    /// Whether a variable is waited for, rather than narrowed.
    pub rigid: bool,
}

impl Mismatch {
    pub const FAILS_OR_NARROWS: Self = Self {
        otherwise: None,
        rigid: false,
    };
}

pub struct Function<'c, 'a> {
    pub compiler: &'c mut Compiler<'a>,
    pub places: Places,
    ops: Vec<Op>,
    /// The first register that is not in use.
    free: Reg,
    labels: u32,
    /// The registers that are known to hold a head normal form.
    evaluated: Vec<Reg>,
}

impl<'c, 'a> Function<'c, 'a> {
    /// Appends what `write` writes to the code, and gives its entry. The arguments are in the first registers.
    pub fn compile(
        compiler: &'c mut Compiler<'a>,
        arity: usize,
        write: impl FnOnce(&mut Self),
    ) -> Pc {
        let mut function = Self {
            compiler,
            places: Places::default(),
            ops: Vec::new(),
            free: Reg(0),
            labels: 0,
            evaluated: Vec::new(),
        };
        function.registers(arity);
        if !function.compiler.is_out_of_registers {
            write(&mut function);
        }
        if function.compiler.is_out_of_registers {
            return Pc::NONE;
        }
        assemble(&mut function.compiler.code, &function.ops)
    }

    pub fn emit(&mut self, op: Op) {
        self.ops.push(op);
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    pub fn next_register(&self) -> Reg {
        self.free
    }

    pub fn new_register(&mut self) -> Reg {
        self.registers(1)
    }

    /// The first of so many new registers.
    pub fn registers(&mut self, count: usize) -> Reg {
        let first = self.free;
        match u16::try_from(first.index() + count).map(Reg) {
            Ok(free) if free.index() + LOADED_BY_BRANCH < Reg::SCRATCH.index() => self.free = free,
            _ => self.compiler.is_out_of_registers = true,
        }
        first
    }

    pub fn is_crowded(&self) -> bool {
        self.free.0 > CROWDED
    }

    /// Runs `write`, whose registers and places are free again afterwards.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let free = self.free;
        let mark = self.places.mark();
        let evaluated = self.evaluated.len();
        let result = deeper(|| write(self));
        self.evaluated.truncate(evaluated);
        self.places.go_back(mark);
        self.free = free;
        result
    }

    /// This holds until the end of the scope.
    pub fn note_evaluated(&mut self, reg: Reg) {
        self.evaluated.push(reg);
    }

    /// Evaluates a variable in its register.
    pub fn force(&mut self, var: Var) -> Reg {
        let reg = self.load(var);
        if !self.evaluated.contains(&reg) {
            self.emit(Op::Force { reg, rigid: false });
            self.note_evaluated(reg);
        }
        reg
    }

    /// The variables that the term evaluates first, as far as that is known and may be used.
    pub fn demanded_by(&mut self, term: &Term) -> Vec<Var> {
        let middle = self.compiler.middle.as_mut();
        middle.map_or_else(Vec::new, |middle| middle.variables(term))
    }

    /// Evaluates those here, so that the code after the term has their values too.
    pub fn force_demanded(&mut self, term: &Term) {
        for var in self.demanded_by(term) {
            self.force(var);
        }
    }

    /// A step is complete here.
    pub fn step(&mut self) {
        if self.compiler.semantics.is_concurrent {
            self.emit(Op::Step);
        }
    }

    pub fn constant(&mut self, node: Ref) -> Reg {
        if let Some(pooled) = self.compiler.pooled(node) {
            return pooled;
        }
        let to = self.new_register();
        self.emit(Op::Constant { to, node });
        to
    }

    /// The register of a variable that `register` or `place` has made.
    pub fn load(&mut self, var: Var) -> Reg {
        if var.name == register_name() {
            Reg(u16::try_from(var.number).expect("it was made from a register"))
        } else {
            self.load_place(PlaceId(var.number))
        }
    }

    fn load_place(&mut self, id: PlaceId) -> Reg {
        match self.places.get(id) {
            Place::Register(reg) => reg,
            Place::Field { node, offset } => {
                let from = self.scoped(|function| function.load_place(node));
                let to = self.new_register();
                self.emit(Op::Field { to, from, offset });
                to
            }
        }
    }

    /// A place with the same node that is a register, so that it can be evaluated there.
    pub fn loosen(&mut self, id: PlaceId) -> (PlaceId, Reg) {
        let reg = self.load_place(id);
        match self.places.get(id) {
            Place::Register(_) => (id, reg),
            Place::Field { .. } => (self.places.add_register(reg), reg),
        }
    }

    /// Makes places of the last registers in use. Any register that is not pinned may then hold something else.
    pub fn hold(&mut self, first: Reg, count: usize) -> Vec<PlaceId> {
        let mut held = Vec::new();
        for reg in first.and_next(count) {
            held.push(self.places.add_register(reg));
        }
        while let Some(args) = self.places.pack() {
            let to = args[0];
            let header = self.compiler.pack(args.len());
            self.emit(Op::Make { to, header, args });
            self.free = Reg(to.0 + 1);
        }
        held
    }

    /// The places of the arguments of the constructor that a branch has just found in `node`.
    pub fn arguments_of(&mut self, node: PlaceId, arity: usize) -> Vec<PlaceId> {
        if arity >= PACK_SIZE {
            let fields = (0..arity)
                .map(|index| self.places.add_field(node, index))
                .collect();
            // The node's own register may be the one that completes a pack.
            self.hold(self.free, 0);
            return fields;
        }
        let from = self.load_place(node);
        let base = self.registers(arity);
        if arity > LOADED_BY_BRANCH {
            self.emit(Op::Fields {
                from,
                base,
                len: word(arity),
            });
        }
        self.hold(base, arity)
    }

    /// Inspects a register, and writes the case of each pattern, which is told its index.
    pub fn branch(
        &mut self,
        reg: Reg,
        patterns: &[Pattern],
        mismatch: Mismatch,
        mut write: impl FnMut(&mut Self, usize),
    ) {
        let mut cases = Vec::new();
        for &(constructor, names) in patterns {
            cases.push(Case {
                key: self.compiler.key(constructor),
                guess: self.compiler.guess(constructor, names),
                label: self.label(),
            });
        }
        let labels: Vec<Label> = cases.iter().map(|case| case.label).collect();
        self.emit(Op::Branch {
            reg,
            base: self.free,
            cases,
            otherwise: mismatch.otherwise,
            rigid: mismatch.rigid,
        });
        for (index, label) in labels.into_iter().enumerate() {
            self.emit(Op::Label(label));
            self.scoped(|function| write(function, index));
        }
    }
}
