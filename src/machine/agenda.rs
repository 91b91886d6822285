//! The open branches: the stack of the depth-first search, and those that turns have left.

use std::collections::VecDeque;

use super::branch::{Open, Start};
use super::collector::Collector;
use super::frontier::{Frontier, Order};

/// With more branches waiting, every other turn goes by choices rather than by steps.
const CROWDED: usize = 256;

#[derive(Default)]
pub struct Agenda {
    stack: VecDeque<Open>,
    /// How much of the stack is known to point to no young node.
    clean: usize,
    frontier: Frontier,
    /// During a turn, how much of the stack is the depth-first search's.
    floor: Option<usize>,
    /// How often the depth-first order has been left.
    pub parked: u64,
    is_odd_turn: bool,
}

impl Agenda {
    pub fn is_empty(&self) -> bool {
        self.stack.is_empty() && self.frontier.len() == 0
    }

    pub fn height(&self) -> usize {
        self.stack.len()
    }

    #[inline(always)]
    pub fn push(&mut self, open: Open) {
        self.stack.push_back(open);
    }

    /// The top of the stack, which must have one. It is resumed in place: copying it took a fifth of a search's time.
    #[inline(always)]
    pub fn latest(&self) -> &Open {
        self.stack.back().expect("a branch is open")
    }

    /// Keeps the latest choice point for its next alternative.
    #[inline(always)]
    pub fn reopen(&mut self, start: Start) {
        let open = self.stack.back_mut().expect("a branch is open");
        open.start = start;
        open.length += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Open> {
        let open = self.stack.pop_back();
        self.clean = self.clean.min(self.stack.len());
        open
    }

    /// Takes the best branch in an order. Of the stack, only the bottom is looked at.
    pub fn take_first(&mut self, order: Order) -> Option<Open> {
        let waiting = self.frontier.first_rank(order);
        if let Some(bottom) = self.stack.front()
            && waiting.is_none_or(|rank| order.rank(bottom) < rank)
        {
            self.clean = self.clean.saturating_sub(1);
            return self.stack.pop_front();
        }
        self.frontier.pop(order)
    }

    /// Takes the branch that gets the next turn.
    pub fn take_for_turn(&mut self) -> Option<Open> {
        // The rest of the stack may descend from the branch that is taken.
        self.parked += 1;
        self.is_odd_turn = !self.is_odd_turn;
        if self.is_odd_turn && self.frontier.len() > CROWDED {
            self.take_first(Order::FewestChoices)
        } else {
            self.take_first(Order::Shortest)
        }
    }

    pub fn begin_turn(&mut self) {
        self.floor = Some(self.stack.len());
    }

    pub fn end_turn(&mut self) {
        self.floor = None;
    }

    pub fn is_in_turn(&self) -> bool {
        self.floor.is_some()
    }

    /// Whether this is a turn, and nothing of it is on the stack.
    pub fn is_turn_exhausted(&self) -> bool {
        self.floor == Some(self.stack.len())
    }

    /// Whether the current branch has a turn while many others wait.
    pub fn is_contended(&self) -> bool {
        self.is_in_turn() && self.frontier.len() > CROWDED
    }

    /// Leaves the current branch. What its turn has put on the stack goes to the frontier.
    pub fn park(&mut self) {
        self.parked += 1;
        let floor = self.floor.unwrap_or(self.stack.len());
        while self.stack.len() > floor
            && let Some(open) = self.pop()
        {
            self.frontier.push(open);
        }
    }

    pub fn keep(&mut self, collector: &mut Collector) {
        let from = if collector.is_full() { 0 } else { self.clean };
        for open in self.stack.range_mut(from..) {
            open.keep(collector);
        }
        self.frontier.keep(collector);
        self.clean = self.stack.len();
    }
}
