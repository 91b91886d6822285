//! Arithmetic, and the equalities between two constructors or literals.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::choice::unless_free_to_bind;
use super::emitter::{EAX, ECX, Emitter, FRAME, Hardware, MAPPED, Source};
use super::exit::Exit;
use super::layout::field;
use super::update::bind;
use crate::machine::cell::{Header, Tag};
use crate::machine::code::{Pc, Reg, Routine};
use crate::term::Arithmetic;

const INTEGER: i32 = Header::INTEGER.0 as i32;

pub fn compute(
    emitter: &mut Emitter,
    pc: Pc,
    operation: Arithmetic,
    to: Reg,
    args: [Reg; 2],
    lazy: Option<Header>,
) {
    let operands = emitter.sources(args);
    let next = emitter.start(pc.next());
    let rare = emitter.defer(move |emitter| emitter.leave_at(Exit::Interpret, pc));
    let unevaluated = match lazy {
        None => rare,
        Some(thunk) => emitter.defer(move |emitter| {
            emitter.add(
                EAX,
                &[thunk.into(), Source::Field(field::STAMP)],
                &emitter.sources(args),
            );
            emitter.assign(to, EAX.into());
            x64!(emitter; jmp =>next);
        }),
    };
    for (operand, register) in operands.into_iter().zip([EAX, ECX]) {
        let Hardware(node) = emitter.held(operand, register);
        x64!(emitter; cmp DWORD [r15 + Rq(node) * 4], INTEGER; jne =>unevaluated; mov Rq(register.0), [r15 + Rq(node) * 4 + 4]);
    }
    if !operation.is_comparison() {
        arithmetic(emitter, operation, rare);
        return make_integer(emitter, to);
    }
    let no = emitter.runtime.falsity.0.cast_signed();
    let yes = emitter.runtime.truth.0.cast_signed();
    x64!(emitter; cmp rax, rcx; mov eax, no; mov ecx, yes);
    match operation {
        Arithmetic::Less => x64!(emitter; cmovl eax, ecx),
        Arithmetic::AtMost => x64!(emitter; cmovle eax, ecx),
        Arithmetic::Greater => x64!(emitter; cmovg eax, ecx),
        _ => x64!(emitter; cmovge eax, ecx),
    }
    emitter.assign(to, EAX.into());
}

/// From `rax` and `rcx` to `rax`. An error, or a negative divisor, goes to `rare`.
pub fn arithmetic(emitter: &mut Emitter, operation: Arithmetic, rare: DynamicLabel) {
    match operation {
        Arithmetic::Add => x64!(emitter; add rax, rcx; jo =>rare),
        Arithmetic::Subtract => x64!(emitter; sub rax, rcx; jo =>rare),
        Arithmetic::Multiply => x64!(emitter; imul rax, rcx; jo =>rare),
        Arithmetic::Div | Arithmetic::Mod | Arithmetic::Quot | Arithmetic::Rem => {
            x64!(emitter; test rcx, rcx; jle =>rare; cqo; idiv rcx);
            match operation {
                Arithmetic::Div => x64!(emitter; sar rdx, 63; add rax, rdx),
                Arithmetic::Mod => {
                    x64!(emitter; lea rax, [rdx + rcx]; test rdx, rdx; cmovns rax, rdx)
                }
                Arithmetic::Rem => x64!(emitter; mov rax, rdx),
                _ => {}
            }
        }
        _ => unreachable!("a comparison gives no number"),
    }
}

/// Of the number in `rax`.
pub fn make_integer(emitter: &mut Emitter, to: Reg) {
    let node = emitter.source(to).hardware_or(EAX);
    x64!(emitter; mov DWORD [r15 + r14 * 4], INTEGER; mov [r15 + r14 * 4 + 4], rax; mov Rd(node.0), r14d; add r14d, 3);
    emitter.assign(to, node.into());
}

/// As `equality.rs`, which gets most variables, and constructors of more than two arguments.
pub fn compare(emitter: &mut Emitter, pc: Pc, routine: Routine) {
    let comparison = if routine == Routine::Unify {
        emitter.runtime.unify
    } else {
        emitter.runtime.same
    };
    let proceed = emitter.start(emitter.runtime.proceed);
    let again = emitter.start(comparison.again);
    let no = emitter.runtime.falsity;
    let yes = emitter.runtime.truth;
    let trap = emitter.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
    let equal = emitter.defer(move |emitter| x64!(emitter; mov esi, yes.0 as i32; jmp =>proceed));
    let different = emitter.defer(move |emitter| match routine {
        Routine::Unify => x64!(emitter; jmp ->fail),
        _ => x64!(emitter; mov esi, no.0 as i32; jmp =>proceed),
    });
    let literals = emitter.defer(move |emitter| {
        if routine == Routine::Unify && emitter.semantics.has_unknowns {
            bind_to_constant(emitter, equal, trap);
        }
        x64!(emitter
            ; cmp eax, ecx; jne =>trap; and eax, 7; cmp eax, Tag::Literal as i32; jne =>trap
            ; mov rax, [r15 + rsi * 4 + 4]; cmp rax, [r15 + rdi * 4 + 4]; je =>equal; jmp =>different
        );
    });
    x64!(emitter
        ; mov eax, [r15 + rsi * 4]; mov ecx, [r15 + rdi * 4]
        // Unless both are constructors without a flag.
        ; mov edx, eax; or edx, ecx; test dl, 15; jnz =>literals
        ; cmp eax, ecx; jne =>different
        // The arity.
        ; mov rdx, [rsp]; mov edx, [rdx + rax]; test edx, edx; jz =>equal
        ; cmp esi, edi; je =>trap
        ; cmp edx, 2; ja =>trap; jb >first
        ; mov eax, [r15 + rsi * 4 + 8]; mov ecx, [r15 + rdi * 4 + 8]
    );
    emitter.add(
        FRAME,
        &[comparison.rest.into(), FRAME.into()],
        &[EAX.into(), ECX.into()],
    );
    x64!(emitter; first:; mov esi, [r15 + rsi * 4 + 4]; mov edi, [r15 + rdi * 4 + 4]; jmp =>again);
}

/// If one side is a variable and the other is constant data, binds it and goes to `equal`. Else `eax` and `ecx` stay.
fn bind_to_constant(emitter: &mut Emitter, equal: DynamicLabel, trap: DynamicLabel) {
    let found = emitter.defer(move |emitter| {
        unless_free_to_bind(emitter, trap);
        x64!(emitter; xchg eax, edx);
        bind(emitter, equal);
    });
    let [left, right] = [MAPPED[0], MAPPED[1]];
    for (variable, other) in [(left, right), (right, left)] {
        x64!(emitter
            ; cmp Rd(other), [rbp + field::YOUNG]; jae >otherwise
            ; mov edx, [r15 + Rq(variable) * 4]; and edx, 7; cmp edx, Tag::Variable as i32; jne >otherwise
            ; mov eax, Rd(variable); mov edx, Rd(other); jmp =>found
            ; otherwise:
        );
    }
}
