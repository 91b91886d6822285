//! The usual course of `machine/guards.rs`: each guard is evaluated ahead once, in order, and comes to a value.
//! After any other, and during a turn, the trap goes on.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::choice::choose_among;
use super::emitter::{EAX, Emitter};
use super::exit::Exit;
use super::frames::{evaluate, push};
use super::layout::field;
use crate::machine::cell::{Ref, Tag};
use crate::machine::code::{Instruction, Leaf, LeafId, Pc, Reg};
use crate::machine::guards::{LONGEST_TURN, Round, SHORTEST_TURN};

/// A set of rules is a byte. A leaf with more is left to the trap.
const MOST_RULES: usize = 8;
/// In `ecx`, the rules that may apply are the first byte, and those whose guard is a thunk the second.
const PENDING: usize = MOST_RULES;

/// `->extend_deadline` does so for the outermost guard, as `end_of_new_turn` says. Uses `eax`, `ecx` and `edx`.
pub fn deadline_routine(emitter: &mut Emitter) {
    x64!(emitter
        ; ->extend_deadline:
        ; mov rax, [rbp + field::GRANTED]; sub rax, r12
        ; mov rcx, QWORD SHORTEST_TURN; cmp rax, rcx; cmovg rcx, rax
        ; mov rdx, QWORD LONGEST_TURN; cmp rcx, rdx; cmovg rcx, rdx
        ; add rax, rcx; cmp rax, [rbp + field::GUARD_DEADLINE]; cmovl rax, [rbp + field::GUARD_DEADLINE]
        ; mov [rbp + field::GUARD_DEADLINE], rax
        ; ret
    );
}

/// The rules that have a guard, with its register.
fn guards(leaf: &Leaf) -> impl Iterator<Item = (u32, Reg)> {
    let rules = (0..).zip(&leaf.rules);
    rules.filter_map(|(at, &(_, guard))| Some((at, guard?)))
}

/// Puts the two sets of rules in `ecx`.
fn survey(emitter: &mut Emitter, leaf: &Leaf) {
    let truth = emitter.runtime.truth.0.cast_signed();
    let all = (1 << leaf.rules.len()) - 1;
    x64!(emitter; mov ecx, all);
    for (at, guard) in guards(leaf) {
        emitter.load(EAX, emitter.source(guard));
        x64!(emitter
            ; again:
            ; cmp eax, truth; je >known
            ; mov edx, [r15 + rax * 4]; and edx, 7; jz >out
            ; cmp edx, Tag::Thunk as i32; je >pending
            ; cmp edx, Tag::Literal as i32; je >out
            // A variable or a hole.
            ; cmp edx, Tag::Conditional as i32; ja >known
            ; mov eax, [r15 + rax * 4 + 4]; jmp <again
            ; out:
            ; xor ecx, 1 << at; jmp >known
            ; pending:
            ; or ecx, 1 << PENDING << at
            ; known:
        );
    }
}

pub fn choose_by_guards(emitter: &mut Emitter, pc: Pc, id: LeafId, round: Reg) {
    let leaf = emitter.code.leaf(id);
    if leaf.rules.len() > MOST_RULES {
        return emitter.leave_at(Exit::Instruction, pc);
    }
    let trap = emitter.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
    survey(emitter, leaf);
    for (at, &(target, _)) in leaf.rules.iter().enumerate() {
        let target = emitter.start(target);
        x64!(emitter; cmp cl, (1u8 << at).cast_signed(); je =>target);
    }
    x64!(emitter; test cl, cl; jz ->fail);
    for (at, guard) in guards(leaf) {
        let enter =
            emitter.defer(move |emitter| enter_guard(emitter, leaf, round, (at, guard), trap));
        x64!(emitter; test ecx, 1 << PENDING << at; jnz =>enter);
    }
    x64!(emitter; lea eax, [rcx + Ref::IMMEDIATE.cast_signed()]);
    choose_among(emitter, id, trap);
}

fn enter_guard(
    emitter: &mut Emitter,
    leaf: &Leaf,
    round: Reg,
    (at, guard): (u32, Reg),
    trap: DynamicLabel,
) {
    let entered = Round::first(at).cell().0.cast_signed();
    emitter.load(EAX, emitter.source(round));
    x64!(emitter
        // No guard is blocked, none after this one has been tried, and no turn has run out.
        ; cmp eax, entered; ja =>trap; test eax, Round::MASK.cast_signed(); jnz =>trap
        ; mov al, [rbp + field::IS_WOKEN]; or al, [rbp + field::IS_IN_TURN]; or al, [rbp + field::IS_DISAPPOINTED]; jnz =>trap
        ; cmp DWORD [rbp + field::GUARDS], 0; jne >inner; call ->extend_deadline
        ; inner:
        ; inc DWORD [rbp + field::GUARDS]; mov eax, entered
    );
    emitter.assign(round, EAX.into());
    push(emitter, leaf.after_guard);
    evaluate(emitter, emitter.source(guard));
}

/// The current guard has come to the value in the scratch register.
pub fn guard_evaluated(emitter: &mut Emitter, pc: Pc, id: LeafId) {
    let leaf = emitter.code.leaf(id);
    let (Some(round), &Instruction::Resume { next, .. }) =
        (leaf.state, emitter.code.instruction(leaf.resume))
    else {
        return emitter.leave_at(Exit::Instruction, pc);
    };
    let choose = emitter.start(next);
    emitter.load(EAX, emitter.source(round));
    for (at, guard) in guards(leaf) {
        x64!(emitter; cmp eax, Round::first(at).cell().0.cast_signed(); jne >other);
        emitter.assign(guard, emitter.source(Reg::SCRATCH));
        x64!(emitter; dec DWORD [rbp + field::GUARDS]; jmp =>choose; other:);
    }
    emitter.leave_at(Exit::Instruction, pc);
}
