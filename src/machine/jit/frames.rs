//! Entering calls and thunks, returning to frames, and updating.

use dynasmrt::{AssemblyOffset, DynasmApi, DynasmLabelApi};

use super::MOST_REMEMBERED;
use super::emitter::{EAX, ECX, Emitter, FRAME, Source, field};
use crate::machine::cell::{Header, Ref, Tag};
use crate::machine::code::{Instruction, Native, Pc, Reg};

const UPDATE: i32 = Native::Update.header().0 as i32;
const INDIRECTION: i32 = Header::INDIRECTION.0 as i32;

impl Emitter<'_> {
    /// Pushes the frame of a `Resume`.
    pub fn push(&mut self, resume: Pc) {
        let Instruction::Resume { saved, .. } = &self.code.instructions[resume.0 as usize] else {
            unreachable!("only those have frames")
        };
        let saved = self.sources(self.code.registers(saved));
        self.add(FRAME, &[resume.frame().into(), FRAME.into()], &saved);
    }

    /// Evaluates the thunk in `eax`, whose header is in `ecx`, for a frame that is no update.
    pub fn enter_thunk(&mut self) {
        x64!(self; mov rdx, [rsp]; jmp QWORD [rdx + rcx - Tag::Thunk as i32]);
    }

    /// If the frame on top is an update, makes it with `eax` and pops it. The top frame's header is then in `ecx`.
    fn update(&mut self) {
        let (pop, done) = (self.out.new_dynamic_label(), self.out.new_dynamic_label());
        x64!(self; cmp r14d, [rbp + field::LIMIT]; ja ->pause; mov ecx, [r15 + r13 * 4]; cmp ecx, UPDATE; jne =>done);
        if self.semantics.is_by_name {
            x64!(self; mov edx, [r15 + r13 * 4 + 12]; cmp edx, [rbp + field::CHOICES]; jne =>pop);
        }
        let write = self.out.new_dynamic_label();
        let old = self.defer(move |emitter| x64!(emitter; call ->remember; jmp =>write));
        // As `Machine::update`. No register of the machine is in use.
        let shared = self.defer(move |emitter| {
            x64!(emitter
                ; mov esi, [r15 + rdx * 4]; mov edi, [rbp + field::TRAIL]
                ; mov DWORD [r15 + r14 * 4], Native::Trail.header().0 as i32
                ; mov [r15 + r14 * 4 + 4], edi; mov [r15 + r14 * 4 + 8], edx; mov [r15 + r14 * 4 + 16], ecx
                ; mov edi, esi; or edi, Ref::IMMEDIATE as i32; mov [r15 + r14 * 4 + 12], edi
                ; mov [rbp + field::TRAIL], r14d; add r14d, 5; inc QWORD [rbp + field::TRAILED]
                // As `Header::conditional`.
                ; lea ecx, [rsi + Tag::Conditional as i32 - Tag::Thunk as i32]; mov edi, Tag::Conditional as i32
                ; and esi, 7; cmp esi, Tag::Thunk as i32; cmovne ecx, edi
                ; mov [r15 + rdx * 4], ecx; mov [r15 + rdx * 4 + 4], eax
                ; cmp edx, [rbp + field::OLD]; jb =>pop
                ; call ->remember; jmp =>pop
            );
        });
        x64!(self
            ; mov edx, [r15 + r13 * 4 + 8]; mov ecx, [r15 + rdx * 4 + 4]
            ; cmp ecx, [rbp + field::BOUNDARY]; jbe =>shared
            ; cmp edx, [rbp + field::OLD]; jae =>old
            ; =>write
            ; mov DWORD [r15 + rdx * 4], INDIRECTION; mov [r15 + rdx * 4 + 4], eax
            ; =>pop
            ; mov r13d, [r15 + r13 * 4 + 4]; mov ecx, [r15 + r13 * 4]
            ; =>done
        );
    }

    /// Gives the head normal form in `eax` to the frame on top.
    pub fn give(&mut self) {
        self.update();
        x64!(self; mov rdx, [rsp]; jmp QWORD [rdx + rcx + 8 - Tag::Frame as i32]);
    }

    /// Evaluates a node for the frame on top.
    pub fn evaluate(&mut self, node: Source) {
        self.load(EAX, node);
        if !matches!(node, Source::Constant(_)) {
            x64!(self; mov ecx, [r15 + rax * 4]; test cl, 7; jnz ->evaluate);
        }
        self.give();
    }

    /// The code that all instructions share.
    pub fn routines(&mut self) {
        // Each update comes after a test of the limit, so lowering that keeps the list from overflowing.
        x64!(self
            ; ->remember:
            ; mov rsi, [rsp + 16]; mov ecx, [rsi]; inc ecx; mov [rsi], ecx; mov [rsi + rcx * 4], edx
            ; cmp ecx, MOST_REMEMBERED as i32; jb >room
            ; mov DWORD [rbp + field::LIMIT], 0
            ; room:
            ; ret

            ; ->follow:
            ; mov eax, [r15 + rax * 4 + 4]; mov ecx, [r15 + rax * 4]
            ; ->evaluate:
            ; mov edx, ecx; and edx, 7; cmp edx, Tag::Thunk as i32; je >thunk
            ; and edx, 6; cmp edx, Tag::Indirection as i32; je ->follow
        );
        self.give();
        x64!(self; thunk:);
        self.update();
        x64!(self; mov ecx, [r15 + rax * 4]);
        self.enter_thunk();
    }

    /// The two ways into a function, before its first instruction. Gives the one for a thunk in `eax`.
    pub fn entries(&mut self, thunk: Header) -> AssemblyOffset {
        let shape = self.code.shapes[thunk.number() as usize];
        let (parameters, start) = ((0..shape.size as u16 - 2).map(Reg), self.start(shape.entry));
        x64!(self; .align 16);
        let offset = self.out.offset();
        x64!(self; test r12, r12; jle ->pause; cmp r14d, [rbp + field::LIMIT]; ja ->pause; dec r12);
        let choices = if self.semantics.is_by_name {
            Source::Field(field::CHOICES)
        } else {
            Source::Constant(Ref::NONE)
        };
        self.add(
            FRAME,
            &[
                Native::Update.header().into(),
                FRAME.into(),
                EAX.into(),
                choices,
            ],
            &[],
        );
        self.unpack(EAX, 2, parameters.clone());
        if !self.semantics.is_by_name {
            self.load(ECX, Source::Field(field::BOUNDARY));
            x64!(self; cmp [r15 + rax * 4 + 4], ecx; jbe =>start; mov DWORD [r15 + rax * 4], Header::HOLE.0 as i32);
        }
        let (call, arguments) = (
            self.calls[thunk.number() as usize],
            self.sources(parameters),
        );
        let pause = self.defer(move |emitter| {
            emitter.add(
                EAX,
                &[thunk.into(), Source::Field(field::STAMP)],
                &arguments,
            );
            x64!(emitter; inc r12; jmp ->pause);
        });
        x64!(self
            ; jmp =>start
            ; .align 16
            ; =>call
            ; dec r12; js =>pause; cmp r14d, [rbp + field::LIMIT]; ja =>pause
        );
        offset
    }
}
