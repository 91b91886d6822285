//! The instructions that evaluate a register in place.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::cases::{come_back, dispatch};
use super::choice::narrow;
use super::emitter::{EAX, EDX, Emitter, Hardware, Source};
use super::exit::Exit;
use super::frames::{enter_thunk, push};
use crate::machine::cell::{Header, Tag, UNARY, encode};
use crate::machine::code::{Key, Pc, Reg, SiteId};

/// More literals than this are looked up by the trap.
const MOST_LITERALS: usize = 16;

/// For the node in `eax` and its header in `ecx`: evaluates a thunk, or follows an indirection, and comes back to
/// the instruction. For anything else the code goes on, with the tag in `edx`.
fn unevaluated(emitter: &mut Emitter, pc: Pc, reg: Reg, resume: Pc) {
    x64!(emitter; mov edx, ecx; and edx, 7; cmp edx, Tag::Thunk as i32; jne >other);
    push(emitter, resume);
    enter_thunk(emitter);
    x64!(emitter; other:; lea ecx, [rdx - Tag::Indirection as i32]; cmp ecx, 1; ja >direct);
    x64!(emitter; mov eax, [r15 + rax * 4 + 4]);
    emitter.assign(reg, EAX.into());
    come_back(emitter, pc);
    x64!(emitter; direct:);
}

pub fn branch(emitter: &mut Emitter, pc: Pc, reg: Reg, base: Reg, id: SiteId, resume: Pc) {
    let site = emitter.code.site(id);
    let mut constructors = Vec::new();
    let mut literals = Vec::new();
    for (key, &target) in &site.targets {
        match *key {
            Key::Constructor(header) => constructors.push((header, target)),
            Key::Literal(literal) => literals.push((encode(literal), target)),
        }
    }

    let missed = emitter.defer(move |emitter| {
        unevaluated(emitter, pc, reg, resume);
        let trap = emitter.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
        if emitter.semantics.has_unknowns && !site.rigid {
            let variable = emitter.defer(move |emitter| narrow(emitter, id, resume, trap));
            x64!(emitter; cmp edx, Tag::Variable as i32; je =>variable);
        }
        // The literals of one branch have one type, unless the program has a type error.
        let header = literals.first().map(|&((header, _), _)| header);
        let is_mixed = literals.iter().any(|&((own, _), _)| Some(own) != header);
        if literals.len() > MOST_LITERALS || is_mixed {
            return x64!(emitter; jmp =>trap);
        }
        if let Some(header) = header {
            x64!(emitter; cmp DWORD [r15 + rax * 4], header.0 as i32; jne =>trap);
            for &((_, bits), target) in &literals {
                let label = emitter.start(target);
                x64!(emitter; mov rdx, QWORD bits; cmp [r15 + rax * 4 + 4], rdx; je =>label);
            }
        } else {
            // The trap has variables to wait for, holes, and constructors with their flag set.
            x64!(emitter; test BYTE [r15 + rax * 4], 15; jnz =>trap);
        }
        match site.otherwise.map(|otherwise| emitter.start(otherwise)) {
            Some(label) => x64!(emitter; jmp =>label),
            None => x64!(emitter; jmp ->fail),
        }
    });
    emitter.load(EAX, emitter.source(reg));
    x64!(emitter; mov ecx, [r15 + rax * 4]);
    dispatch(emitter, pc, base, &constructors, missed);
}

pub fn descend(
    emitter: &mut Emitter,
    pc: Pc,
    regs: [Reg; 2],
    headers: [Header; 2],
    offsets: [u16; 2],
) {
    let sides = if regs[0] == regs[1] { 0..1 } else { 0..2 };
    let again = emitter.start(pc);
    let next = emitter.start(pc.next());
    for side in sides.clone() {
        let Hardware(node) = emitter.held(emitter.source(regs[side]), EAX);
        let other = emitter.defer(move |emitter| {
            x64!(emitter; and ecx, 6; cmp ecx, Tag::Indirection as i32; jne =>next);
            emitter.unpack(Hardware(node), 1, [regs[side]]);
            x64!(emitter; jmp =>again);
        });
        x64!(emitter; mov ecx, [r15 + Rq(node) * 4]; cmp ecx, headers[side].0 as i32; jne =>other);
    }
    let step = emitter.out.new_dynamic_label();
    if let [Source::Hardware(one), Source::Hardware(other)] = regs.map(|reg| emitter.source(reg))
        && headers
            .iter()
            .all(|&header| emitter.code.size(header) == UNARY)
    {
        descend_runs(emitter, [one, other], headers, step, again);
    }
    x64!(emitter; =>step);
    for side in sides {
        let node = emitter.held(emitter.source(regs[side]), EAX);
        emitter.unpack(node, offsets[side].into(), [regs[side]]);
    }
    x64!(emitter; dec r12; jmp =>again);
}

/// Descends for as long as each node lies right after its argument, as in constants and after a collection. No load
/// then waits for the one before it. The nodes have the headers; if they do not lie so, this goes to `step`.
fn descend_runs(
    emitter: &mut Emitter,
    nodes: [Hardware; 2],
    headers: [Header; 2],
    step: DynamicLabel,
    again: DynamicLabel,
) {
    const STRIDE: i8 = 2;
    const { assert!(STRIDE as usize == UNARY) };
    let count = if nodes[0] == nodes[1] { 1 } else { 2 };
    // Each side has a register for both cells that its next node must have.
    let sides = || nodes.into_iter().zip([EAX, EDX]).zip(headers).take(count);
    for ((Hardware(node), Hardware(expected)), _) in sides() {
        x64!(emitter; lea Rd(expected), [Rq(node) - i32::from(STRIDE)]; cmp [r15 + Rq(node) * 4 + 4], Rd(expected); jne =>step);
    }
    for ((_, Hardware(expected)), header) in sides() {
        x64!(emitter; shl Rq(expected), 32; or Rq(expected), header.0 as i32);
    }
    x64!(emitter; mov rcx, QWORD i64::from(STRIDE) << 32; .align 16; run:; dec r12);
    for ((Hardware(node), Hardware(expected)), _) in sides() {
        x64!(emitter; sub Rd(node), BYTE STRIDE; sub Rq(expected), rcx);
    }
    for (at, ((Hardware(node), Hardware(expected)), _)) in sides().enumerate() {
        x64!(emitter; cmp [r15 + Rq(node) * 4], Rq(expected));
        if at + 1 < count {
            x64!(emitter; jne =>again);
        }
    }
    x64!(emitter; je <run; jmp =>again);
}

pub fn force(emitter: &mut Emitter, pc: Pc, reg: Reg, rigid: bool, resume: Pc) {
    let next = emitter.start(pc.next());
    let missed = emitter.defer(move |emitter| {
        unevaluated(emitter, pc, reg, resume);
        x64!(emitter; cmp edx, Tag::Literal as i32; je =>next);
        if !rigid {
            x64!(emitter; cmp edx, Tag::Variable as i32; je =>next);
        }
        emitter.leave_at(Exit::Instruction, pc);
    });
    emitter.load(EAX, emitter.source(reg));
    x64!(emitter; mov ecx, [r15 + rax * 4]; test cl, 7; jz =>next; cmp ecx, Header::INTEGER.0 as i32; jne =>missed);
}
