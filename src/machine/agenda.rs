//! The open branches: the stack of the depth-first search, and those that turns have left.

use super::branch::Open;
use super::collector::Collector;
use super::frontier::{Frontier, Order};
use super::stack::Stack;

/// With more branches waiting, every other turn goes by choices rather than by steps.
const CROWDED: usize = 256;

#[derive(Default)]
pub struct Agenda {
    pub stack: Stack,
    frontier: Frontier,
    pub is_in_turn: bool,
    /// During a turn, how much of the stack is the depth-first search's.
    floor: usize,
    is_odd_turn: bool,
}

impl Agenda {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.stack.height() == 0 && self.frontier.len() == 0
    }

    /// The steps from the goal to the branch that `Order::Shortest` would take.
    pub fn shortest(&self) -> Option<i64> {
        let oldest = self.stack.oldest().map(|open| open.length);
        let waiting = self.frontier.first_rank(Order::Shortest);
        oldest.into_iter().chain(waiting).min()
    }

    /// Takes the best branch in an order. Of the stack, only the bottom is looked at.
    pub fn take_first(&mut self, order: Order) -> Option<Open> {
        let waiting = self.frontier.first_rank(order);
        if let Some(oldest) = self.stack.oldest()
            && waiting.is_none_or(|rank| order.rank(oldest) < rank)
        {
            return self.stack.take_oldest();
        }
        self.frontier.pop(order)
    }

    /// Takes the branch that gets the next turn.
    pub fn take_for_turn(&mut self) -> Option<Open> {
        self.is_odd_turn = !self.is_odd_turn;
        if self.is_odd_turn && self.frontier.len() > CROWDED {
            self.take_first(Order::FewestChoices)
        } else {
            self.take_first(Order::Shortest)
        }
    }

    /// Makes a branch that was taken out of the depth-first order the latest.
    pub fn put_on_top(&mut self, open: Open) {
        self.stack.push(open);
        self.stack.leave_order();
    }

    pub fn begin_turn(&mut self) {
        self.is_in_turn = true;
        self.floor = self.stack.height();
    }

    pub fn end_turn(&mut self) {
        self.is_in_turn = false;
    }

    /// Whether this is a turn, and nothing of it is on the stack.
    #[inline]
    pub fn is_turn_exhausted(&self) -> bool {
        self.is_in_turn && self.floor == self.stack.height()
    }

    /// Whether the current branch has a turn while many others wait.
    #[inline]
    pub fn is_contended(&self) -> bool {
        self.is_in_turn && self.frontier.len() > CROWDED
    }

    /// Leaves the current branch. What its turn has put on the stack goes to the frontier.
    pub fn park(&mut self) {
        while self.is_in_turn && self.stack.height() > self.floor {
            self.frontier.push(*self.stack.latest());
            self.stack.drop_latest();
        }
        self.stack.leave_order();
    }

    pub fn keep(&mut self, collector: &mut Collector) {
        self.stack.keep(collector);
        self.frontier.keep(collector);
    }
}
