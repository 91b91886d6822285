//! The inner loop as x86-64 code: each instruction is written out as what `reduce` does for it, and leaves by the
//! same traps.
//!
//! | register | holds |
//! | --- | --- |
//! | `r15`, `r14d`, `r13d`, `r12` | the heap, its top, the frame, the fuel |
//! | `rbp`, `rbx` | the `Context`, and the machine's registers in memory |
//! | `esi`, `edi`, `r8d` to `r11d` | the machine's first six registers |
//! | `eax`, `ecx`, `edx` | a node, its header, and scratch |

#![allow(clippy::useless_conversion, reason = "the assembler's macro converts each register")]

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

/// The machine's state while the code runs.
#[repr(C)]
struct Context {
    cells: *mut Ref,
    registers: *mut Ref,
    slots: *const Slot,
    fuel: i64,
    trailed: usize,
    top: u32,
    limit: u32,
    old: u32,
    frame: Ref,
    trail: Ref,
    boundary: Ref,
    choices: Ref,
    stamp: Ref,
    is_woken: u32,
    remembered_count: u32,
    remembered: [Ref; MOST_REMEMBERED],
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
    context: Context,
}

impl Jit {
    /// `None` if the code is too large, or the system grants no executable memory.
    pub fn compile(machine: &Machine) -> Option<Box<Self>> {
        let code = &*machine.code;
        if code.instructions.len() + code.operands.len() > MOST_INSTRUCTIONS {
            return None;
        }
        let (buffer, slots) = Emitter::new(code, machine.runtime, machine.semantics).program()?;
        let context = Context {
            cells: std::ptr::null_mut(),
            registers: std::ptr::null_mut(),
            slots: std::ptr::null(),
            fuel: 0,
            trailed: 0,
            top: 0,
            limit: 0,
            old: machine.heap.nursery.end,
            frame: Ref::NONE,
            trail: Ref::NONE,
            boundary: Ref::NONE,
            choices: Ref::NONE,
            stamp: Ref::NONE,
            is_woken: 0,
            remembered_count: 0,
            remembered: [Ref::NONE; MOST_REMEMBERED],
        };
        Some(Box::new(Self { buffer, slots, context }))
    }

    #[inline(always)]
    #[allow(unsafe_code, reason = "see docs/performance.md for what the interpreter would cost")]
    fn enter(&mut self, pc: Pc) -> u64 {
        type Entry = unsafe extern "sysv64" fn(*mut Context, usize) -> u64;
        self.context.slots = self.slots.as_ptr();
        // SAFETY: the buffer starts with `Emitter::gate`, which has this signature and keeps the convention. The code
        // touches the context, the slots, the registers, and just the cells that the interpreter would: see
        // `reduce::Unchecked`. The caller has set the pointers, and nothing else runs until it returns.
        unsafe {
            let entry = std::mem::transmute::<*const u8, Entry>(self.buffer.ptr(AssemblyOffset(0)));
            entry(&raw mut self.context, self.slots[pc.0 as usize].instruction)
        }
    }
}

impl Machine {
    /// Does what `reduce` does, in machine code if there is some.
    #[inline(always)]
    pub(super) fn execute(&mut self, start: Result<Pc, Ref>) -> Trap {
        let Some(jit) = self.jit.as_deref_mut() else { return self.reduce(start) };
        let (heap, branch, context) = (&mut self.heap, &mut self.branch, &mut jit.context);
        let pc = start.unwrap_or_else(|node| {
            self.registers[usize::from(Reg::SCRATCH.0)] = node;
            self.runtime.evaluate
        });
        (context.cells, context.registers) = (heap.cells.as_mut_ptr(), self.registers.as_mut_ptr());
        (context.top, context.limit, context.fuel, context.stamp) = (heap.top, heap.limit, self.fuel, self.stamp);
        (context.frame, context.trail, context.trailed) = (branch.frame, branch.trail, branch.trailed);
        (context.boundary, context.choices, context.is_woken) =
            (branch.boundary, branch.choices, branch.is_woken.into());

        let result = jit.enter(pc);

        let context = &mut jit.context;
        (heap.top, self.fuel, branch.choices) = (context.top, context.fuel, context.choices);
        (branch.frame, branch.trail, branch.trailed) = (context.frame, context.trail, context.trailed);
        if context.remembered_count > 0 {
            heap.remembered
                .extend_from_slice(&context.remembered[..std::mem::take(&mut context.remembered_count) as usize]);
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
