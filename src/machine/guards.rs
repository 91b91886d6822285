//! The choice among the rules of a leaf. Their guards are evaluated first, as far as that takes no choice or binding.
//! So the work on them is kept for every rule, and where one rule is left there is no choice point at all.

use super::cell::{Ref, Tag};
use super::choice::{guard, may_apply, survivor, take_rule};
use super::code::{Code, LeafId, Reg};
use super::next::{Interruption, Next};
use super::state::State;

/// After some steps, the other guards get their turn: this one may never end.
pub const SHORTEST_TURN: i64 = 64;
pub const LONGEST_TURN: i64 = 100_000;
/// The longest turn while many branches wait, which multiply meanwhile.
const CONTENDED_TURN: i64 = 1000;
/// Setting aside costs as much as the guard is deep, so a turn is so many steps longer for each frame.
const STEPS_PER_FRAME: i64 = 4;
/// How many turns the guards get while some rule is known to be open.
const PATIENCE: u32 = 24;
/// Nested this deep, it is a recursion through the guard, and there is no patience.
const DEEPEST: u32 = 1000;
/// A deep guard gets another turn only if the memory limit has so many cells for each step of it.
const CELLS_PER_STEP: i64 = 64;
/// A leaf that has run out of patience this often no longer looks ahead.
const MOST_DISAPPOINTMENTS: u8 = 8;

/// How far the guards of one call have got. It is packed into a register.
#[derive(Clone, Copy)]
pub struct Round {
    /// One bit for each guard that needs a choice or a binding.
    blocked: u32,
    current: u32,
    turns: u32,
}

impl Round {
    /// Enough for `current` and for `turns`.
    const BITS: u32 = 5;
    pub const MASK: u32 = (1 << Self::BITS) - 1;

    /// A guard has its first turn, and all before it have come to a value.
    #[allow(dead_code, reason = "only machine code needs it")]
    pub const fn first(current: u32) -> Self {
        Self {
            blocked: 0,
            current,
            turns: 0,
        }
    }

    fn of(cell: Ref) -> Self {
        let bits = cell.number();
        Self {
            blocked: bits >> (2 * Self::BITS),
            current: (bits >> Self::BITS) & Self::MASK,
            turns: bits & Self::MASK,
        }
    }

    pub fn cell(self) -> Ref {
        Ref::immediate(
            (self.blocked << (2 * Self::BITS)) | (self.current << Self::BITS) | self.turns,
        )
    }

    /// Whether evaluating a rule's guard could still tell something.
    fn is_pending(self, state: &State, leaf: LeafId, at: u32) -> bool {
        let is_blocked = self.blocked & (1 << at) != 0;
        !is_blocked
            && guard(state, leaf, at).is_some_and(|guard| state.heap.tag(guard) == Tag::Thunk)
    }

    /// The rule whose guard has the next turn.
    fn next_pending(self, state: &State, leaf: LeafId) -> Option<u32> {
        if self.turns >= PATIENCE {
            return None;
        }
        let count = state.code.leaf(leaf).rule_count();
        let mut in_turn = (self.current..count).chain(0..self.current);
        in_turn.find(|&at| self.is_pending(state, leaf, at))
    }
}

fn longest_turn(state: &State) -> i64 {
    if state.agenda.is_contended() {
        CONTENDED_TURN
    } else {
        LONGEST_TURN
    }
}

/// Turns grow with the computation, so that a small goal does not wait long for a left recursion.
fn end_of_new_turn(state: &State) -> i64 {
    let steps = state.fuel.steps();
    steps + steps.clamp(SHORTEST_TURN, longest_turn(state))
}

/// Puts what the current guard has come to in its register, and gives the register of the leaf's round.
fn leave_guard(state: &mut State, leaf: LeafId, node: Ref) -> Reg {
    let leaf = state.code.leaf(leaf);
    let round_reg = leaf.state.expect("the leaf looks ahead");
    let current = Round::of(state.get(round_reg)).current;
    let (_, guard) = leaf.rules[current as usize];
    state.set(guard.expect("the rule has a guard"), node);
    state.branch.guards -= 1;
    round_reg
}

pub struct Lookahead {
    /// By leaf.
    disappointments: Vec<u8>,
    /// The frames set aside, counted anew when a guard's turn ends.
    pub unwound: i64,
}

