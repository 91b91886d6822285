//! The code of each instruction.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::Exit;
use super::emitter::{EAX, Emitter, FRAME, Source, field};
use crate::machine::cell::{Header, Ref, Tag};
use crate::machine::code::{Instruction, Pc, Reg, Routine};

impl Emitter<'_> {
    fn make(&mut self, to: Reg, header: Header, args: impl IntoIterator<Item = Reg>) {
        let head = [header.into(), Source::Field(field::STAMP)];
        let (head, args) = (
            &head[..if header.tag() == Tag::Constructor {
                1
            } else {
                2
            }],
            self.sources(args),
        );
        let register = if let Source::Hardware(own) = self.source(to) {
            own
        } else {
            EAX
        };
        self.add(register, head, &args);
        self.assign(to, register.into());
    }

    fn call(&mut self, thunk: Header, args: impl IntoIterator<Item = Reg>) {
        self.pass(&self.sources(args.into_iter().take(self.code.size(thunk) - 2)));
        let entry = self.calls[thunk.number() as usize];
        x64!(self; jmp =>entry);
    }

    fn construct(&mut self, header: Header, args: impl IntoIterator<Item = Reg>) {
        self.add(EAX, &[header.into()], &self.sources(args));
        self.give();
    }

    fn jump(&mut self, target: Pc) {
        let label = self.start(target);
        x64!(self; jmp =>label);
    }

    pub fn instruction(&mut self, pc: Pc) {
        let code = self.code;
        match code.instructions[pc.0 as usize] {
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
            } => self.branch(pc, reg, base, site, resume),
            Instruction::Force { reg, rigid, resume } => self.force(pc, reg, rigid, resume),
            Instruction::Descend {
                regs,
                headers,
                offsets,
            } => self.descend(pc, regs, headers, offsets),
            Instruction::Fields { from, base, len } => {
                self.load(EAX, self.source(from));
                self.unpack(EAX, 1, (base.0..base.0 + len).map(Reg));
            }
            Instruction::Make1 { to, header, arg } => self.make(to, header, [arg]),
            Instruction::Make2 { to, header, args } => self.make(to, header, args),
            Instruction::Thunk2 {
                to,
                header,
                args,
                size,
            } => self.make(to, header, args.into_iter().take(size as usize - 2)),
            Instruction::Make {
                to,
                header,
                ref args,
            }
            | Instruction::Thunk {
                to,
                header,
                ref args,
            } => self.make(to, header, code.registers(args)),
            Instruction::Variable { to, header } => {
                if self.semantics.is_by_name {
                    x64!(self; inc DWORD [rbp + field::CHOICES]; or DWORD [rbp + field::CHOICES], Ref::IMMEDIATE as i32);
                }
                self.make(to, header, []);
            }
            Instruction::Constant { to, node } => self.assign(to, Source::Constant(node)),
            Instruction::Move { to, from } => self.assign(to, self.source(from)),
            Instruction::Push { frame, .. } => self.push(Pc(frame.number())),
            Instruction::Resume {
                to,
                ref saved,
                next,
            } => {
                self.unpack(FRAME, 2, code.registers(saved));
                self.assign(to, EAX.into());
                x64!(self; mov r13d, [r15 + r13 * 4 + 4]);
                self.jump(next);
            }
            Instruction::Call2 { thunk, args, .. } => self.call(thunk, args),
            Instruction::Call {
                thunk, ref args, ..
            } => self.call(thunk, code.registers(args)),
            Instruction::Eval { reg } => self.evaluate(self.source(reg)),
            Instruction::Return1 { header, arg } => self.construct(header, [arg]),
            Instruction::Return2 { header, args } => self.construct(header, args),
            Instruction::Compute {
                operation,
                to,
                args,
                lazy,
                ..
            } => self.compute(pc, operation, to, args, lazy),
            Instruction::Jump { target } => self.jump(target),
            Instruction::Fail => x64!(self; jmp ->fail),
            Instruction::Step { .. } => {
                let trap = self.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
                x64!(self; cmp BYTE [rbp + field::IS_WOKEN], 0; jne =>trap);
            }
            Instruction::Routine {
                routine: routine @ (Routine::Unify | Routine::Same),
                ..
            } => self.compare(pc, routine),
            Instruction::Choose { .. }
            | Instruction::Guarded { .. }
            | Instruction::Routine { .. } => self.leave_at(Exit::Instruction, pc),
            Instruction::Native(native) => self.leave(Exit::Frame, native as usize),
        }
    }
}
