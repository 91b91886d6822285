//! The layout of the whole code, and moving cells between registers and the heap.

use dynasmrt::mmap::MutableBuffer;
use dynasmrt::x64::X64Relocation;
use dynasmrt::{
    AssemblyOffset, DynamicLabel, DynasmApi, DynasmLabelApi, ExecutableBuffer, VecAssembler,
};
use rustc_hash::FxHashMap;

use super::{Exit, Slot};
use crate::limits::poll;
use crate::machine::Semantics;
use crate::machine::cell::{Header, Ref, Tag};
use crate::machine::code::{Code, Pc, Reg, Runtime};

/// A register of the processor, by its number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Hardware(pub u8);

pub const EAX: Hardware = Hardware(0);
pub const ECX: Hardware = Hardware(1);
pub const EDX: Hardware = Hardware(2);
pub const FRAME: Hardware = Hardware(13);
const MAPPED: [u8; 6] = [6, 7, 8, 9, 10, 11];
/// More arguments than this are passed by way of the free cells.
const MOST_MOVES: usize = 12;

/// Offsets in the `Machine`.
pub mod field {
    use std::mem::offset_of;

    use crate::machine::Machine;

    pub const FUEL: i32 = offset_of!(Machine, fuel) as i32;
    pub const STAMP: i32 = offset_of!(Machine, stamp) as i32;
    pub const TOP: i32 = offset_of!(Machine, heap.top) as i32;
    pub const LIMIT: i32 = offset_of!(Machine, heap.limit) as i32;
    pub const OLD: i32 = offset_of!(Machine, heap.nursery.end) as i32;
    pub const FRAME: i32 = offset_of!(Machine, branch.frame) as i32;
    pub const TRAIL: i32 = offset_of!(Machine, branch.trail) as i32;
    pub const TRAILED: i32 = offset_of!(Machine, branch.trailed) as i32;
    pub const BOUNDARY: i32 = offset_of!(Machine, branch.boundary) as i32;
    pub const CHOICES: i32 = offset_of!(Machine, branch.choices) as i32;
    pub const IS_WOKEN: i32 = offset_of!(Machine, branch.is_woken) as i32;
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
    /// By shape: where a call goes, with the arguments in their registers.
    pub calls: Vec<DynamicLabel>,
    /// The less usual paths, which are written after their function.
    deferred: Vec<Deferred<'a>>,
}

impl<'a> Emitter<'a> {
    pub fn new(code: &'a Code, runtime: Runtime, semantics: Semantics) -> Self {
        let mut out = VecAssembler::new(0);
        let [starts, calls] = [code.instructions.len(), code.shapes.len()]
            .map(|count| (0..count).map(|_| out.new_dynamic_label()).collect());
        Self {
            out,
            code,
            runtime,
            semantics,
            starts,
            calls,
            deferred: Vec::new(),
        }
    }

