//! The searches of set functions that are under way, one inside the other.
//!
//! Each has a trail and an agenda of its own, and leaves no trace but its values. It is never kept: for more values it
//! starts again, and passes over those that it has given.

use super::agenda::Agenda;
use super::branch::Branch;
use super::cell::Ref;
use super::code::Scope;
use super::collector::Collector;
use super::fairness::Credit;

/// The steps for which a search may at first keep the branches around it from their turns.
const FIRST_PATIENCE: i64 = 1 << 20;
/// Each time that a search is given up for them, the next gets so many times more.
const PATIENCE_GROWTH: i64 = 4;

/// What the machine's state has once for each side of a barrier.
#[derive(Clone, Copy)]
pub struct Side {
    pub branch: Branch,
    pub stamp: Ref,
    pub barrier: Ref,
}

/// What the caller gets back as it was.
pub struct Caller {
    pub agenda: Agenda,
    pub credit: Option<Credit>,
    pub fuel: i64,
    pub length: i64,
}

pub struct Enclosure {
    pub scope: Scope,
    pub expression: Ref,
    /// How many values were given before.
    pub given: i64,
    /// How many this search has come to, those included.
    pub found: i64,
    /// The new ones, as a list from the last to the first.
    pub values: Ref,
    /// The step at which it began.
    pub start: i64,
    /// The step at which to stop, once this search or one around it has the value that was asked for.
    pub deadline: Option<i64>,
    /// The side that does not run: the caller's, but the search's while an argument is evaluated for it.
    pub waiting: Side,
    pub is_outside: bool,
    pub caller: Caller,
}

impl Enclosure {
    /// Whether it has the value that was asked for. From there on it must do nothing that could be seen.
    pub fn is_ahead(&self) -> bool {
        self.found > self.given
    }
}

pub struct Enclosures {
    /// The outermost comes first.
    pub stack: Vec<Enclosure>,
    patience: i64,
}

impl Default for Enclosures {
    fn default() -> Self {
        Self {
            stack: Vec::new(),
            patience: FIRST_PATIENCE,
        }
    }
}

impl Enclosures {
    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    /// Whether one of them is a set function's, and not that of `allValues`.
    pub fn have_function(&self) -> bool {
        self.stack
            .iter()
            .rev()
            .any(|enclosure| enclosure.scope == Scope::Function)
    }

    pub fn innermost(&mut self) -> &mut Enclosure {
        self.stack.last_mut().expect("a search is under way")
    }

    pub fn deadline(&self) -> Option<i64> {
        self.stack.last()?.deadline
    }

    /// Whether the fair search has had other branches waiting for too long, at this step.
    pub fn are_overdue(&self, steps: i64) -> bool {
        self.stack.first().is_some_and(|outermost| {
            let caller = &outermost.caller;
            caller.credit.is_some()
                && !caller.agenda.is_empty()
                && steps - outermost.start >= self.patience
        })
    }

    /// Gives the patience that has run out.
    pub fn renew_patience(&mut self) -> i64 {
        let spent = self.patience;
        self.patience = spent.saturating_mul(PATIENCE_GROWTH);
        spent
    }

    pub fn keep(&mut self, collector: &mut Collector) {
        collector.keep_roots(&mut self.stack, |enclosure| {
            let branch = &mut enclosure.waiting.branch;
            [
                &mut enclosure.expression,
                &mut enclosure.values,
                &mut branch.frame,
                &mut branch.trail,
            ]
        });
        for enclosure in &mut self.stack {
            enclosure.caller.agenda.keep(collector);
        }
    }
}
