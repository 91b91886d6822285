//! What the inner loop leaves to others: variables, mismatches, errors and routines.

use super::Machine;
use super::cell::{Header, Ref, Tag};
use super::code::{Instruction, Key, Native, Pc, Reg, Routine};
use super::reduce::Next;
use super::unwind::Reason;
use crate::term::ArithmeticError;

impl Machine {
    #[inline]
    pub(super) fn reg(&mut self, reg: Reg) -> &mut Ref {
        &mut self.registers[usize::from(reg.0)]
    }

    /// Pushes the frame of a `Resume`.
    #[inline(always)]
    pub(super) fn save(&mut self, resume: Pc) {
        let Instruction::Resume { saved, .. } = &self.code.instructions[resume.0 as usize] else {
            unreachable!("only those have frames")
        };
        let frame = self.heap.reserve(usize::from(saved.len) + 2);
        let cells = &mut self.heap.cells[frame.index()..][..usize::from(saved.len) + 2];
        (cells[0], cells[1]) = (resume.frame().cell(), self.branch.frame);
        cells[2..]
            .iter_mut()
            .zip(self.code.registers(saved))
            .for_each(|(cell, reg)| *cell = self.registers[usize::from(reg.0)]);
        self.branch.frame = frame;
    }

    /// Pops the frame of a `Resume`, and gives the instruction that it leads to.
    #[inline(always)]
    pub(super) fn restore(&mut self) -> Pc {
        let frame = self.branch.frame;
        let Instruction::Resume { saved, next, .. } =
            &self.code.instructions[self.heap.header(frame).number() as usize]
        else {
            unreachable!("it is such a frame")
        };
        let cells = &self.heap.cells[frame.index() + 1..][..usize::from(saved.len) + 1];
        cells[1..]
            .iter()
            .zip(self.code.registers(saved))
            .for_each(|(cell, reg)| self.registers[usize::from(reg.0)] = *cell);
        self.branch.frame = cells[0];
        *next
    }

    pub(super) fn truth(&self, truth: bool) -> Ref {
        self.runtime.truth[usize::from(truth)]
    }

    /// Completes a step whose result is `node`.
    pub(super) fn proceed(&mut self, node: Ref) -> Next {
        self.registers[0] = node;
        Next::Run(self.runtime.proceed)
    }

    /// Sets the computation aside, to come back to the instruction of `resume` with no value.
    pub(super) fn set_aside(&mut self, resume: Pc, reason: Reason) -> Next {
        self.save(resume);
        self.unwind(reason, self.truth(true))
    }

    pub(super) fn fail(&mut self) -> Next {
        if self.branch.guards == 0 {
            return Next::Backtrack;
        }
        let failed = self.heap.add([self.runtime.failed.cell(), self.stamp]);
        self.unwind(Reason::Fails, failed)
    }

    pub(super) fn key(&self, node: Ref) -> Key {
        let header = self.heap.header(node);
        if header == Header::INTEGER {
            Key::Integer(self.heap.integer(node))
        } else {
            Key::Constructor(header.unflagged())
        }
    }

    fn inspect(&mut self, reg: Reg, base: Reg, site: u32, resume: Pc) -> Next {
        let node = *self.reg(reg);
        let own = &self.code.sites[site as usize];
        if self.heap.tag(node) == Tag::Variable {
            let rigid = own.rigid;
            self.save(resume);
            return if rigid {
                self.suspend(node)
            } else {
                self.narrow(node, site)
            };
        }
        // The instruction itself knows the first two constructors, but not their flagged headers.
        let is_known = own.targets.len() <= 2
            && self.heap.tag(node) == Tag::Constructor
            && !self.heap.header(node).is_flagged();
        let Some(&target) = (!is_known)
            .then(|| own.targets.get(&self.key(node)))
            .flatten()
        else {
            return own.otherwise.map_or_else(|| self.fail(), Next::Run);
        };
        self.registers[usize::from(base.0)..][..2]
            .copy_from_slice(&[self.heap.get(node, 1), self.heap.get(node, 2)]);
        Next::Run(target)
    }

    /// The instruction at `pc` could not be carried out in the inner loop.
    pub(super) fn instruction(&mut self, pc: Pc) -> Next {
        match self.code.instructions[pc.0 as usize] {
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
            } => self.inspect(reg, base, site, resume),
            Instruction::Force { reg, resume, .. } => {
                let variable = *self.reg(reg);
                self.save(resume);
                self.suspend(variable)
            }
            // The rule that this guard belongs to may never be taken.
            Instruction::Compute { resume, .. } if self.branch.guards > 0 => {
                self.set_aside(resume, Reason::Blocked)
            }
            Instruction::Compute {
                operation, args, ..
            } => {
                let [left, right] =
                    args.map(|reg| self.registers[usize::from(reg.0)])
                        .map(|node| {
                            (self.heap.tag(node) == Tag::Integer).then(|| self.heap.integer(node))
                        });
                let error = left
                    .zip(right)
                    .and_then(|(left, right)| operation.compute(left, right).err());
                self.error = Some(error.unwrap_or(ArithmeticError::NotAnInteger));
                Next::Exhausted
            }
            Instruction::Choose { leaf } => self.choose(leaf),
            Instruction::Guarded { leaf } => self.guard_evaluated(leaf),
            Instruction::Step { resume } => self.set_aside(resume, Reason::Woken),
            Instruction::Routine { routine, resume } => match routine {
                Routine::Unify => self.unify(resume),
                Routine::Guess(reg) => self.guess_constructor(reg, pc, resume),
                Routine::Same => self.same(resume),
                Routine::Both => {
                    let [left, right] = [self.registers[0], self.registers[1]];
                    self.branch.frame = self.heap.add([
                        Native::BothLeft.header().cell(),
                        self.branch.frame,
                        right,
                        self.bindings,
                    ]);
                    Next::Eval(left)
                }
                Routine::Thaw => {
                    let [node, frame] = [self.registers[0], self.registers[1]];
                    self.branch.frame = self.heap.copy_with(
                        frame,
                        self.code.size(self.heap.header(frame)),
                        1,
                        self.branch.frame,
                    );
                    Next::Eval(node)
                }
            },
            _ => self.fail(),
        }
    }

    /// A value has reached a native frame.
    pub(super) fn frame(&mut self, native: Native, value: Ref) -> Next {
        let frame = self.branch.frame;
        let (is_true, is_variable) = (
            value == self.truth(true),
            self.heap.tag(value) == Tag::Variable,
        );
        match native {
            Native::BothLeft | Native::BothRight if is_true => {
                self.branch.frame = self.heap.get(frame, 1);
                self.proceed(self.heap.get(frame, 2))
            }
            Native::BothLeft | Native::BothRight if is_variable => self.suspend(value),
            Native::BothLeft => self.fail(),
            Native::BothRight => self.unwind(Reason::Suspends, value),
            // Two updates in a row come only of setting a computation aside.
            Native::Update => Next::Eval(value),
            _ => {
                self.branch.frame = self.heap.get(frame, 1);
                self.normalize(value)
            }
        }
    }
}
