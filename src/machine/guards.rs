//! The choice among the rules of a leaf. Their guards are evaluated first, as far as that takes no choice or binding.
//! So the work on them is kept for every rule, and where one rule is left there is no choice point at all.

use super::Machine;
use super::cell::{Ref, Tag};
use super::code::{Pc, Reg};
use super::reduce::Next;
use super::search::Start;
use super::unwind::Reason;

/// A leaf with more rules just tries them in turn.
pub const MOST_GUARDS: usize = 20;
/// After some steps, the other guards get their turn: this one may never end.
const TURNS: [i64; 2] = [64, 100_000];
/// The longest turn while many branches wait, which multiply meanwhile.
const CONTENDED_TURN: i64 = 1000;
/// How many turns the guards get while some rule is known to be open.
const PATIENCE: u32 = 24;
/// Nested this deep, it is a recursion through the guard, and there is no patience.
const DEEPEST: u32 = 1000;
/// A deep guard gets another turn only if the memory limit has so many cells for each step of it.
const CELLS_PER_STEP: i64 = 64;
/// A leaf that has run out of patience this often no longer looks ahead.
const MOST_DISAPPOINTMENTS: u8 = 8;

/// How far the guards of one call have got.
#[derive(Clone, Copy)]
struct Progress {
    /// One bit for each guard that needs a choice or a binding.
    blocked: u32,
    current: u32,
    turns: u32,
}

impl Progress {
    fn of(cell: Ref) -> Self {
        Self {
            blocked: cell.number() >> 10,
            current: cell.number() >> 5 & 31,
            turns: cell.number() & 31,
        }
    }

    fn cell(self) -> Ref {
        Ref::immediate(self.blocked << 10 | self.current << 5 | self.turns)
    }
}

impl Machine {
    /// Turns grow with the computation, so that a small goal does not wait long for a left recursion.
    fn guard_turn(&self) -> i64 {
        self.steps().clamp(TURNS[0], self.longest_guard_turn())
    }

    fn longest_guard_turn(&self) -> i64 {
        if self.agenda.is_contended() {
            CONTENDED_TURN
        } else {
            TURNS[1]
        }
    }

    /// Sets aside the guards that are being evaluated, so that the others get their turn.
    pub(super) fn end_guard_turn(&mut self, node: Ref) -> Next {
        self.unwound = 0;
        let next = self.unwind(Reason::TurnIsOver, node);
        self.guard_deadline = self.steps() + self.guard_turn() + self.extra_guard_steps();
        next
    }

    /// Setting aside costs as much as the guard is deep, so a deep one gets longer turns.
    fn extra_guard_steps(&self) -> i64 {
        4 * self.unwound
    }

    /// A longer turn counts as several, or a guard that only deepens would fill the memory first.
    fn patience_spent(&self) -> u32 {
        let extra = self.extra_guard_steps();
        if self.branch.guards > DEEPEST || extra > self.heap.most_cells as i64 / CELLS_PER_STEP {
            return PATIENCE;
        }
        1 + (extra / self.longest_guard_turn()).min(PATIENCE.into()) as u32
    }

    fn guard(&self, leaf: u32, at: u32) -> Option<Ref> {
        self.code.leaves[leaf as usize].rules[at as usize]
            .1
            .map(|reg| self.heap.follow(self.registers[usize::from(reg.0)]))
    }

    fn rule_count(&self, leaf: u32) -> u32 {
        self.code.leaves[leaf as usize].rules.len() as u32
    }

    /// The first rule from this one on whose guard is not known to be false.
    #[inline]
    pub(super) fn survivor(&self, leaf: u32, from: u32) -> Option<u32> {
        let may_hold = |guard: Ref| {
            guard == self.truth(true) || matches!(self.heap.tag(guard), Tag::Thunk | Tag::Variable)
        };
        (from..self.rule_count(leaf)).find(|&at| self.guard(leaf, at).is_none_or(may_hold))
    }

    fn is_pending(&self, leaf: u32, at: u32, progress: Progress) -> bool {
        progress.blocked >> at & 1 == 0
            && self
                .guard(leaf, at)
                .is_some_and(|guard| self.heap.tag(guard) == Tag::Thunk)
    }

