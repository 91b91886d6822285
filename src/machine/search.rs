//! The order in which branches are run.
//!
//! The search is depth first. To be fair it also gives turns to the other open branches, as far as `fairness` allows.
//! No step is ever taken twice.

use super::branch::{Open, Start};
use super::choice::{survivor, take_guess};
use super::fairness::{Credit, SLICE};
use super::frontier::Order;
use super::next::Next;
use super::state::State;
use super::trail;

/// The fair search starts with a turn, of one step.
pub fn begin(state: &mut State) {
    if state.credit.is_some() {
        state.agenda.begin_turn();
        state.fuel.refill(1);
    } else {
        state.fuel.refill(SLICE);
    }
}

/// Makes the latest open branch the current one. Also gives the number of changes that had to be made again.
#[inline(always)]
fn resume(state: &mut State) -> (Next, usize) {
    let open = state.agenda.stack.latest();
    let (node, start) = (open.node, open.start);
    let is_direct = state.agenda.stack.is_latest_direct();
    let mut changes = 0;
    if is_direct {
        trail::undo(&mut state.heap, state.branch.trail, open.branch.trail);
    } else {
        changes = trail::switch(&mut state.heap, &state.branch, &open.branch);
    }
    if state.agenda.stack.is_latest_fresh() {
        state.heap.release(open.top);
    }
    state.branch = open.branch;
    state.fuel.set_length(open.length);
    let next = match start {
        Start::Eval { guard_steps } => {
            state.guard_deadline = state.fuel.steps() + i64::from(guard_steps);
            close(state, is_direct);
            Next::Eval(node)
        }
        Start::Guess { site, at } => {
            let later = at + 1;
            if (later as usize) < state.code.site(site).guesses.len() {
                state.agenda.stack.reopen(Start::Guess { site, at: later });
            } else {
                close(state, is_direct);
            }
            take_guess(state, node, site, at)
        }
        Start::Barrier => Next::Exhausted,
        Start::Rule { leaf, at } => {
            state.restore();
            match survivor(state, leaf, at + 1) {
                Some(later) => state.agenda.stack.reopen(Start::Rule { leaf, at: later }),
                None => close(state, is_direct),
            }
            Next::Run(state.code.leaf(leaf).target(at))
        }
    };
    (next, changes)
}

/// The last alternative of a choice point is taken, so less must be trailed.
#[inline(always)]
fn close(state: &mut State, is_direct: bool) {
    let outer = state.agenda.stack.latest().outer;
    state.agenda.stack.drop_latest();
    if state.agenda.is_empty() {
        state.branch.forget_trail();
    } else if is_direct {
        state.branch.boundary = outer;
    }
}

/// The current branch is over.
#[inline]
pub fn backtrack(state: &mut State) -> Next {
    state.fuel.left -= 1;
    if state.agenda.is_turn_exhausted() {
        return next_turn(state);
    }
    if state.agenda.stack.height() == 0 {
        let Some(open) = state.agenda.take_first(Order::Shortest) else {
            return Next::Exhausted;
        };
        state.agenda.put_on_top(open);
    }
    resume(state).0
}

fn credit(state: &mut State) -> &mut Credit {
    state
        .credit
        .as_mut()
        .expect("only the fair search has turns")
}

/// The current branch is over or set aside, and nothing of the last turn is on the stack.
fn next_turn(state: &mut State) -> Next {
    let unused = state.fuel.left.max(0);
    credit(state).refund(unused);
    state.agenda.end_turn();
    if credit(state).is_spent() {
        state.fuel.refill(SLICE);
        return backtrack(state);
    }
    let Some(open) = state.agenda.take_for_turn() else {
        return Next::Exhausted;
    };
    state.agenda.begin_turn();
    state.agenda.put_on_top(open);
    let (next, changes) = resume(state);
    let steps = state.fuel.steps();
    let turn = credit(state).buy_turn(steps, changes);
    state.fuel.refill(turn);
    next
}

/// An answer of so many nodes has been read.
pub fn count_answer(state: &mut State, size: usize) {
    if let Some(credit) = &mut state.credit
        && !state.agenda.is_in_turn
        && credit.earn_by_answer(size)
    {
        state.fuel.refill(0);
    }
}

/// The fuel is spent: decides who runs next.
pub fn schedule(state: &mut State, next: Next) -> Next {
    match extension(state) {
        Some(steps) => {
            state.fuel.refill(steps);
            next
        }
        None => {
            park(state, next);
            next_turn(state)
        }
    }
}

/// For how many steps the current branch goes on, if it does.
fn extension(state: &mut State) -> Option<i64> {
    let Some(credit) = &mut state.credit else {
        return Some(SLICE);
    };
    let agenda = &mut state.agenda;
    let length = state.fuel.length();
    let growth = credit.note_length(length);
    if agenda.is_empty() {
        if agenda.is_in_turn && !credit.is_spent() {
            credit.spend(1);
            return Some(1);
        }
        agenda.end_turn();
        return Some(SLICE);
    }
    if agenda.is_in_turn {
        return None;
    }
    // No branch starves beside one that is hardly longer.
    let lead = agenda.shortest().map_or(0, |shortest| length - shortest);
    credit.earn(growth.min(lead.max(0)), agenda.stack.height());
    if credit.is_worth_leaving(length, state.branch.trailed) {
        None
    } else {
        Some(SLICE)
    }
}

/// Puts the current branch on the agenda, unless it is over.
fn park(state: &mut State, next: Next) {
    if let Next::Eval(node) = next {
        let steps_left = (state.guard_deadline - state.fuel.steps()).max(0);
        let guard_steps = u32::try_from(steps_left).unwrap_or(u32::MAX);
        state.agenda.stack.push(Open {
            branch: state.branch,
            node,
            start: Start::Eval { guard_steps },
            length: state.fuel.length(),
            outer: state.branch.boundary,
            top: state.heap.top,
            retry: None,
        });
    }
    state.agenda.park();
}
