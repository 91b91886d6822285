//! Which registers are read again. A frame saves only those, and the collector sees no others.

use rustc_hash::FxHashMap;

use super::op::{LOADED_BY_BRANCH, Label, Op};
use crate::limits::poll;
use crate::machine::code::Reg;
use crate::machine::formula::Formula;

/// A sorted set of registers. Those that hold constants are left out.
#[derive(Clone, Default)]
struct Live(Vec<Reg>);

impl Live {
    fn read(&mut self, regs: impl IntoIterator<Item = Reg>) {
        for reg in regs {
            if reg < Reg::CONSTANTS
                && let Err(at) = self.0.binary_search(&reg)
            {
                self.0.insert(at, reg);
            }
        }
    }

    fn write(&mut self, regs: impl IntoIterator<Item = Reg>) {
        for reg in regs {
            if let Ok(at) = self.0.binary_search(&reg) {
                self.0.remove(at);
            }
        }
    }

    fn without(&self, reg: Reg) -> Vec<Reg> {
        self.0
            .iter()
            .copied()
            .filter(|&other| other != reg)
            .collect()
    }
}

/// A walk from the last operation to the first. Every jump goes forwards, so one is enough.
#[derive(Default)]
struct Liveness {
    live: Live,
    at_label: FxHashMap<Label, Live>,
}

impl Liveness {
    fn may_jump_to(&mut self, label: Label) {
        self.live.read(self.at_label[&label].0.iter().copied());
    }

    /// Goes from what is live after the operation to what is live before it.
    fn step_back(&mut self, op: &Op) {
        if !op.falls_through() {
            self.live.0.clear();
        }
        let live = &mut self.live;
        match op {
            Op::Label(label) => _ = self.at_label.insert(*label, live.clone()),
            Op::Branch {
                reg,
                base,
                cases,
                otherwise,
                ..
            } => {
                for case in cases {
                    self.may_jump_to(case.label);
                }
                self.live.write(base.and_next(LOADED_BY_BRANCH));
                if let Some(label) = otherwise {
                    self.may_jump_to(*label);
                }
                self.live.read([*reg]);
            }
            Op::Fields { from, base, len } => {
                live.write(base.and_next(*len as usize));
                live.read([*from]);
            }
            Op::Make { to, args, .. } => {
                live.write([*to]);
                live.read(args.iter().copied());
            }
            Op::Compute { to, args, .. } => {
                live.write([*to]);
                live.read(*args);
            }
            Op::Move { to, from } | Op::Field { to, from, .. } => {
                live.write([*to]);
                live.read([*from]);
            }
            Op::Variable { to, .. } | Op::Constant { to, .. } => live.write([*to]),
            Op::Force { reg, .. } | Op::Eval(reg) => live.read([*reg]),
            Op::Descend(sides) => live.read(sides.map(|side| side.reg)),
            Op::Push { resume, to } => live.read(self.at_label[resume].without(*to)),
            Op::Call { args, .. } | Op::Return { args, .. } => live.read(args.iter().copied()),
            Op::Calculate { formula, to, done } => {
                live.read(self.at_label[done].without(*to));
                live.read(formula.registers());
            }
            Op::Decide { test, targets } => {
                live.read(test.sides.iter().flat_map(Formula::registers));
                for &label in targets {
                    self.may_jump_to(label);
                }
            }
            Op::Jump(label) => self.may_jump_to(*label),
            Op::Choose { rules, state } => {
                live.read(*state);
                for &(label, guard) in rules {
                    self.may_jump_to(label);
                    self.live.read(guard);
                }
            }
            Op::Routine(routine) => live.read(routine.operands()),
            Op::Fail | Op::Step => {}
        }
    }

    /// What the frame of the operation that was just passed saves. The register that gets the value is not saved.
    fn saved_by(&self, op: &Op) -> Vec<Reg> {
        match op {
            Op::Push { resume, to } => self.at_label[resume].without(*to),
            Op::Branch { reg, .. } | Op::Force { reg, .. } => self.live.without(*reg),
            Op::Choose { .. } | Op::Step | Op::Routine(_) | Op::Compute { lazy: None, .. } => {
                self.live.0.clone()
            }
            _ => Vec::new(),
        }
    }
}

/// For each operation, the registers that its frame saves.
pub fn saved_registers(ops: &[Op]) -> Vec<Vec<Reg>> {
    let mut liveness = Liveness::default();
    let mut saved = Vec::with_capacity(ops.len());
    for op in ops.iter().rev() {
        poll();
        liveness.step_back(op);
        saved.push(liveness.saved_by(op));
    }
    saved.reverse();
    saved
}