impl Lookahead {
    pub fn new(code: &Code) -> Self {
        Self {
            disappointments: vec![0; code.leaves.len()],
            unwound: 0,
        }
    }

    #[inline]
    pub fn choose(&self, state: &mut State, leaf: LeafId) -> Next {
        if state.code.leaf(leaf).state.is_none() && state.branch.guards == 0 {
            take_rule(state, leaf, 0, 1)
        } else {
            self.choose_by_guards(state, leaf)
        }
    }

    fn choose_by_guards(&self, state: &mut State, leaf: LeafId) -> Next {
        let Some(first) = survivor(state, leaf, 0) else {
            return state.fail();
        };
        let Some(second) = survivor(state, leaf, first + 1) else {
            return Next::Run(state.code.leaf(leaf).target(first));
        };
        if let Some(guard) = self.enter_guard(state, leaf) {
            return Next::Eval(guard);
        }
        if state.branch.guards > 0 {
            return state.set_aside(state.code.leaf(leaf).resume, Interruption::Blocked);
        }
        take_rule(state, leaf, first, second)
    }

    /// If a guard is worth evaluating ahead, pushes the frame for that and gives the guard.
    fn enter_guard(&self, state: &mut State, leaf: LeafId) -> Option<Ref> {
        let round_reg = state.code.leaf(leaf).state?;
        if state.branch.is_woken || self.disappointments[leaf.index()] >= MOST_DISAPPOINTMENTS {
            return None;
        }
        let mut round = Round::of(state.get(round_reg));
        round.current = round.next_pending(state, leaf)?;
        state.set(round_reg, round.cell());
        state.save(state.code.leaf(leaf).after_guard);
        if state.branch.guards == 0 {
            state.guard_deadline = state.guard_deadline.max(end_of_new_turn(state));
        }
        state.branch.guards += 1;
        guard(state, leaf, round.current)
    }

    pub fn guard_evaluated(&self, state: &mut State, leaf: LeafId) -> Next {
        leave_guard(state, leaf, state.get(Reg::SCRATCH));
        self.choose(state, leaf)
    }

    /// The evaluation of a guard was cut short, and `rest` is what is left of it. The leaf's registers are restored.
    pub fn guard_stopped(
        &mut self,
        state: &mut State,
        leaf: LeafId,
        interruption: Interruption,
        rest: Ref,
    ) {
        if interruption == Interruption::Fails {
            leave_guard(state, leaf, state.runtime.falsity);
            return;
        }
        let round_reg = leave_guard(state, leaf, rest);
        let mut round = Round::of(state.get(round_reg));
        if interruption == Interruption::TurnIsOver {
            self.pass_turn(state, leaf, &mut round);
        } else {
            round.blocked |= 1 << round.current;
        }
        state.set(round_reg, round.cell());
    }

    /// Patience is spent only while some rule could be taken instead.
    fn pass_turn(&mut self, state: &mut State, leaf: LeafId, round: &mut Round) {
        let count = state.code.leaf(leaf).rule_count();
        let is_open = |at| may_apply(state, leaf, at) && !round.is_pending(state, leaf, at);
        if (0..count).any(is_open) {
            round.turns = (round.turns + self.patience_spent(state)).min(PATIENCE);
            if round.turns == PATIENCE && !state.agenda.is_contended() {
                let disappointments = &mut self.disappointments[leaf.index()];
                *disappointments = disappointments.saturating_add(1);
                state.is_disappointed |= *disappointments >= MOST_DISAPPOINTMENTS;
            }
        }
        round.current = (round.current + 1) % count;
    }

    /// The guards have been set aside, and the next gets its turn.
    pub fn start_turn(&self, state: &mut State) {
        state.guard_deadline = end_of_new_turn(state) + self.extra_steps();
    }

    fn extra_steps(&self) -> i64 {
        STEPS_PER_FRAME * self.unwound
    }

    /// A longer turn counts as several, or a guard that only deepens would fill the memory first.
    fn patience_spent(&self, state: &State) -> u32 {
        let affordable = state.heap.most_cells as i64 / CELLS_PER_STEP;
        if state.branch.guards > DEEPEST || self.extra_steps() > affordable {
            return PATIENCE;
        }
        let turns = 1 + self.extra_steps() / longest_turn(state);
        u32::try_from(turns).map_or(PATIENCE, |turns| turns.min(PATIENCE))
    }
}
