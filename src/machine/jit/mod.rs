//! The inner loop as x86-64 code: each instruction is written out as what `reduce` does for it, and leaves by the
//! same traps.
//!
//! | register | holds |
//! | --- | --- |
//! | `r15`, `r14d`, `r13d`, `r12` | the heap, its top, the frame, the fuel |
//! | `rbp`, `rbx` | the `State`, and its registers in memory |
//! | `[rsp]`, `[rsp + 8]` | the slots, and the list of old nodes that were updated |
//! | `esi`, `edi`, `r8d` to `r11d` | the machine's first six registers |
//! | `eax`, `ecx`, `edx` | a node, its header, and scratch |

#![allow(
    clippy::useless_conversion,
    reason = "the assembler's macro converts each register"
)]

/// Appends instructions.
macro_rules! x64 {
    ($emitter:expr; $($tokens:tt)*) => {{
        let out = &mut $emitter.out;
        dynasmrt::dynasm!(out; .arch x64; $($tokens)*)
    }};
}

mod branch;
mod case_table;
mod cases;
mod choice;
mod emitter;
mod exit;
mod formula;
mod frames;
mod gate;
mod guards;
mod instruction;
mod layout;
mod primitive;
mod program;
mod update;

use dynasmrt::{AssemblyOffset, ExecutableBuffer};

use super::cell::{Header, Ref, Tag, word};
use super::code::{Code, Pc};
use super::next::Trap;
use super::reduce::reduce;
use super::state::State;
use exit::Outcome;
use layout::{Remembered, Slot};

/// Larger code would take long to write, and its jumps might not reach.
const MOST_INSTRUCTIONS: usize = 2_000_000;

/// The signature of `gate::gate`. The last argument is the address to start at.
type Gate = unsafe extern "sysv64" fn(
    *mut State,
    *mut Ref,
    *mut Ref,
    *const Slot,
    *mut Remembered,
    usize,
) -> u64;

pub struct Jit {
    buffer: ExecutableBuffer,
    slots: Vec<Slot>,
    /// How many shapes the slots know.
    shapes: usize,
    remembered: Remembered,
}

impl Jit {
    /// `None` if the code is too large, or the system grants no executable memory.
    pub fn compile(state: &State) -> Option<Box<Self>> {
        let code = &*state.code;
        if code.instructions.len() + code.operands.len() > MOST_INSTRUCTIONS {
            return None;
        }
        let (buffer, slots) = program::program(code, state.runtime, state.semantics)?;
        Some(Box::new(Self {
            buffer,
            slots,
            shapes: code.shapes.len(),
            remembered: Remembered::EMPTY,
        }))
    }

    /// A primitive or a reply has made constructors that the program does not mention.
    #[cold]
    fn add_shapes(&mut self, code: &Code) {
        self.slots
            .resize(self.slots.len().max(code.shapes.len()), Slot::default());
        for number in self.shapes..code.shapes.len() {
            self.slots[number].shape = code.arity(Header::new(Tag::Constructor, word(number)));
        }
        self.shapes = code.shapes.len();
    }

    /// Does what `reduce` does, on the state that this was compiled from.
    #[inline(always)]
    pub fn run(&mut self, state: &mut State, start: Pc) -> Trap {
        if state.code.shapes.len() > self.shapes {
            self.add_shapes(&state.code);
        }
        let limit = state.heap.limit;
        let exit = self.enter(state, start);
        if self.remembered.count > 0 {
            for &node in self.remembered.take() {
                state.heap.remembered.add(node);
            }
            // The code lowers the limit when the list is full.
            state.heap.limit = limit;
        }
        match exit::decode(exit, state) {
            Some(Outcome::Trap(trap)) => trap,
            Some(Outcome::Interpret(pc)) => reduce(state, pc),
            None => panic!("the machine code left with {exit:#x}, which means nothing"),
        }
    }

    #[inline(always)]
    #[allow(
        unsafe_code,
        reason = "see docs/performance.md for what the interpreter would cost"
    )]
    fn enter(&mut self, state: &mut State, start: Pc) -> u64 {
        let target = self.slots[start.index()].instruction;
        let cells = state.heap.cells.as_mut_ptr();
        let registers = state.registers.as_mut_ptr();
        // SAFETY: the buffer starts with the gate, which has this signature and keeps the convention. The code touches
        // the fields in `layout`, the registers, the slots of the choice stack, and just the cells that the interpreter would: see `Unchecked`.
        // Nothing else runs until it returns.
        unsafe {
            let gate = std::mem::transmute::<*const u8, Gate>(self.buffer.ptr(AssemblyOffset(0)));
            gate(
                state,
                cells,
                registers,
                self.slots.as_ptr(),
                &raw mut self.remembered,
                target,
            )
        }
    }
}
