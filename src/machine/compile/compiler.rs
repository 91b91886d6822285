//! What all functions of a program share: the headers of its symbols, its constant data and its trees.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::strictness::Strictness;
use crate::limits::{deeper, poll};
use crate::machine::cell::{Header, Ref, Tag, literal_cells, word};
use crate::machine::code::{Code, Guess, Key, Reg};
use crate::machine::middle::{Definitions, Middle};
use crate::machine::semantics::Semantics;
use crate::program::{BuiltinRules, Choosers, Conjuncts, DefinitionalTree, Mode, Modes, Program};
use crate::settings::{Numerals, Settings};
use crate::term::{Builtin, Literal, Symbol, Term, TermId, Var};

/// What is still to be compiled.
pub enum Pending {
    Operation(Symbol),
    /// A term in a lazy position, over registers.
    Closure(Term),
}

/// What has been made already, so that each is made once.
#[derive(Default)]
struct Known {
    trees: FxHashMap<Symbol, Rc<DefinitionalTree>>,
    closures: FxHashMap<Term, Header>,
    /// By their number of members.
    packs: FxHashMap<usize, Header>,
    variables: FxHashMap<Var, Header>,
    /// Large constant terms, which may be shared. The term is held so that its id stays its own.
    data: FxHashMap<TermId, (Term, Ref)>,
    pool: FxHashMap<Ref, Reg>,
}

pub struct Compiler<'a> {
    pub program: &'a Program,
    pub settings: &'a Settings,
    pub semantics: Semantics,
    pub strictness: Strictness,
    /// Absent where each step must be taken as it is written.
    pub middle: Option<Middle<'a>>,
    pub code: Code,
    pub pending: Vec<(Header, Pending)>,
    /// Once this is set, the code is worthless and is thrown away.
    pub is_out_of_registers: bool,
    choosers: &'a Choosers,
    modes: Option<Modes>,
    builtins: BuiltinRules,
    known: Known,
}

fn root_of(ground: &Term) -> Symbol {
    ground.symbol().expect("the term is ground")
}

impl<'a> Compiler<'a> {
    pub fn new(
        program: &'a Program,
        settings: &'a Settings,
        semantics: Semantics,
        choosers: &'a Choosers,
    ) -> Self {
        let strictness = if semantics.calculus.may_reorder_steps() {
            Strictness::of(program)
        } else {
            Strictness::default()
        };
        let modes = if semantics.residuates {
            Some(Modes::of(program))
        } else {
            None
        };
        let mut compiler = Self {
            program,
            settings,
            semantics,
            strictness,
            middle: semantics
                .hides_steps()
                .then(|| Middle::new(Definitions::new(program, settings, choosers))),
            code: Code::new(),
            pending: Vec::new(),
            is_out_of_registers: false,
            choosers,
            modes,
            builtins: BuiltinRules::default(),
            known: Known::default(),
        };
        // Numbered in their order, the constructors of one type make a dense table.
        for &constructor in program.constructors() {
            compiler.constructor(constructor);
        }
        compiler
    }

    pub fn constructor(&mut self, symbol: Symbol) -> Header {
        self.code.constructor(symbol)
    }

    pub fn thunk(&mut self, operation: Symbol) -> Header {
        if let Some(&known) = self.code.thunks.get(&operation) {
            return known;
        }
        let header = self.code.add_shape(Tag::Thunk, operation.arity(), None);
        self.pending.push((header, Pending::Operation(operation)));
        self.code.thunks.insert(operation, header);
        header
    }

    /// `term` is over the registers below `arity`.
    pub fn closure(&mut self, term: Term, arity: usize) -> Header {
        if let Some(&known) = self.known.closures.get(&term) {
            return known;
        }
        let header = self.code.add_shape(Tag::Thunk, arity, None);
        self.pending.push((header, Pending::Closure(term.clone())));
        self.known.closures.insert(term, header);
        header
    }

    /// A node that holds so many registers, and is never a part of a value.
    pub fn pack(&mut self, members: usize) -> Header {
        if let Some(&known) = self.known.packs.get(&members) {
            return known;
        }
        let header = self.code.add_shape(Tag::Constructor, members, None);
        self.known.packs.insert(members, header);
        header
    }

    /// The header of a variable that is read back as `name`.
    pub fn named_variable(&mut self, name: Var) -> Header {
        let header = Header::new(Tag::Variable, word(self.code.names.len()));
        self.code.names.push(name);
        header
    }

