//! The branches that turns have left open, in the two orders in which they get further turns.

use std::collections::BTreeSet;

use super::branch::Open;
use super::collector::Collector;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// By steps, as in breadth-first search. This alone is complete.
    Shortest,
    /// Levin's order: each choice halves a branch's share of the time. By steps alone, a long stretch without choices
    /// would wait for exponentially many branches of a bushy neighbour.
    FewestChoices,
}

impl Order {
    const BOTH: [Self; 2] = [Self::Shortest, Self::FewestChoices];

    pub fn rank(self, open: &Open) -> i64 {
        match self {
            Self::Shortest => open.length,
            Self::FewestChoices => {
                i64::from(open.branch.forks) + i64::from(open.length.max(1).ilog2())
            }
        }
    }
}

#[derive(Default)]
pub struct Frontier {
    /// For each order: the rank, the time of arrival, and the place in `waiting`.
    queues: [BTreeSet<(i64, u64, usize)>; 2],
    waiting: Vec<Option<Open>>,
    vacant: Vec<usize>,
    /// The places filled since the last collection.
    recent: Vec<usize>,
    arrivals: u64,
}

impl Frontier {
    pub fn len(&self) -> usize {
        self.waiting.len() - self.vacant.len()
    }

    pub fn push(&mut self, open: Open) {
        let place = self.vacant.pop().unwrap_or(self.waiting.len());
        if place == self.waiting.len() {
            self.waiting.push(None);
        }
        self.waiting[place] = Some(open);
        self.recent.push(place);
        self.arrivals += 1;
        for order in Order::BOTH {
            self.queues[order as usize].insert((order.rank(&open), self.arrivals, place));
        }
    }

    pub fn first_rank(&self, order: Order) -> Option<i64> {
        self.queues[order as usize].first().map(|&(rank, ..)| rank)
    }

    pub fn pop(&mut self, order: Order) -> Option<Open> {
        let &(_, arrival, place) = self.queues[order as usize].first()?;
        let open = self.waiting[place].take()?;
        self.vacant.push(place);
        for order in Order::BOTH {
            self.queues[order as usize].remove(&(order.rank(&open), arrival, place));
        }
        Some(open)
    }

    pub fn keep(&mut self, collector: &mut Collector) {
        if collector.is_full() {
            collector.keep_roots(&mut self.waiting, |place| {
                place.iter_mut().flat_map(Open::roots)
            });
        } else {
            for &place in &self.recent {
                collector.keep_roots(self.waiting[place].as_mut_slice(), Open::roots);
            }
        }
        self.recent.clear();
    }
}
