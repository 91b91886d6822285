//! The way from Rust into the machine code, and back.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::emitter::{Emitter, MAPPED};
use super::exit::Exit;
use super::layout::field;

/// Also writes `->leave`, which takes an exit in `edx` and its operand in `eax`, and the exit `->pause`.
pub fn gate(emitter: &mut Emitter) {
    x64!(emitter
        ; push rbx; push rbp; push r12; push r13; push r14; push r15
        ; mov rbp, rdi; mov r15, rsi; mov rbx, rdx; push r8; push rcx; mov rax, r9
        ; mov r14d, [rbp + field::TOP]; mov r13d, [rbp + field::FRAME]; mov r12, [rbp + field::FUEL]
    );
    for (register, at) in MAPPED.into_iter().zip(0i32..) {
        x64!(emitter; mov Rd(register), [rbx + 4 * at]);
    }
    x64!(emitter; jmp rax; ->leave:);
    for (register, at) in MAPPED.into_iter().zip(0i32..) {
        x64!(emitter; mov [rbx + 4 * at], Rd(register));
    }
    x64!(emitter
        ; mov [rbp + field::TOP], r14d; mov [rbp + field::FRAME], r13d; mov [rbp + field::FUEL], r12
        // An exit without an operand can have a whole integer in `rax`. This clears the upper half.
        ; mov eax, eax
        ; shl rdx, 32; or rax, rdx
        ; add rsp, 16; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx
        ; ret
    );
    x64!(emitter; ->pause:);
    emitter.leave(Exit::Pause);
}
