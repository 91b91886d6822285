//! The machine's instructions, and the tables that go with them.

use std::ops::Range;

use rustc_hash::FxHashMap;

pub use super::address::{LeafId, Pc, Reg, SiteId};
use super::cell::{Header, Ref, Tag, word};
use super::formula::{Formula, Test};
pub use super::routine::{Comparison, Routine, Runtime, Scope, Variables};
use crate::term::{Arithmetic, Literal, Symbol, Var};

/// So many operands are copied at once, however many there are: that is cheaper than counting.
pub const INLINE: usize = 4;
/// For that reason, there are always this many cells after the last node.
pub const PADDING: usize = INLINE + 2;
/// What a frame saves comes after its header and the frame below.
pub const FRAME_START: usize = 2;
/// A leaf with more rules just tries them in turn: what is known of each guard must fit in one cell.
pub const MOST_GUARDS: usize = 20;
/// With the heap that grows after them, the constants and the nursery must stay below `Ref::IMMEDIATE`.
const MOST_FIXED_CELLS: usize = 1 << 30;

/// Big enough for any `Reg`, so that using one needs no check.
pub type Registers = [Ref; (1 << 16) + PADDING];

/// A list of registers: the first few here, and the others in `Code::operands`.
#[derive(Clone, Copy, Debug)]
pub struct Operands {
    pub first: [Reg; INLINE],
    pub len: u32,
    pub rest: u32,
}

impl Operands {
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.len as usize
    }
}

/// The frames that no rule makes. Each is the number of its instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Native {
    /// A thunk to overwrite with the value, and the count of choices when it was entered.
    Update,
    /// No frame but a trail entry: the one before, a node, and the other state of the node's first two cells.
    Trail,
    /// The goal's variables.
    Answer,
    /// The value is to be evaluated below its root too.
    Normalize,
    /// A constructor, and which of its arguments is being evaluated.
    Argument,
    /// The right side of `&`, and the count of bindings.
    BothLeft,
    /// The left side of `&`, which is suspended.
    BothRight,
    /// The first frame of a set function's search: a value is in normal form.
    Member,
    /// An argument of a set function is being evaluated for the search, which waits.
    Outside,
}

impl Native {
    /// With their sizes.
    pub const ALL: [(Self, u32); 9] = [
        (Self::Update, 4),
        (Self::Trail, 5),
        (Self::Answer, 3),
        (Self::Normalize, 2),
        (Self::Argument, 4),
        (Self::BothLeft, 4),
        (Self::BothRight, 3),
        (Self::Member, 2),
        (Self::Outside, 2),
    ];

    pub const fn header(self) -> Header {
        Pc(self as u32).frame()
    }
}