    #[inline]
    pub(super) fn choose(&mut self, leaf: u32) -> Next {
        match &self.code.leaves[leaf as usize] {
            own if own.state.is_none() && self.branch.guards == 0 => {
                self.take_rule(leaf, own.rules[0].0, own.resume, 1)
            }
            _ => self.choose_by_guards(leaf),
        }
    }

    /// Leaves a choice point for the rules from `next` on.
    #[inline(always)]
    fn take_rule(&mut self, leaf: u32, target: Pc, resume: Pc, next: u32) -> Next {
        self.branch.count_choice(self.semantics);
        let below = self.branch.frame;
        self.save(resume);
        self.fork(Ref::NONE, Start::Rule { leaf, at: next });
        self.branch.frame = below;
        Next::Run(target)
    }

    fn choose_by_guards(&mut self, leaf: u32) -> Next {
        let Some(first) = self.survivor(leaf, 0) else {
            return self.fail();
        };
        let (own, count) = (&self.code.leaves[leaf as usize], self.rule_count(leaf));
        let (target, resume, after_guard) =
            (own.rules[first as usize].0, own.resume, own.after_guard);
        let Some(second) = self.survivor(leaf, first + 1) else {
            return Next::Run(target);
        };
        if let Some(state) = own.state.filter(|_| {
            !self.branch.is_woken && self.disappointments[leaf as usize] < MOST_DISAPPOINTMENTS
        }) {
            let progress = Progress::of(*self.reg(state));
            let mut order = (progress.current..count)
                .chain(0..progress.current)
                .filter(|_| progress.turns < PATIENCE);
            if let Some(current) = order.find(|&at| self.is_pending(leaf, at, progress))
                && let Some(guard) = self.guard(leaf, current)
            {
                *self.reg(state) = Progress {
                    current,
                    ..progress
                }
                .cell();
                self.save(after_guard);
                if self.branch.guards == 0 {
                    self.guard_deadline = self.guard_deadline.max(self.steps() + self.guard_turn());
                }
                self.branch.guards += 1;
                return Next::Eval(guard);
            }
        }
        if self.branch.guards > 0 {
            return self.set_aside(resume, Reason::Blocked);
        }
        self.take_rule(leaf, target, resume, second)
    }

    /// Puts what the current guard has come to in its register, and gives the register of the leaf's progress.
    fn leave_guard(&mut self, leaf: u32, node: Ref) -> (Reg, Progress) {
        let own = &self.code.leaves[leaf as usize];
        let state = own.state.expect("the leaf looks ahead");
        let progress = Progress::of(self.registers[usize::from(state.0)]);
        let reg = own.rules[progress.current as usize]
            .1
            .expect("the rule has a guard");
        *self.reg(reg) = node;
        self.branch.guards -= 1;
        (state, progress)
    }

    pub(super) fn guard_evaluated(&mut self, leaf: u32) -> Next {
        let value = *self.reg(Reg::SCRATCH);
        self.leave_guard(leaf, value);
        self.choose(leaf)
    }

    /// The evaluation of a guard was cut short, and `node` is what is left of it. The leaf's registers are restored.
    /// Says whether the guards around this one are to be cut short as well.
    pub(super) fn guard_stopped(&mut self, leaf: u32, reason: Reason, node: Ref) -> bool {
        let (state, mut progress) = self.leave_guard(
            leaf,
            if reason == Reason::Fails {
                self.truth(false)
            } else {
                node
            },
        );
        match reason {
            Reason::Fails => {}
            Reason::TurnIsOver => {
                let is_open = |at: u32| {
                    self.survivor(leaf, at) == Some(at) && !self.is_pending(leaf, at, progress)
                };
                if (0..self.rule_count(leaf)).any(is_open) {
                    progress.turns = (progress.turns + self.patience_spent()).min(PATIENCE);
                    let count = &mut self.disappointments[leaf as usize];
                    *count = count.saturating_add(
                        (progress.turns == PATIENCE && !self.agenda.is_contended()).into(),
                    );
                }
                progress.current = (progress.current + 1) % self.rule_count(leaf);
            }
            _ => progress.blocked |= 1 << progress.current,
        }
        *self.reg(state) = progress.cell();
        reason == Reason::TurnIsOver && self.branch.guards > 0
    }
}
