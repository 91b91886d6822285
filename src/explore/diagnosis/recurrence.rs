//! Calls that lead to themselves, or to larger ones.

use std::rc::Rc;

use crate::explore::tree::{NodeId, Tree};
use crate::program::Rule;
use crate::strategy::Redex;
use crate::term::{Builtin, Position, Symbol, Term, matching};

/// So many of a derivation's latest calls are all remembered, and at most as many older ones.
const RECENT: usize = 24;
/// Growth is suspected once a call has been outgrown this many times in a row.
const LEAST_GROWTH: usize = 4;
/// In a larger argument the integers are not weighed.
const LARGEST_WEIGHED: usize = 32;

/// A call that a step has contracted.
pub struct Call {
    pub term: Term,
    pub rule: Rc<Rule>,
    /// The node that has it.
    pub node: NodeId,
}

/// A call, and the first to which it led.
#[derive(Clone)]
pub struct Recurrence {
    pub first: Rc<Call>,
    pub second: Rc<Call>,
    pub trend: Trend,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trend {
    Variant,
    /// So many times in a row.
    Larger(usize),
}

struct Frame {
    call: Rc<Call>,
    position: Position,
    weights: Vec<u64>,
    recurrence: Option<Recurrence>,
}

/// The calls of a derivation whose results no step has yet consumed, oldest first.
#[derive(Clone, Default)]
pub struct OpenCalls(Vec<Rc<Frame>>);

impl OpenCalls {
    /// Takes note of a step from `node`. Gives its recurrence, if with it the whole term recurs.
    pub fn contract(&mut self, tree: &Tree, node: NodeId, redex: &Redex) -> Option<Recurrence> {
        let position = &redex.position;
        self.0.retain(|frame| {
            frame.position.depth() <= position.depth() || !position.is_at_or_above(&frame.position)
        });
        let term = tree[node].state.term.at(position);
        // The other built-ins only pass on what a rule of the program set going.
        if !matches!(term.builtin(), None | Some(Builtin::Equal | Builtin::Same)) {
            return None;
        }
        let mut frame = Frame {
            call: Rc::new(Call {
                term: term.clone(),
                rule: redex.rule.clone(),
                node,
            }),
            position: position.clone(),
            weights: term.args().iter().map(weight).collect(),
            recurrence: None,
        };
        frame.recurrence = self.recurrence_of(&frame);
        let repetition = frame.recurrence.clone().filter(|found| {
            let (earlier, now) = (&tree[found.first.node].state, &tree[node].state);
            found.trend == Trend::Variant
                && now.history.is_none()
                && are_variants(&earlier.term, &now.term)
        });
        self.push(frame);
        repetition
    }

    /// Every other old call is forgotten, so that a long cycle is still found at a small cost.
    fn push(&mut self, frame: Frame) {
        self.0.push(Rc::new(frame));
        if self.0.len() == 2 * RECENT {
            let mut index = 0;
            self.0.retain(|_| {
                index += 1;
                index > RECENT || index % 2 == 1
            });
        }
    }

    fn recurrence_of(&self, new: &Frame) -> Option<Recurrence> {
        let mut callers = self.0.iter().rev().filter(|old| {
            old.call.term.head() == new.call.term.head()
                && old.position.is_at_or_above(&new.position)
        });
        let since = |old: &Frame, trend| Recurrence {
            first: old.call.clone(),
            second: new.call.clone(),
            trend,
        };
        let is_variant = |old: &&Rc<Frame>| are_variants(&old.call.term, &new.call.term);
        if let Some(old) = callers.clone().find(is_variant) {
            let known = old
                .recurrence
                .clone()
                .filter(|known| known.trend == Trend::Variant);
            return Some(known.unwrap_or_else(|| since(old, Trend::Variant)));
        }
        let old = callers.find(|old| outgrows(&new.weights, &old.weights))?;
        Some(match &old.recurrence {
            Some(
                known @ Recurrence {
                    trend: Trend::Larger(times),
                    ..
                },
            ) => Recurrence {
                trend: Trend::Larger(times + 1),
                ..known.clone()
            },
            _ => since(old, Trend::Larger(1)),
        })
    }

    /// What keeps a derivation going: of the calls that still recur, the one that began first.
    pub fn suspect(&self) -> Option<&Recurrence> {
        let recent = self.0.iter().rev().take(RECENT);
        recent
            .filter_map(|frame| frame.recurrence.as_ref())
            .filter(|found| !matches!(found.trend, Trend::Larger(times) if times < LEAST_GROWTH))
            .min_by_key(|found| (found.trend != Trend::Variant, found.first.node))
    }
}

fn are_variants(one: &Term, other: &Term) -> bool {
    if one.is_ground() || other.is_ground() {
        return one == other;
    }
    one.size() == other.size() && matching(one, other).is_some() && matching(other, one).is_some()
}

/// The size of an argument, where an integer counts as its distance from zero.
fn weight(argument: &Term) -> u64 {
    let size = argument.size() as u64;
    if argument.size() > LARGEST_WEIGHED {
        return size;
    }
    let integers = argument.symbols().filter_map(Symbol::as_integer);
    integers.fold(size, |sum, integer| {
        sum.saturating_add(integer.unsigned_abs())
    })
}

fn outgrows(new: &[u64], old: &[u64]) -> bool {
    // A term that doubles soon has a size past counting.
    let is_past_counting = new.contains(&u32::MAX.into());
    (new != old || is_past_counting) && new.iter().zip(old).all(|(new, old)| new >= old)
}