    pub fn start(&self, pc: Pc) -> DynamicLabel {
        self.starts[pc.0 as usize]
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

    fn write_deferred(&mut self) {
        while let Some(write) = self.deferred.pop() {
            write(self);
        }
    }

    pub fn source(&self, reg: Reg) -> Source {
        match (
            MAPPED.get(usize::from(reg.0)),
            reg.0.checked_sub(Reg::CONSTANTS),
        ) {
            (Some(&register), _) => Hardware(register).into(),
            (_, Some(at)) => Source::Constant(self.code.pool[usize::from(at)]),
            _ => Source::Memory(4 * i32::from(reg.0)),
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
        let register = if let Source::Hardware(own) = source {
            own
        } else {
            spare
        };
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
        for (to, at) in regs.into_iter().zip(offset as i32..) {
            let register = if let Source::Hardware(own) = self.source(to) {
                own
            } else {
                EDX
            };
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
        x64!(self; mov Rd(to.0), r14d; add r14d, (head.len() + rest.len()) as i32);
    }

    /// Puts the arguments of a call in the first registers, which may be where they come from.
    pub fn pass(&mut self, arguments: &[Source]) {
        let targets = (0..arguments.len() as u16).map(Reg);
        if arguments.len() > MOST_MOVES {
            self.write(arguments);
            return self.unpack(Hardware(14), 0, targets);
        }
        let mut moves: Vec<(Reg, Source)> = targets
            .zip(arguments.iter().copied())
            .filter(|&(to, from)| self.source(to) != from)
            .collect();
        while let Some(&(first, _)) = moves.first() {
            match moves
                .iter()
                .position(|&(to, _)| moves.iter().all(|&(_, from)| from != self.source(to)))
            {
                Some(unread) => {
                    let (to, from) = moves.remove(unread);
                    self.assign(to, from);
                }
                // Only cycles are left.
                None => {
                    let held = self.source(first);
                    self.load(EAX, held);
                    moves
                        .iter_mut()
                        .filter(|(_, from)| *from == held)
                        .for_each(|(_, from)| *from = EAX.into());
                }
            }
        }
    }

    /// Returns to Rust, with `eax` as the operand.
    pub fn leave(&mut self, exit: Exit, offset: usize) {
        x64!(self; mov edx, (exit as usize + offset) as i32; jmp ->leave);
    }

    pub fn leave_at(&mut self, exit: Exit, pc: Pc) {
        x64!(self; mov eax, pc.0 as i32);
        self.leave(exit, 0);
    }

    /// From Rust to the address in the last argument, and back.
    fn gate(&mut self) {
        x64!(self
            ; push rbx; push rbp; push r12; push r13; push r14; push r15
            ; mov rbp, rdi; mov r15, rsi; mov rbx, rdx; push r8; push rcx; mov rax, r9
            ; mov r14d, [rbp + field::TOP]; mov r13d, [rbp + field::FRAME]; mov r12, [rbp + field::FUEL]
        );
        MAPPED
            .into_iter()
            .zip(0i32..)
            .for_each(|(register, at)| x64!(self; mov Rd(register), [rbx + 4 * at]));
        x64!(self; jmp rax; ->leave:);
        MAPPED
            .into_iter()
            .zip(0i32..)
            .for_each(|(register, at)| x64!(self; mov [rbx + 4 * at], Rd(register)));
        x64!(self
            ; mov [rbp + field::TOP], r14d; mov [rbp + field::FRAME], r13d; mov [rbp + field::FUEL], r12
            // An exit without an operand can have a whole integer in `rax`.
            ; mov eax, eax; shl rdx, 32; or rax, rdx
            ; add rsp, 16; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx
            ; ret
            ; ->pause:
        );
        self.leave(Exit::Pause, 0);
        x64!(self; ->fail:);
        self.leave(Exit::Fail, 0);
    }

    pub fn program(mut self) -> Option<(ExecutableBuffer, Vec<Slot>)> {
        let code = self.code;
        self.gate();
        self.routines();
        // A constructor has the entry of the first native frame.
        let thunks: FxHashMap<u32, usize> = code
            .shapes
            .iter()
            .enumerate()
            .filter(|(_, shape)| shape.entry != Pc(0))
            .map(|(number, shape)| (shape.entry.0, number))
            .collect();
        let mut slots = vec![Slot::default(); code.shapes.len().max(code.instructions.len())];
        slots
            .iter_mut()
            .zip(&code.shapes)
            .for_each(|(slot, shape)| slot.shape = shape.size as usize - 1);
        for pc in (0..code.instructions.len() as u32).map(Pc) {
            poll();
            if let Some(&number) = thunks.get(&pc.0) {
                self.write_deferred();
                slots[number].shape = self.entries(Header::new(Tag::Thunk, number as u32)).0;
            }
            slots[pc.0 as usize].instruction = self.out.offset().0;
            let start = self.start(pc);
            x64!(self; =>start);
            self.instruction(pc);
        }
        self.write_deferred();

        let bytes = self.out.finalize().ok()?;
        let mut buffer = MutableBuffer::new(bytes.len()).ok()?;
        buffer.set_len(bytes.len());
        buffer.copy_from_slice(&bytes);
        let buffer = buffer.make_exec().ok()?;
        let base = buffer.ptr(AssemblyOffset(0)) as usize;
        slots.iter_mut().for_each(|slot| slot.instruction += base);
        thunks
            .values()
            .for_each(|&number| slots[number].shape += base);
        Some((buffer, slots))
    }
}