/// `resume` is always a `Resume` that comes back to the instruction itself.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Evaluates a register, puts the first two arguments from `base` on, and jumps by the constructor.
    Branch {
        reg: Reg,
        base: Reg,
        headers: [Header; 2],
        targets: [Pc; 2],
        resume: Pc,
        site: SiteId,
    },
    /// The same, through `Code::tables`.
    Switch {
        reg: Reg,
        base: Reg,
        first: Header,
        len: u32,
        table: u32,
        resume: Pc,
        site: SiteId,
    },
    /// For as long as both registers have their constructors, replaces each by the argument at its offset.
    Descend {
        regs: [Reg; 2],
        headers: [Header; 2],
        offsets: [u16; 2],
    },
    /// Loads one cell of a node.
    Field {
        to: Reg,
        from: Reg,
        offset: u32,
    },
    /// Loads all arguments of a constructor.
    Fields {
        from: Reg,
        base: Reg,
        len: u32,
    },
    /// Evaluates a register, and if `rigid` waits while it is a variable.
    Force {
        reg: Reg,
        rigid: bool,
        resume: Pc,
    },
    Make1 {
        to: Reg,
        header: Header,
        arg: Reg,
    },
    Make2 {
        to: Reg,
        header: Header,
        args: [Reg; 2],
    },
    Make {
        to: Reg,
        header: Header,
        args: Operands,
    },
    Thunk2 {
        to: Reg,
        header: Header,
        args: [Reg; 2],
        size: u32,
    },
    Thunk {
        to: Reg,
        header: Header,
        args: Operands,
    },
    Variable {
        to: Reg,
        header: Header,
    },
    Constant {
        to: Reg,
        node: Ref,
    },
    Move {
        to: Reg,
        from: Reg,
    },
    /// Pushes the frame of a `Resume`.
    Push {
        frame: Header,
        saved: Operands,
    },
    /// Pops a frame, and puts the value in a register.
    Resume {
        to: Reg,
        saved: Operands,
        next: Pc,
    },
    Call2 {
        entry: Pc,
        thunk: Header,
        args: [Reg; 2],
    },
    Call {
        entry: Pc,
        thunk: Header,
        args: Operands,
    },
    /// Evaluates a register for the frame on top.
    Eval {
        reg: Reg,
    },
    Return1 {
        header: Header,
        arg: Reg,
    },
    Return2 {
        header: Header,
        args: [Reg; 2],
    },
    /// With `lazy`, the operands may not be evaluated; then it makes that thunk.
    Compute {
        operation: Arithmetic,
        to: Reg,
        args: [Reg; 2],
        lazy: Option<Header>,
        resume: Pc,
    },
    /// If one of `Code::formulas` has a value, puts that in a register and jumps.
    Calculate {
        formula: u32,
        to: Reg,
        done: Pc,
    },
    /// If one of `Code::tests` has a value, jumps to the target of `false` or of `true`.
    Decide {
        test: u32,
        targets: [Pc; 2],
    },
    Jump {
        target: Pc,
    },
    Fail,
    /// Takes one of the rules of a leaf.
    Choose {
        leaf: LeafId,
    },
    /// A guard of that leaf was evaluated ahead of the choice.
    Guarded {
        leaf: LeafId,
    },
    /// A step is complete, so what it woke goes first.
    Step {
        resume: Pc,
    },
    Routine {
        routine: Routine,
        resume: Pc,
    },
    Native(Native),
}

/// What a pattern has at its root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Constructor(Header),
    Literal(Literal),
}

/// What a variable can be bound to.
#[derive(Clone, Debug)]
pub enum Guess {
    Constant(Ref),
    /// With the headers of its new variables.
    Pattern(Header, Vec<Header>),
}

/// All about a branch that the inner loop does not need.
#[derive(Debug, Default)]
pub struct Site {
    pub targets: FxHashMap<Key, Pc>,
    pub otherwise: Option<Pc>,
    pub guesses: Vec<Guess>,
    pub rigid: bool,
}

#[derive(Debug)]
pub struct Leaf {
    /// Each rule's code, and the register with its guard.
    pub rules: Vec<(Pc, Option<Reg>)>,
    /// Holds how far the guards have got. Absent where none is evaluated ahead.
    pub state: Option<Reg>,
    pub resume: Pc,
    /// The `Resume` that leads to `Guarded`.
    pub after_guard: Pc,
}

impl Leaf {
    #[inline]
    pub fn rule_count(&self) -> u32 {
        word(self.rules.len())
    }

    #[inline]
    pub fn target(&self, at: u32) -> Pc {
        self.rules[at as usize].0
    }
}

/// A constructor or a function.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub size: u32,
    pub entry: Pc,
}

#[derive(Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// By instruction, the size of the frame that returns to it.
    pub frame_sizes: Vec<u32>,
    pub operands: Vec<Reg>,
    pub tables: Vec<Option<Pc>>,
    pub formulas: Vec<Formula>,
    pub tests: Vec<Test>,
    pub sites: Vec<Site>,
    pub leaves: Vec<Leaf>,
    pub shapes: Vec<Shape>,
    /// By shape, for reading values back.
    pub symbols: Vec<Option<Symbol>>,
    pub names: Vec<Var>,
    pub constructors: FxHashMap<Symbol, Header>,
    pub thunks: FxHashMap<Symbol, Header>,
    /// The nodes of the literals and of the constructors without arguments.
    pub atoms: FxHashMap<Symbol, Ref>,
    /// Cells among the constants, for constructors without arguments that only a primitive or a reply makes.
    pub vacant: Range<u32>,
    /// For each constructor, the site whose guesses are its family.
    pub families: FxHashMap<Header, SiteId>,
    /// The start of the heap.
    pub constants: Vec<Ref>,
    /// What the registers from `Reg::CONSTANTS` on hold.
    pub pool: Vec<Ref>,
    /// The most cells that the code of one function allocates.
    pub most_cells: usize,
}

