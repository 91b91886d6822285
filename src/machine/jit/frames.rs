//! Entering calls and thunks, and returning to frames.

use dynasmrt::{AssemblyOffset, DynasmApi, DynasmLabelApi};

use super::emitter::{EAX, ECX, Emitter, FRAME, Source};
use super::layout::field;
use super::update::{begin_update, finish_update, mark_shared};
use crate::machine::cell::{Header, Tag};
use crate::machine::code::{Pc, Reg};

/// Pushes the frame of a `Resume`.
pub fn push(emitter: &mut Emitter, resume: Pc) {
    let saved = emitter.code.saved(resume);
    let saved = emitter.sources(emitter.code.registers(saved));
    emitter.add(FRAME, &[resume.frame().into(), FRAME.into()], &saved);
}

/// Evaluates the thunk in `eax`, whose header is in `ecx`, for a frame that is no update.
pub fn enter_thunk(emitter: &mut Emitter) {
    x64!(emitter; mov rdx, [rsp]; jmp QWORD [rdx + rcx - Tag::Thunk as i32]);
}

/// Gives the head normal form in `eax` to the frame on top.
pub fn give(emitter: &mut Emitter) {
    finish_update(emitter);
    x64!(emitter; mov rdx, [rsp]; jmp QWORD [rdx + rcx + 8 - Tag::Frame as i32]);
}

/// Evaluates a node for the frame on top.
pub fn evaluate(emitter: &mut Emitter, node: Source) {
    emitter.load(EAX, node);
    if !matches!(node, Source::Constant(_)) {
        x64!(emitter; mov ecx, [r15 + rax * 4]; test cl, 7; jz >value; cmp ecx, Header::INTEGER.0 as i32; jne ->evaluate; value:);
    }
    give(emitter);
}

/// `->evaluate` takes any node in `eax`, and its header in `ecx`.
pub fn evaluation_routine(emitter: &mut Emitter) {
    x64!(emitter
        ; ->follow:
        ; mov eax, [r15 + rax * 4 + 4]; mov ecx, [r15 + rax * 4]
        ; ->evaluate:
        ; mov edx, ecx; and edx, 7; cmp edx, Tag::Thunk as i32; je >thunk
        ; cmp edx, Tag::Hole as i32; je ->pause
        ; and edx, 6; cmp edx, Tag::Indirection as i32; je ->follow
    );
    give(emitter);
    x64!(emitter; thunk:);
    finish_update(emitter);
    x64!(emitter; mov ecx, [r15 + rax * 4]);
    enter_thunk(emitter);
}

/// Takes a step into a function whose arguments are in their registers.
pub fn enter_call(emitter: &mut Emitter, thunk: Header) {
    let pause = emitter.pauses[thunk.index()];
    let start = emitter.start(emitter.code.shapes[thunk.index()].entry);
    x64!(emitter; dec r12; js =>pause; cmp r14d, [rbp + field::LIMIT]; jbe =>start; jmp =>pause);
}

/// The way into a function for a thunk in `eax`, right before its first instruction.
pub fn thunk_entry(emitter: &mut Emitter, thunk: Header) -> AssemblyOffset {
    let shape = emitter.code.shapes[thunk.index()];
    let parameters = Reg(0).and_next(emitter.code.arity(thunk));
    let start = emitter.start(shape.entry);
    x64!(emitter; .align 16);
    let offset = emitter.out.offset();
    x64!(emitter; test r12, r12; jle ->pause; cmp r14d, [rbp + field::LIMIT]; ja ->pause; dec r12);
    begin_update(emitter);
    emitter.unpack(EAX, 2, parameters.clone());
    if !emitter.semantics.is_by_name {
        let shared = if emitter.semantics.binds_lazily {
            emitter.defer(move |emitter| {
                mark_shared(emitter, thunk);
                x64!(emitter; jmp =>start);
            })
        } else {
            start
        };
        emitter.load(ECX, Source::Field(field::BOUNDARY));
        x64!(emitter; cmp [r15 + rax * 4 + 4], ecx; jbe =>shared; mov DWORD [r15 + rax * 4], Header::HOLE.0 as i32);
    }
    emitter.defer(move |emitter| {
        let pause = emitter.pauses[thunk.index()];
        x64!(emitter; =>pause);
        let arguments = emitter.sources(parameters);
        emitter.add(
            EAX,
            &[thunk.into(), Source::Field(field::STAMP)],
            &arguments,
        );
        x64!(emitter; inc r12; jmp ->pause);
    });
    offset
}
