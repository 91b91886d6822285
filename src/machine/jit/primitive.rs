//! Arithmetic, and the equalities between two constructors or integers.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::Exit;
use super::emitter::{EAX, ECX, Emitter, FRAME, Hardware, Source, field};
use crate::machine::cell::Header;
use crate::machine::code::{Pc, Reg, Routine};
use crate::term::Arithmetic;

const INTEGER: i32 = Header::INTEGER.0 as i32;

impl Emitter<'_> {
    pub fn compute(
        &mut self,
        pc: Pc,
        operation: Arithmetic,
        to: Reg,
        args: [Reg; 2],
        lazy: Option<Header>,
    ) {
        let (operands, next) = (self.sources(args), self.start(pc.next()));
        let rare = self.defer(move |emitter| emitter.leave_at(Exit::Interpret, pc));
        let unevaluated = lazy.map_or(rare, |thunk| {
            self.defer(move |emitter| {
                emitter.add(
                    EAX,
                    &[thunk.into(), Source::Field(field::STAMP)],
                    &emitter.sources(args),
                );
                emitter.assign(to, EAX.into());
                x64!(emitter; jmp =>next);
            })
        });
        for (operand, register) in operands.into_iter().zip([EAX, ECX]) {
            let Hardware(node) = self.held(operand, register);
            x64!(self; cmp DWORD [r15 + Rq(node) * 4], INTEGER; jne =>unevaluated; mov Rq(register.0), [r15 + Rq(node) * 4 + 4]);
        }
        match operation {
            Arithmetic::Add => x64!(self; add rax, rcx; jo =>rare),
            Arithmetic::Subtract => x64!(self; sub rax, rcx; jo =>rare),
            Arithmetic::Multiply => x64!(self; imul rax, rcx; jo =>rare),
            Arithmetic::Div | Arithmetic::Mod | Arithmetic::Quot | Arithmetic::Rem => {
                x64!(self; test rcx, rcx; jle =>rare; cqo; idiv rcx);
                match operation {
                    Arithmetic::Div => x64!(self; sar rdx, 63; add rax, rdx),
                    Arithmetic::Mod => {
                        x64!(self; lea rax, [rdx + rcx]; test rdx, rdx; cmovns rax, rdx)
                    }
                    Arithmetic::Rem => x64!(self; mov rax, rdx),
                    _ => {}
                }
            }
            Arithmetic::Less | Arithmetic::AtMost | Arithmetic::Greater | Arithmetic::AtLeast => {
                let [no, yes] = self.runtime.truth.map(|truth| truth.0 as i32);
                x64!(self; cmp rax, rcx; mov eax, no; mov ecx, yes);
                match operation {
                    Arithmetic::Less => x64!(self; cmovl eax, ecx),
                    Arithmetic::AtMost => x64!(self; cmovle eax, ecx),
                    Arithmetic::Greater => x64!(self; cmovg eax, ecx),
                    _ => x64!(self; cmovge eax, ecx),
                }
                return self.assign(to, EAX.into());
            }
        }
        x64!(self; mov DWORD [r15 + r14 * 4], INTEGER; mov [r15 + r14 * 4 + 4], rax; mov eax, r14d; add r14d, 3);
        self.assign(to, EAX.into());
    }

    /// As `Machine::unify` and `Machine::same`, which get the variables, and constructors of more than two arguments.
    pub fn compare(&mut self, pc: Pc, routine: Routine) {
        let comparison = if routine == Routine::Unify {
            self.runtime.unify
        } else {
            self.runtime.same
        };
        let (proceed, again, [no, yes]) = (
            self.start(self.runtime.proceed),
            self.start(comparison.again),
            self.runtime.truth,
        );
        let trap = self.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
        let equal = self.defer(move |emitter| x64!(emitter; mov esi, yes.0 as i32; jmp =>proceed));
        let different = self.defer(move |emitter| match routine {
            Routine::Unify => x64!(emitter; jmp ->fail),
            _ => x64!(emitter; mov esi, no.0 as i32; jmp =>proceed),
        });
        let integers = self.defer(move |emitter| {
            x64!(emitter
                ; cmp eax, INTEGER; jne =>trap; cmp ecx, INTEGER; jne =>trap
                ; mov rax, [r15 + rsi * 4 + 4]; cmp rax, [r15 + rdi * 4 + 4]; je =>equal; jmp =>different
            );
        });
        x64!(self
            ; mov eax, [r15 + rsi * 4]; mov ecx, [r15 + rdi * 4]
            ; mov edx, eax; or edx, ecx; test dl, 15; jnz =>integers
            ; cmp eax, ecx; jne =>different
            ; mov rdx, [rsp]; mov edx, [rdx + rax]; test edx, edx; jz =>equal
            ; cmp esi, edi; je =>trap
            ; cmp edx, 2; ja =>trap; jb >first
            ; mov eax, [r15 + rsi * 4 + 8]; mov ecx, [r15 + rdi * 4 + 8]
        );
        self.add(
            FRAME,
            &[comparison.rest.into(), FRAME.into()],
            &[EAX.into(), ECX.into()],
        );
        x64!(self; first:; mov esi, [r15 + rsi * 4 + 4]; mov edi, [r15 + rdi * 4 + 4]; jmp =>again);
    }
}
