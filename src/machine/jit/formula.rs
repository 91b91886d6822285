//! `machine/formula.rs` as machine code. A result is in `rax`, and one that must wait is in a vector register.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::emitter::{EAX, ECX, EDX, Emitter, Hardware};
use super::primitive::{arithmetic, make_integer};
use crate::machine::cell::Tag;
use crate::machine::code::{Pc, Reg};
use crate::machine::formula::{Formula, Relation, Test};

/// Where the code goes if the formula has no value.
#[derive(Clone, Copy)]
struct Missed(DynamicLabel);

/// Puts the value in `to`, which is `rax` unless the formula is a leaf. So many results are `waiting`.
fn value(emitter: &mut Emitter, formula: &Formula, to: Hardware, waiting: u8, missed: Missed) {
    match *formula {
        Formula::Number(number) => x64!(emitter; mov Rq(to.0), QWORD number),
        Formula::Literal(reg, header) => {
            let again = emitter.out.new_dynamic_label();
            x64!(emitter; =>again);
            let node = emitter.held(emitter.source(reg), to);
            let other = emitter.defer(move |emitter| {
                x64!(emitter; mov edx, [r15 + Rq(node.0) * 4]; and edx, 6; cmp edx, Tag::Indirection as i32; jne =>missed.0);
                x64!(emitter; mov edx, [r15 + Rq(node.0) * 4 + 4]);
                emitter.assign(reg, EDX.into());
                x64!(emitter; jmp =>again);
            });
            x64!(emitter
                ; cmp DWORD [r15 + Rq(node.0) * 4], header.0 as i32; jne =>other
                ; mov Rq(to.0), [r15 + Rq(node.0) * 4 + 4]
            );
        }
        Formula::Apply(operation, ref sides) => {
            operands(emitter, sides, waiting, missed);
            arithmetic(emitter, operation, missed.0);
        }
    }
}

/// Into `rax` and `rcx`.
fn operands(emitter: &mut Emitter, [left, right]: &[Formula; 2], waiting: u8, missed: Missed) {
    let is_leaf = |side: &Formula| !matches!(side, Formula::Apply(..));
    if is_leaf(right) {
        value(emitter, left, EAX, waiting, missed);
        return value(emitter, right, ECX, waiting, missed);
    }
    value(emitter, right, EAX, waiting, missed);
    if is_leaf(left) {
        x64!(emitter; mov rcx, rax);
        return value(emitter, left, EAX, waiting, missed);
    }
    x64!(emitter; movq Rx(waiting), rax);
    value(emitter, left, EAX, waiting + 1, missed);
    x64!(emitter; movq rcx, Rx(waiting));
}

pub fn calculate(emitter: &mut Emitter, pc: Pc, formula: &Formula, to: Reg, done: Pc) {
    let missed = Missed(emitter.start(pc.next()));
    value(emitter, formula, EAX, 0, missed);
    make_integer(emitter, to);
    let done = emitter.start(done);
    x64!(emitter; jmp =>done);
}

pub fn decide(emitter: &mut Emitter, pc: Pc, test: &Test, targets: [Pc; 2]) {
    let missed = Missed(emitter.start(pc.next()));
    let [no, yes] = targets.map(|target| emitter.start(target));
    operands(emitter, &test.sides, 0, missed);
    x64!(emitter; cmp rax, rcx);
    match test.relation {
        Relation::Equal => x64!(emitter; je =>yes),
        Relation::Unequal => x64!(emitter; jne =>yes),
        Relation::Less => x64!(emitter; jl =>yes),
        Relation::AtMost => x64!(emitter; jle =>yes),
        Relation::Within => x64!(emitter; jb =>yes),
    }
    x64!(emitter; jmp =>no);
}
