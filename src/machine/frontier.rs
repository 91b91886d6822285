//! The branches that turns have left open, in the two orders in which they get further turns.

use std::collections::BTreeMap;
use std::mem;

use super::branch::Open;
use super::cell::word;
use super::collector::Collector;
use super::segments::Segments;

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

/// The places before and after one, among those of its rank. They form a ring.
#[derive(Clone, Copy)]
struct Neighbours {
    before: u32,
    after: u32,
}

/// Places by rank, and then by their time of arrival. A bushy search has many of each rank, so a tree of them all
/// would be larger and slower.
#[derive(Default)]
struct Queue {
    firsts: BTreeMap<i64, u32>,
    /// By place.
    neighbours: Segments<Neighbours>,
}

impl Queue {
    fn of(&mut self, place: u32) -> &mut Neighbours {
        &mut self.neighbours[place as usize]
    }

    fn insert(&mut self, rank: i64, place: u32) {
        let alone = Neighbours {
            before: place,
            after: place,
        };
        if place as usize == self.neighbours.len() {
            self.neighbours.push(alone);
        }
        *self.of(place) = alone;
        let after = *self.firsts.entry(rank).or_insert(place);
        let before = mem::replace(&mut self.of(after).before, place);
        self.of(before).after = place;
        *self.of(place) = Neighbours { before, after };
    }

    fn remove(&mut self, rank: i64, place: u32) {
        let Neighbours { before, after } = *self.of(place);
        self.of(before).after = after;
        self.of(after).before = before;
        if after == place {
            self.firsts.remove(&rank);
        } else if let Some(first) = self.firsts.get_mut(&rank).filter(|first| **first == place) {
            *first = after;
        }
    }
}

#[derive(Default)]
pub struct Frontier {
    /// One for each order.
    queues: [Queue; 2],
    waiting: Segments<Option<Open>>,
    vacant: Vec<u32>,
    /// The places filled since the last collection.
    recent: Vec<u32>,
}

impl Frontier {
    #[inline]
    pub fn len(&self) -> usize {
        self.waiting.len() - self.vacant.len()
    }

    pub fn push(&mut self, open: Open) {
        let place = self.vacant.pop().unwrap_or_else(|| {
            self.waiting.push(None);
            word(self.waiting.len() - 1)
        });
        self.waiting[place as usize] = Some(open);
        self.recent.push(place);
        for order in Order::BOTH {
            self.queues[order as usize].insert(order.rank(&open), place);
        }
    }

    pub fn first_rank(&self, order: Order) -> Option<i64> {
        self.queues[order as usize].firsts.keys().next().copied()
    }

    pub fn pop(&mut self, order: Order) -> Option<Open> {
        let &place = self.queues[order as usize].firsts.values().next()?;
        let open = self.waiting[place as usize].take()?;
        self.vacant.push(place);
        for order in Order::BOTH {
            self.queues[order as usize].remove(order.rank(&open), place);
        }
        Some(open)
    }

    pub fn keep(&mut self, collector: &mut Collector) {
        if collector.is_full() {
            for places in self.waiting.parts(0..self.waiting.len()) {
                collector.keep_roots(places, |place| place.iter_mut().flat_map(Open::roots));
            }
        } else {
            for &place in &self.recent {
                collector.keep_roots(self.waiting[place as usize].as_mut_slice(), Open::roots);
            }
        }
        self.recent.clear();
    }
}
