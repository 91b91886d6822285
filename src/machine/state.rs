//! What every part of the machine works on, and the small moves that they are made of.

use super::agenda::Agenda;
use super::branch::Branch;
use super::cell::{Ref, Tag};
use super::code::{Code, FRAME_START, Instruction, Key, Pc, Reg, Registers, Runtime};
use super::enclosure::Enclosures;
use super::fairness::Credit;
use super::fuel::Fuel;
use super::heap::Heap;
use super::next::{Interruption, Next};
use super::semantics::Semantics;
use super::update;
use crate::term::RunError;

pub struct State {
    pub code: Box<Code>,
    pub runtime: Runtime,
    pub semantics: Semantics,
    pub heap: Heap,
    pub registers: Box<Registers>,
    pub branch: Branch,
    pub agenda: Agenda,
    pub fuel: Fuel,
    /// Depth-first search has none.
    pub credit: Option<Credit>,
    /// What new thunks and variables are stamped with. It grows with each choice point.
    pub stamp: Ref,
    /// Changes with each binding.
    pub bindings: Ref,
    /// The step at which the turn of the guard that is being evaluated ends.
    pub guard_deadline: i64,
    /// Whether some leaf no longer evaluates its guards ahead.
    pub is_disappointed: bool,
    /// In a set function's search, a variable with a stamp up to this one is outside.
    pub barrier: Ref,

    pub enclosures: Enclosures,
}

impl State {
    #[inline]
    pub fn get(&self, reg: Reg) -> Ref {
        self.registers[reg.index()]
    }

    #[inline]
    pub fn set(&mut self, reg: Reg, node: Ref) {
        self.registers[reg.index()] = node;
    }

    pub fn is_variable(&self, node: Ref) -> bool {
        self.heap.tag(node) == Tag::Variable
    }

    /// Of a variable.
    #[inline]
    pub fn is_outside(&self, variable: Ref) -> bool {
        self.heap.get(variable, 1) <= self.barrier
    }

    /// Of a constructor.
    #[inline]
    pub fn arity(&self, node: Ref) -> usize {
        self.code.arity(self.heap.header(node))
    }

    /// Only a constructor has any.
    #[inline]
    pub fn argument_count(&self, node: Ref) -> usize {
        match self.heap.tag(node) {
            Tag::Constructor => self.arity(node),
            _ => 0,
        }
    }

    /// The node in a register, past its indirections.
    #[inline]
    pub fn operand(&self, reg: Reg) -> Ref {
        self.heap.follow(self.get(reg))
    }

    pub fn key(&self, node: Ref) -> Key {
        let header = self.heap.header(node);
        match header.tag() {
            Tag::Literal => Key::Literal(self.heap.literal(node)),
            _ => Key::Constructor(header.unflagged()),
        }
    }

    /// A call that evaluates `node`, and takes a step for that.
    pub fn delayed(&mut self, node: Ref) -> Ref {
        self.heap
            .add([self.runtime.delayed.cell(), self.stamp, node])
    }

    /// A call that brings `node` to its normal form.
    pub fn normalizing(&mut self, node: Ref) -> Ref {
        self.heap.add([
            self.runtime.normal_form.thunk.cell(),
            self.stamp,
            node,
            node,
        ])
    }

    /// Pushes a frame that drops its value and evaluates `node`.
    pub fn push_then(&mut self, node: Ref) {
        self.branch.frame = self
            .heap
            .add([self.runtime.then.cell(), self.branch.frame, node]);
    }

    /// Pushes the frame of a `Resume`.
    #[inline(always)]
    pub fn save(&mut self, resume: Pc) {
        let saved = self.code.saved(resume);
        let size = FRAME_START + saved.count();
        let frame = self.heap.reserve(size);
        let cells = &mut self.heap.cells[frame.index()..][..size];
        cells[0] = resume.frame().cell();
        cells[1] = self.branch.frame;
        for (cell, reg) in cells[FRAME_START..]
            .iter_mut()
            .zip(self.code.registers(saved))
        {
            *cell = self.registers[reg.index()];
        }
        self.branch.frame = frame;
    }

    /// Pops the frame of a `Resume`.
    #[inline(always)]
    pub fn restore(&mut self) {
        let frame = self.branch.frame;
        let saved = self.code.saved(Pc(self.heap.header(frame).number()));
        let cells = &self.heap.cells[frame.index()..][..FRAME_START + saved.count()];
        for (cell, reg) in cells[FRAME_START..].iter().zip(self.code.registers(saved)) {
            self.registers[reg.index()] = *cell;
        }
        self.branch.frame = cells[1];
    }

    /// What the frame on top returns to.
    pub fn continuation(&self) -> Instruction {
        let header = self.heap.header(self.branch.frame);
        *self.code.instruction(Pc(header.number()))
    }

    pub fn pop_frame(&mut self) {
        self.branch.frame = self.heap.get(self.branch.frame, 1);
    }

    #[inline(always)]
    pub fn bind(&mut self, variable: Ref, value: Ref) {
        self.branch.is_woken |= self.heap.header(variable).is_flagged();
        self.bindings = Ref::immediate(self.bindings.0.wrapping_add(1));
        update::redirect(&mut self.heap, &mut self.branch, variable, value);
    }

    /// Completes a step whose result is `node`.
    pub fn proceed(&mut self, node: Ref) -> Next {
        self.set(Reg(0), node);
        Next::Run(self.runtime.proceed)
    }

    /// Sets the computation aside, to come back to the instruction of `resume` with no value.
    pub fn set_aside(&mut self, resume: Pc, interruption: Interruption) -> Next {
        self.save(resume);
        Next::Unwind(interruption, self.runtime.truth)
    }

    /// The frame on top needs the variable to be bound.
    pub fn suspend(&mut self, variable: Ref) -> Next {
        self.heap.flag(variable);
        Next::Unwind(Interruption::Suspends, variable)
    }

    /// The frame on top needs a thunk that is under evaluation, which so has no value. By another rule it may get one,
    /// and so may all that a guard has started.
    pub fn meet_hole(&mut self, hole: Ref) -> Next {
        if self.branch.guards == 0 {
            return Next::Backtrack;
        }
        Next::Unwind(Interruption::Blocked, self.delayed(hole))
    }

    /// An error of the instruction of `resume`. If that is in a guard, its rule may never be taken.
    pub fn raise(&mut self, error: RunError, resume: Pc) -> Next {
        if self.branch.guards > 0 {
            return self.set_aside(resume, Interruption::Blocked);
        }
        Next::Error(error)
    }

    /// Inside a guard that is evaluated ahead, only that guard fails.
    #[inline]
    pub fn fail(&mut self) -> Next {
        if self.branch.guards == 0 {
            return Next::Backtrack;
        }
        let failed = self.heap.add([self.runtime.failed.cell(), self.stamp]);
        Next::Unwind(Interruption::Fails, failed)
    }
}
