//! Writing machine code: labels, and moving cells between registers and the heap.

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler};

use super::case_table::Cases;
use super::exit::Exit;
use crate::machine::cell::{Header, Ref};
use crate::machine::code::{Code, Pc, Reg, Runtime};
use crate::machine::semantics::Semantics;

/// A register of the processor, by its number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Hardware(pub u8);

pub const EAX: Hardware = Hardware(0);
pub const ECX: Hardware = Hardware(1);
pub const EDX: Hardware = Hardware(2);
pub const FRAME: Hardware = Hardware(13);
const TOP: Hardware = Hardware(14);
/// Where the first registers of the machine are.
pub const MAPPED: [u8; 6] = [6, 7, 8, 9, 10, 11];
/// More arguments than this are passed by way of the free cells.
const MOST_MOVES: usize = 12;

/// A count of cells, as an operand.
fn cell_count(count: usize) -> i32 {
    i32::try_from(count).expect("a node has fewer cells than the code has operands")
}

/// Where a cell comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Hardware(Hardware),
    /// At this offset in the machine's registers.
    Memory(i32),
    Field(i32),
    Constant(Ref),
}

impl Source {
    /// The register of the processor that it is, or else `spare`.
    pub fn hardware_or(self, spare: Hardware) -> Hardware {
        match self {
            Self::Hardware(own) => own,
            _ => spare,
        }
    }
}

impl From<Hardware> for Source {
    fn from(register: Hardware) -> Self {
        Self::Hardware(register)
    }
}

impl From<Header> for Source {
    fn from(header: Header) -> Self {
        Self::Constant(header.cell())
    }
}

type Deferred<'a> = Box<dyn FnOnce(&mut Emitter<'a>) + 'a>;

pub struct Emitter<'a> {
    pub out: VecAssembler<X64Relocation>,
    pub code: &'a Code,
    pub runtime: Runtime,
    pub semantics: Semantics,
    /// By instruction.
    starts: Vec<DynamicLabel>,
    /// By shape: where a call goes if it must pause, with the arguments in their registers.
    pub pauses: Vec<DynamicLabel>,
    pub cases: Cases,
    /// The less usual paths, which are written after their function.
    deferred: Vec<Deferred<'a>>,
}

impl<'a> Emitter<'a> {
    pub fn new(code: &'a Code, runtime: Runtime, semantics: Semantics) -> Self {
        let mut out = VecAssembler::new(0);
        let [starts, pauses] = [code.instructions.len(), code.shapes.len()]
            .map(|count| (0..count).map(|_| out.new_dynamic_label()).collect());
        Self {
            out,
            code,
            runtime,
            semantics,
            starts,
            pauses,
            cases: Cases::default(),
            deferred: Vec::new(),
        }
    }

    pub fn start(&self, pc: Pc) -> DynamicLabel {
        self.starts[pc.index()]
    }

    /// The label of some code that is written out of the way.
    pub fn defer(&mut self, write: impl FnOnce(&mut Self) + 'a) -> DynamicLabel {
        let label = self.out.new_dynamic_label();
        self.deferred.push(Box::new(move |emitter| {
            x64!(emitter; =>label);
            write(emitter);
        }));
        label
    }

    pub fn write_deferred(&mut self) {
        while let Some(write) = self.deferred.pop() {
            write(self);
        }
    }

    pub fn source(&self, reg: Reg) -> Source {
        if let Some(&register) = MAPPED.get(reg.index()) {
            Hardware(register).into()
        } else if reg >= Reg::CONSTANTS {
            Source::Constant(self.code.pool[reg.index() - Reg::CONSTANTS.index()])
        } else {
            Source::Memory(4 * i32::from(reg.0))
        }
    }

    pub fn sources(&self, regs: impl IntoIterator<Item = Reg>) -> Vec<Source> {
        regs.into_iter().map(|reg| self.source(reg)).collect()
    }

