//! The code of each instruction.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::branch::{branch, descend, force};
use super::cases::come_back;
use super::choice::{choose, count_choice};
use super::emitter::{EAX, Emitter, FRAME, Source};
use super::exit::Exit;
use super::formula::{calculate, decide};
use super::frames::{enter_call, evaluate, give, push};
use super::guards::{choose_by_guards, guard_evaluated};
use super::layout::field;
use super::primitive::{compare, compute};
use crate::machine::cell::Header;
use crate::machine::code::{Instruction, Pc, Reg, Routine};

fn make(emitter: &mut Emitter, to: Reg, header: Header, args: impl IntoIterator<Item = Reg>) {
    let with_stamp = [header.into(), Source::Field(field::STAMP)];
    let head = &with_stamp[..header.tag().first_argument()];
    let args = emitter.sources(args);
    let register = emitter.source(to).hardware_or(EAX);
    emitter.add(register, head, &args);
    emitter.assign(to, register.into());
}

fn call(emitter: &mut Emitter, thunk: Header, args: impl IntoIterator<Item = Reg>) {
    let arity = emitter.code.arity(thunk);
    let arguments = emitter.sources(args.into_iter().take(arity));
    emitter.pass(&arguments);
    enter_call(emitter, thunk);
}

fn construct(emitter: &mut Emitter, header: Header, args: impl IntoIterator<Item = Reg>) {
    emitter.add(EAX, &[header.into()], &emitter.sources(args));
    give(emitter);
}

fn jump(emitter: &mut Emitter, target: Pc) {
    let label = emitter.start(target);
    x64!(emitter; jmp =>label);
}

pub fn instruction(emitter: &mut Emitter, pc: Pc) {
    let code = emitter.code;
    match *code.instruction(pc) {
        Instruction::Branch {
            reg,
            base,
            site,
            resume,
            ..
        }
        | Instruction::Switch {
            reg,
            base,
            site,
            resume,
            ..
        } => branch(emitter, pc, reg, base, site, resume),
        Instruction::Force { reg, rigid, resume } => force(emitter, pc, reg, rigid, resume),
        Instruction::Descend {
            regs,
            headers,
            offsets,
        } => descend(emitter, pc, regs, headers, offsets),
        Instruction::Field { to, from, offset } => {
            emitter.load(EAX, emitter.source(from));
            emitter.unpack(EAX, offset as usize, [to]);
        }
        Instruction::Fields { from, base, len } => {
            emitter.load(EAX, emitter.source(from));
            emitter.unpack(EAX, 1, base.and_next(len as usize));
        }
        Instruction::Make1 { to, header, arg } => make(emitter, to, header, [arg]),
        Instruction::Make2 { to, header, args } => make(emitter, to, header, args),
        Instruction::Thunk2 {
            to, header, args, ..
        } => make(
            emitter,
            to,
            header,
            args.into_iter().take(code.arity(header)),
        ),
        Instruction::Make {
            to,
            header,
            ref args,
        }
        | Instruction::Thunk {
            to,
            header,
            ref args,
        } => make(emitter, to, header, code.registers(args)),
        Instruction::Variable { to, header } => {
            count_choice(emitter);
            make(emitter, to, header, []);
        }
        Instruction::Constant { to, node } => emitter.assign(to, Source::Constant(node)),
        Instruction::Move { to, from } => emitter.assign(to, emitter.source(from)),
        Instruction::Push { frame, .. } => push(emitter, Pc(frame.number())),
        Instruction::Resume {
            to,
            ref saved,
            next,
        } => {
            emitter.unpack(FRAME, 2, code.registers(saved));
            emitter.assign(to, EAX.into());
            x64!(emitter; mov r13d, [r15 + r13 * 4 + 4]);
            match *code.instruction(next) {
                Instruction::Branch { reg, .. } | Instruction::Switch { reg, .. } if reg == to => {
                    come_back(emitter, next)
                }
                _ => jump(emitter, next),
            }
        }
        Instruction::Call2 { thunk, args, .. } => call(emitter, thunk, args),
        Instruction::Call {
            thunk, ref args, ..
        } => call(emitter, thunk, code.registers(args)),
        Instruction::Eval { reg } => evaluate(emitter, emitter.source(reg)),
        Instruction::Return1 { header, arg } => construct(emitter, header, [arg]),
        Instruction::Return2 { header, args } => construct(emitter, header, args),
        Instruction::Compute {
            operation,
            to,
            args,
            lazy,
            ..
        } => compute(emitter, pc, operation, to, args, lazy),
        Instruction::Calculate { formula, to, done } => {
            calculate(emitter, pc, &code.formulas[formula as usize], to, done)
        }
        Instruction::Decide { test, targets } => {
            decide(emitter, pc, &code.tests[test as usize], targets)
        }
        Instruction::Jump { target } => jump(emitter, target),
        Instruction::Fail => x64!(emitter; jmp ->fail),
        Instruction::Step { .. } => {
            let trap = emitter.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
            x64!(emitter; cmp BYTE [rbp + field::IS_WOKEN], 0; jne =>trap);
        }
        Instruction::Routine {
            routine: routine @ (Routine::Unify | Routine::Same),
            ..
        } => compare(emitter, pc, routine),
        Instruction::Choose { leaf } => match code.leaf(leaf).state {
            Some(round) => choose_by_guards(emitter, pc, leaf, round),
            None => choose(emitter, pc, leaf),
        },
        Instruction::Guarded { leaf } => guard_evaluated(emitter, pc, leaf),
        Instruction::Routine { .. } => emitter.leave_at(Exit::Instruction, pc),
        Instruction::Native(native) => emitter.leave(Exit::Frame(native)),
    }
}