impl Code {
    /// The native frames, and no function yet.
    pub fn new() -> Self {
        // Shape 0 is that of a hole without arguments, and of a variable that has become a conditional indirection.
        let mut code = Self {
            shapes: vec![Shape {
                size: 2,
                entry: Pc::NONE,
            }],
            symbols: vec![None],
            ..Self::default()
        };
        for (native, size) in Native::ALL {
            code.add_instruction(Instruction::Native(native), size);
        }
        code
    }

    pub fn next_pc(&self) -> Pc {
        Pc(word(self.instructions.len()))
    }

    pub fn add_instruction(&mut self, instruction: Instruction, frame_size: u32) {
        self.instructions.push(instruction);
        self.frame_sizes.push(frame_size);
    }

    pub fn add_shape(&mut self, tag: Tag, arity: usize, symbol: Option<Symbol>) -> Header {
        let header = Header::new(tag, word(self.shapes.len()));
        let size = tag.first_argument() + arity;
        self.shapes.push(Shape {
            size: word(size),
            entry: Pc::NONE,
        });
        self.symbols.push(symbol);
        self.most_cells = self.most_cells.max(size);
        header
    }

    /// An operation has one too, for a call that no rule rewrites.
    pub fn constructor(&mut self, symbol: Symbol) -> Header {
        if let Some(&known) = self.constructors.get(&symbol) {
            return known;
        }
        let header = self.add_shape(Tag::Constructor, symbol.arity(), Some(symbol));
        self.constructors.insert(symbol, header);
        header
    }

    pub fn add_site(&mut self, site: Site) -> SiteId {
        let id = SiteId(word(self.sites.len()));
        self.sites.push(site);
        id
    }

    /// What the nursery needs past its limit: a few functions can run between two looks at that.
    pub fn slack(&self) -> usize {
        4 * self.most_cells + 64
    }

    /// Whether each number fits in its header, and each cell can be referred to.
    pub fn is_addressable(&self) -> bool {
        let numbered = [self.instructions.len(), self.shapes.len(), self.names.len()];
        numbered.iter().all(|&count| count < Header::MOST_NUMBERS)
            && self.constants.len() + self.slack() < MOST_FIXED_CELLS
    }

    #[inline]
    pub fn instruction(&self, pc: Pc) -> &Instruction {
        &self.instructions[pc.index()]
    }

    #[inline]
    pub fn site(&self, id: SiteId) -> &Site {
        &self.sites[id.0 as usize]
    }

    #[inline]
    pub fn leaf(&self, id: LeafId) -> &Leaf {
        &self.leaves[id.index()]
    }

    /// What the frame of a `Resume` saves.
    #[inline]
    pub fn saved(&self, resume: Pc) -> &Operands {
        match self.instruction(resume) {
            Instruction::Resume { saved, .. } => saved,
            _ => unreachable!("only those have frames"),
        }
    }

    #[inline]
    pub fn size(&self, header: Header) -> usize {
        match header.tag() {
            Tag::Constructor | Tag::Thunk | Tag::Conditional | Tag::Hole => {
                self.shapes[header.index()].size as usize
            }
            Tag::Frame => self.frame_sizes[header.index()] as usize,
            Tag::Literal => 3,
            Tag::Indirection | Tag::Variable => 2,
        }
    }

    /// Of a constructor or a thunk.
    #[inline]
    pub fn arity(&self, header: Header) -> usize {
        self.shapes[header.index()].size as usize - header.tag().first_argument()
    }

    /// The registers after the first few.
    #[inline]
    pub fn rest(&self, operands: &Operands) -> &[Reg] {
        let start = operands.rest as usize;
        &self.operands[start..start + operands.count().saturating_sub(INLINE)]
    }

    pub fn registers<'a>(&'a self, operands: &'a Operands) -> impl Iterator<Item = Reg> + 'a {
        let first = operands.first.iter().take(operands.count());
        first.chain(self.rest(operands)).copied()
    }
}
