//! The inner loop as x86-64 code: each instruction is written out as what `reduce` does for it, and leaves by the
//! same traps.
//!
//! | register | holds |
//! | --- | --- |
//! | `r15`, `r14d`, `r13d`, `r12` | the heap, its top, the frame, the fuel |
//! | `rbp`, `rbx` | the `Machine`, and its registers in memory |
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
mod emitter;
mod frames;
mod instruction;
mod primitive;

use dynasmrt::{AssemblyOffset, ExecutableBuffer};

use super::Machine;
use super::cell::Ref;
use super::code::{Native, Pc, Reg};
use super::reduce::Trap;
use emitter::Emitter;

/// Larger code would take long to write, and its jumps might not reach.
const MOST_INSTRUCTIONS: usize = 2_000_000;
/// Once so many old nodes are noted, the code pauses.
const MOST_REMEMBERED: usize = 1024;

/// What the code needs for one number of a header. A header is sixteen times its number, plus its tag, so it is
/// nearly the offset of its slot.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Slot {
    /// For a shape: the address that evaluates such a thunk, or the arity of such a constructor.
    shape: usize,
    /// The address of the instruction. A frame's takes the value in `eax`.
    instruction: usize,
}

/// The old nodes that the code has updated.
#[repr(C)]
struct Remembered {
    count: u32,
    nodes: [Ref; MOST_REMEMBERED],
}

/// Why the code returns. A node or an instruction's number comes with it.
#[derive(Clone, Copy)]
enum Exit {
    Pause,
    Instruction,
    Fail,
    /// A rare case, which the interpreter has.
    Interpret,
    /// Followed by one for each native frame.
    Frame,
}

pub struct Jit {
    buffer: ExecutableBuffer,
    slots: Vec<Slot>,
    remembered: Remembered,
}

impl Jit {
    /// `None` if the code is too large, or the system grants no executable memory.
    pub fn compile(machine: &Machine) -> Option<Box<Self>> {
        let code = &*machine.code;
        if code.instructions.len() + code.operands.len() > MOST_INSTRUCTIONS {
            return None;
        }
        let (buffer, slots) = Emitter::new(code, machine.runtime, machine.semantics).program()?;
        Some(Box::new(Self {
            buffer,
            slots,
            remembered: Remembered {
                count: 0,
                nodes: [Ref::NONE; MOST_REMEMBERED],
            },
        }))
    }
}

impl Machine {
    /// Does what `reduce` does, in machine code if there is some.
    #[inline(always)]
    #[allow(
        unsafe_code,
        reason = "see docs/performance.md for what the interpreter would cost"
    )]
    pub(super) fn execute(&mut self, start: Result<Pc, Ref>) -> Trap {
        type Gate = unsafe extern "sysv64" fn(
            *mut Machine,
            *mut Ref,
            *mut Ref,
            *const Slot,
            *mut Remembered,
            usize,
        ) -> u64;
        let Some(jit) = self.jit.as_deref_mut() else {
            return self.reduce(start);
        };
        let pc = start.unwrap_or_else(|node| {
            self.registers[usize::from(Reg::SCRATCH.0)] = node;
            self.runtime.evaluate
        });
        let (gate, slots, remembered) = (
            jit.buffer.ptr(AssemblyOffset(0)),
            jit.slots.as_ptr(),
            &raw mut jit.remembered,
        );
        let (target, limit) = (jit.slots[pc.0 as usize].instruction, self.heap.limit);
        let (cells, registers) = (self.heap.cells.as_mut_ptr(), self.registers.as_mut_ptr());
        // SAFETY: the buffer starts with `Emitter::gate`, which has this signature and keeps the convention. The code
        // touches the numbers in `emitter::field`, the registers, and just the cells that the interpreter would: see
        // `reduce::Unchecked`. Nothing else runs until it returns.
        let result = unsafe {
            std::mem::transmute::<*const u8, Gate>(gate)(
                self, cells, registers, slots, remembered, target,
            )
        };
        if let Some(Jit { remembered, .. }) = self.jit.as_deref_mut()
            && remembered.count > 0
        {
            self.heap.remembered.extend_from_slice(
                &remembered.nodes[..std::mem::take(&mut remembered.count) as usize],
            );
            self.heap.limit = limit;
        }
        let (exit, operand) = ((result >> 32) as usize, result as u32);
        match exit {
            _ if exit == Exit::Fail as usize => Trap::Fail,
            _ if exit == Exit::Instruction as usize => Trap::Instruction(Pc(operand)),
            _ if exit == Exit::Pause as usize => Trap::Pause(Ref(operand)),
            _ if exit == Exit::Interpret as usize => self.reduce(Ok(Pc(operand))),
            _ => Trap::Frame(Native::ALL[exit - Exit::Frame as usize].0, Ref(operand)),
        }
    }
}