    pub fn load(&mut self, Hardware(to): Hardware, source: Source) {
        match source {
            Source::Hardware(Hardware(from)) if from == to => {}
            Source::Hardware(Hardware(from)) => x64!(self; mov Rd(to), Rd(from)),
            Source::Memory(offset) => x64!(self; mov Rd(to), [rbx + offset]),
            Source::Field(offset) => x64!(self; mov Rd(to), [rbp + offset]),
            Source::Constant(cell) => x64!(self; mov Rd(to), cell.0 as i32),
        }
    }

    /// The cell's own register, or else `spare` with the cell in it.
    pub fn held(&mut self, source: Source, spare: Hardware) -> Hardware {
        let register = source.hardware_or(spare);
        self.load(register, source);
        register
    }

    /// Uses `edx`, as do the next three.
    pub fn assign(&mut self, to: Reg, source: Source) {
        match self.source(to) {
            Source::Hardware(register) => self.load(register, source),
            _ => {
                let Hardware(from) = self.held(source, EDX);
                x64!(self; mov [rbx + 4 * i32::from(to.0)], Rd(from));
            }
        }
    }

    /// Loads a node's cells from `offset` on.
    pub fn unpack(
        &mut self,
        Hardware(node): Hardware,
        offset: usize,
        regs: impl IntoIterator<Item = Reg>,
    ) {
        for (to, at) in regs.into_iter().zip(cell_count(offset)..) {
            let register = self.source(to).hardware_or(EDX);
            x64!(self; mov Rd(register.0), [r15 + Rq(node) * 4 + 4 * at]);
            self.assign(to, register.into());
        }
    }

    /// Writes cells at the top of the heap, and leaves the top where it is.
    pub fn write(&mut self, cells: &[Source]) {
        for (&cell, at) in cells.iter().zip(0i32..) {
            if let Source::Constant(cell) = cell {
                x64!(self; mov DWORD [r15 + r14 * 4 + 4 * at], cell.0 as i32);
            } else {
                let Hardware(from) = self.held(cell, EDX);
                x64!(self; mov [r15 + r14 * 4 + 4 * at], Rd(from));
            }
        }
    }

    /// Makes a node, and puts it in `to`.
    pub fn add(&mut self, to: Hardware, head: &[Source], rest: &[Source]) {
        self.write(&[head, rest].concat());
        let size = cell_count(head.len() + rest.len());
        x64!(self; mov Rd(to.0), r14d; add r14d, size);
    }

    /// Puts the arguments of a call in the first registers, which may be where they come from.
    pub fn pass(&mut self, arguments: &[Source]) {
        let targets = Reg(0).and_next(arguments.len());
        if arguments.len() > MOST_MOVES {
            self.write(arguments);
            return self.unpack(TOP, 0, targets);
        }
        let mut moves: Vec<(Reg, Source)> = targets
            .zip(arguments.iter().copied())
            .filter(|&(to, from)| self.source(to) != from)
            .collect();
        while let Some(&(first, _)) = moves.first() {
            let is_unread = |to: Reg| moves.iter().all(|&(_, from)| from != self.source(to));
            if let Some(at) = moves.iter().position(|&(to, _)| is_unread(to)) {
                let (to, from) = moves.remove(at);
                self.assign(to, from);
                continue;
            }
            // Only cycles are left, and `eax` breaks one.
            let held = self.source(first);
            self.load(EAX, held);
            for (_, from) in &mut moves {
                if *from == held {
                    *from = EAX.into();
                }
            }
        }
    }

    /// Returns to Rust, with `eax` as the operand.
    pub fn leave(&mut self, exit: Exit) {
        x64!(self; mov edx, exit.number().cast_signed(); jmp ->leave);
    }

    pub fn leave_at(&mut self, exit: Exit, pc: Pc) {
        x64!(self; mov eax, pc.0.cast_signed());
        self.leave(exit);
    }
}
