//! `machine/update.rs` as machine code.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::emitter::{EAX, Emitter, FRAME, Source};
use super::layout::{MOST_REMEMBERED, field};
use crate::machine::cell::{Header, Ref, Tag};
use crate::machine::code::Native;
use crate::machine::update;

const UPDATE: i32 = update::FRAME.0.cast_signed();
const FLAG: i8 = Header(0).flagged().0.to_le_bytes()[0].cast_signed();
const INDIRECTION: i32 = Header::INDIRECTION.0.cast_signed();

/// Pushes the frame for the thunk in `eax`.
pub fn begin_update(emitter: &mut Emitter) {
    let choices = if emitter.semantics.is_by_name {
        Source::Field(field::CHOICES)
    } else {
        Source::Constant(Ref::NONE)
    };
    emitter.add(
        FRAME,
        &[update::FRAME.into(), FRAME.into()],
        &[EAX.into(), choices],
    );
}

/// Trails the thunk in `eax`, and marks it as under evaluation.
pub fn mark_shared(emitter: &mut Emitter, thunk: Header) {
    x64!(emitter
        ; mov DWORD [r15 + r14 * 4], Native::Trail.header().0 as i32
        ; mov edx, [rbp + field::TRAIL]; mov [r15 + r14 * 4 + 4], edx; mov [r15 + r14 * 4 + 8], eax
        ; mov DWORD [r15 + r14 * 4 + 12], Ref::immediate(thunk.0).0 as i32
        ; mov edx, [r15 + rax * 4 + 4]; mov [r15 + r14 * 4 + 16], edx
        ; mov [rbp + field::TRAIL], r14d; add r14d, 5; inc QWORD [rbp + field::TRAILED]
        ; mov DWORD [r15 + rax * 4], thunk.under_evaluation().0 as i32
    );
}

/// If the frame on top is an update, makes it with `eax` and pops it. The top frame's header is then in `ecx`.
pub fn finish_update(emitter: &mut Emitter) {
    let pop = emitter.out.new_dynamic_label();
    let done = emitter.out.new_dynamic_label();
    x64!(emitter; cmp r14d, [rbp + field::LIMIT]; ja ->pause; mov ecx, [r15 + r13 * 4]; cmp ecx, UPDATE; jne =>done);
    if emitter.semantics.is_by_name {
        x64!(emitter; mov edx, [r15 + r13 * 4 + 12]; cmp edx, [rbp + field::CHOICES]; jne =>pop);
    }
    x64!(emitter; mov edx, [r15 + r13 * 4 + 8]);
    redirect(emitter, Tag::Thunk, pop);
    x64!(emitter; =>pop; mov r13d, [r15 + r13 * 4 + 4]; mov ecx, [r15 + r13 * 4]; =>done);
}

/// Binds the variable in `edx` to `eax`, and goes to `next`.
pub fn bind(emitter: &mut Emitter, next: DynamicLabel) {
    x64!(emitter
        ; test BYTE [r15 + rdx * 4], FLAG; setnz cl; or [rbp + field::IS_WOKEN], cl
        ; inc DWORD [rbp + field::BINDINGS]; or DWORD [rbp + field::BINDINGS], Ref::IMMEDIATE as i32
    );
    redirect(emitter, Tag::Variable, next);
    x64!(emitter; jmp =>next);
}

/// Makes the thunk or variable in `edx` stand for `eax`. The code then goes on, or goes to `next`.
fn redirect(emitter: &mut Emitter, tag: Tag, next: DynamicLabel) {
    // As `Header::conditional`.
    let shape_bits = if tag == Tag::Variable { 0 } else { !7 };
    let write = emitter.out.new_dynamic_label();
    let old = emitter.defer(move |emitter| x64!(emitter; call ->remember; jmp =>write));
    // No register of the machine is in use.
    let shared = emitter.defer(move |emitter| {
        x64!(emitter
            ; mov esi, [r15 + rdx * 4]; mov edi, [rbp + field::TRAIL]
            ; mov DWORD [r15 + r14 * 4], Native::Trail.header().0 as i32
            ; mov [r15 + r14 * 4 + 4], edi; mov [r15 + r14 * 4 + 8], edx; mov [r15 + r14 * 4 + 16], ecx
            ; mov edi, esi; or edi, Ref::IMMEDIATE as i32; mov [r15 + r14 * 4 + 12], edi
            ; mov [rbp + field::TRAIL], r14d; add r14d, 5; inc QWORD [rbp + field::TRAILED]
            ; and esi, shape_bits; lea ecx, [rsi + Tag::Conditional as i32]
            ; mov [r15 + rdx * 4], ecx; mov [r15 + rdx * 4 + 4], eax
            ; cmp edx, [rbp + field::OLD]; jb =>next
            ; call ->remember; jmp =>next
        );
    });
    x64!(emitter
        ; mov ecx, [r15 + rdx * 4 + 4]
        ; cmp ecx, [rbp + field::BOUNDARY]; jbe =>shared
        ; cmp edx, [rbp + field::OLD]; jae =>old
        ; =>write
        ; mov DWORD [r15 + rdx * 4], INDIRECTION; mov [r15 + rdx * 4 + 4], eax
    );
}

/// `->remember` notes the old node in `edx`.
pub fn remember_routine(emitter: &mut Emitter) {
    // Each update comes after a test of the limit, so lowering that keeps the list from overflowing.
    x64!(emitter
        ; ->remember:
        ; mov rsi, [rsp + 16]; mov ecx, [rsi]; inc ecx; mov [rsi], ecx; mov [rsi + rcx * 4], edx
        ; cmp ecx, i32::from(MOST_REMEMBERED); jb >room
        ; mov DWORD [rbp + field::LIMIT], 0
        ; room:
        ; ret
    );
}