    /// The header of a new variable that is named after `model`.
    pub fn variable(&mut self, model: Var) -> Header {
        let name = Var {
            name: model.stem(),
            number: 1,
        };
        if let Some(&known) = self.known.variables.get(&name) {
            return known;
        }
        let header = self.named_variable(name);
        self.known.variables.insert(name, header);
        header
    }

    pub fn key(&mut self, constructor: Symbol) -> Key {
        let is_peano = self.settings.numerals != Numerals::Integer;
        match constructor.literal() {
            Some(Literal::Integer(_)) if is_peano => {
                Key::Constructor(self.constructor(constructor))
            }
            Some(literal) => Key::Literal(literal),
            None => Key::Constructor(self.constructor(constructor)),
        }
    }

    fn add_constant(&mut self, cells: &[Ref]) -> Ref {
        let node = Ref(word(self.code.constants.len()));
        self.code.constants.extend_from_slice(cells);
        node
    }

    pub fn constant(&mut self, symbol: Symbol) -> Ref {
        if let Some(&known) = self.code.atoms.get(&symbol) {
            return known;
        }
        let node = match self.key(symbol) {
            Key::Literal(literal) => self.add_constant(&literal_cells(literal)),
            Key::Constructor(header) => self.add_constant(&[header.cell()]),
        };
        self.code.atoms.insert(symbol, node);
        node
    }

    /// A register that always holds the constant node, unless all of those are taken.
    pub fn pooled(&mut self, node: Ref) -> Option<Reg> {
        if let Some(&known) = self.known.pool.get(&node) {
            return Some(known);
        }
        let number = u16::try_from(Reg::CONSTANTS.index() + self.code.pool.len()).ok()?;
        self.code.pool.push(node);
        self.known.pool.insert(node, Reg(number));
        Some(Reg(number))
    }

    /// A ground constructor term, built once and for all.
    pub fn data(&mut self, mut term: &Term) -> Ref {
        // A numeral can be millions deep, so a run of unary constructors takes a loop.
        let mut run = Vec::new();
        while let [argument] = term.args() {
            run.push(term);
            term = argument;
        }
        let mut node = self.data_below_run(term);
        for above in run.into_iter().rev() {
            poll();
            let header = self.constructor(root_of(above));
            node = self.add_constant(&[header.cell(), node]);
        }
        node
    }

    fn data_below_run(&mut self, term: &Term) -> Ref {
        if term.args().is_empty() {
            return self.constant(root_of(term));
        }
        if let Some(&(_, known)) = self.known.data.get(&term.id()) {
            return known;
        }
        let mut cells = Vec::with_capacity(1 + term.args().len());
        for argument in term.args() {
            cells.push(deeper(|| self.data(argument)));
        }
        cells.insert(0, self.constructor(root_of(term)).cell());
        let node = self.add_constant(&cells);
        self.known.data.insert(term.id(), (term.clone(), node));
        node
    }

    /// The constructor over new variables, which are named after `models` as far as those go.
    pub fn guess(&mut self, constructor: Symbol, models: &[Var]) -> Guess {
        if constructor.arity() == 0 {
            return Guess::Constant(self.constant(constructor));
        }
        let header = self.constructor(constructor);
        let mut variables = Vec::new();
        for at in 0..constructor.arity() {
            let model = models.get(at).copied().unwrap_or_else(|| Var::named("X"));
            variables.push(self.variable(model));
        }
        Guess::Pattern(header, variables)
    }

    /// `None` for a built-in that has code of its own.
    pub fn tree(&mut self, operation: Symbol) -> Option<Rc<DefinitionalTree>> {
        let rules = match operation.builtin() {
            None => self.program.rules_of(operation),
            // These wait in ways that their rules do not show.
            Some(Builtin::EnsureNotFree) => return None,
            Some(Builtin::Both) if self.semantics.residuates => return None,
            Some(builtin) => self.builtins.of(builtin, Conjuncts::LeftFirst)?,
        };
        let tree = self.known.trees.entry(operation).or_insert_with(|| {
            let first = self.settings.first_inductive(operation.name().as_str());
            Rc::new(DefinitionalTree::new(rules, self.settings.select, first))
        });
        Some(tree.clone())
    }

    pub fn is_rigid(&self, operation: Symbol) -> bool {
        self.modes
            .as_ref()
            .is_some_and(|modes| modes.get(operation) == Mode::Rigid)
    }

    /// Whether one node can stand for two copies of the call, and lose no answer.
    pub fn may_share(&self, call: &Term) -> bool {
        // By name, a thunk that chooses is not updated, so each copy still chooses for itself.
        self.semantics.is_by_name
            || !self.semantics.calculus.has_choices()
            || !self.choosers.occur_in(call)
    }
}
