//! The instructions that evaluate a register in place.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::Exit;
use super::emitter::{EAX, Emitter, Hardware};
use crate::machine::cell::{Header, Tag};
use crate::machine::code::{Key, Pc, Reg};

/// More cases than this are halved before they are compared.
const MOST_IN_A_ROW: usize = 4;
/// More integers than this are looked up by the trap.
const MOST_INTEGERS: usize = 16;

#[derive(Clone, Copy)]
struct Test {
    pc: Pc,
    base: Reg,
    /// Where the code goes when no case has the header.
    missed: DynamicLabel,
}

impl Emitter<'_> {
    /// For the node in `eax` and its header in `ecx`: evaluates a thunk, or follows an indirection, and comes back to
    /// the instruction. For anything else the code goes on, with the tag in `edx`.
    fn unevaluated(&mut self, pc: Pc, reg: Reg, resume: Pc) {
        x64!(self; mov edx, ecx; and edx, 7; cmp edx, Tag::Thunk as i32; jne >other);
        self.push(resume);
        self.enter_thunk();
        let again = self.start(pc);
        x64!(self; other:; lea ecx, [rdx - Tag::Indirection as i32]; cmp ecx, 1; ja >direct);
        self.unpack(EAX, 1, [reg]);
        x64!(self; jmp =>again; direct:);
    }

    /// The first case is tested last, since its code is the next.
    fn cases(&mut self, test: Test, cases: &mut [(Header, Pc)], is_last: bool) {
        if cases.len() > MOST_IN_A_ROW {
            cases.sort_by_key(|(header, _)| header.0);
            let ((low, high), lower) = (
                cases.split_at_mut(cases.len() / 2),
                self.out.new_dynamic_label(),
            );
            x64!(self; cmp ecx, high[0].0.0 as i32; jb =>lower);
            self.cases(test, high, false);
            x64!(self; =>lower);
            return self.cases(test, low, is_last);
        }
        cases.sort_by_key(|(_, target)| target.0);
        for (at, &(header, target)) in cases.iter().enumerate().rev() {
            let (arity, label) = (
                (self.code.size(header) - 1).min(2) as u16,
                self.start(target),
            );
            x64!(self; cmp ecx, header.0 as i32);
            if arity == 0 && at > 0 {
                x64!(self; je =>label);
                continue;
            }
            let next = if at == 0 {
                test.missed
            } else {
                self.out.new_dynamic_label()
            };
            x64!(self; jne =>next);
            self.unpack(EAX, 1, (0..arity).map(|at| Reg(test.base.0 + at)));
            if at > 0 {
                x64!(self; jmp =>label; =>next);
            } else if !is_last || target != test.pc.next() {
                x64!(self; jmp =>label);
            }
        }
    }

    pub fn branch(&mut self, pc: Pc, reg: Reg, base: Reg, site: u32, resume: Pc) {
        let site = &self.code.sites[site as usize];
        let (mut constructors, mut integers) = (Vec::new(), Vec::new());
        for (key, &target) in &site.targets {
            match *key {
                Key::Constructor(header) => constructors.push((header, target)),
                Key::Integer(value) => integers.push((value, target)),
            }
        }

        let missed = self.defer(move |emitter| {
            emitter.unevaluated(pc, reg, resume);
            let trap = emitter.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
            if integers.len() > MOST_INTEGERS {
                return x64!(emitter; jmp =>trap);
            }
            if !integers.is_empty() {
                x64!(emitter; cmp edx, Tag::Integer as i32; jne =>trap);
                for &(value, target) in &integers {
                    let label = emitter.start(target);
                    x64!(emitter; mov rdx, QWORD value; cmp [r15 + rax * 4 + 4], rdx; je =>label);
                }
            } else {
                // The trap has variables, and constructors with their flag set.
                x64!(emitter; test BYTE [r15 + rax * 4], 15; jnz =>trap);
            }
            match site.otherwise.map(|otherwise| emitter.start(otherwise)) {
                Some(label) => x64!(emitter; jmp =>label),
                None => x64!(emitter; jmp ->fail),
            }
        });
        self.load(EAX, self.source(reg));
        x64!(self; mov ecx, [r15 + rax * 4]);
        match &mut constructors[..] {
            [] => x64!(self; jmp =>missed),
            cases => self.cases(Test { pc, base, missed }, cases, true),
        }
    }

    pub fn descend(&mut self, pc: Pc, regs: [Reg; 2], headers: [Header; 2], offsets: [u16; 2]) {
        let (sides, again, next) = (
            if regs[0] == regs[1] { 0..1 } else { 0..2 },
            self.start(pc),
            self.start(pc.next()),
        );
        for side in sides.clone() {
            let Hardware(node) = self.held(self.source(regs[side]), EAX);
            let other = self.defer(move |emitter| {
                x64!(emitter; and ecx, 6; cmp ecx, Tag::Indirection as i32; jne =>next);
                emitter.unpack(Hardware(node), 1, [regs[side]]);
                x64!(emitter; jmp =>again);
            });
            x64!(self; mov ecx, [r15 + Rq(node) * 4]; cmp ecx, headers[side].0 as i32; jne =>other);
        }
        for side in sides {
            let node = self.held(self.source(regs[side]), EAX);
            self.unpack(node, offsets[side].into(), [regs[side]]);
        }
        x64!(self; dec r12; jmp =>again);
    }

    pub fn force(&mut self, pc: Pc, reg: Reg, rigid: bool, resume: Pc) {
        let next = self.start(pc.next());
        let missed = self.defer(move |emitter| {
            emitter.unevaluated(pc, reg, resume);
            if rigid {
                emitter.leave_at(Exit::Instruction, pc)
            } else {
                x64!(emitter; jmp =>next)
            }
        });
        self.load(EAX, self.source(reg));
        x64!(self; mov ecx, [r15 + rax * 4]; test cl, 7; jz =>next; cmp ecx, Header::INTEGER.0 as i32; jne =>missed);
    }
}
