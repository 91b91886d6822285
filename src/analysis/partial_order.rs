//! A strict partial order that is built pair by pair, and can be taken back.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::effort::{Effort, Spent};

pub struct PartialOrder<T> {
    /// The greater first, in the order of their addition.
    pairs: IndexSet<(T, T), FxBuildHasher>,
    below: FxHashMap<T, Vec<T>>,
    /// How many pairs have it as the lesser.
    above: FxHashMap<T, usize>,
}

impl<T: Copy + Eq + Hash> PartialOrder<T> {
    pub fn new() -> Self {
        Self {
            pairs: IndexSet::default(),
            below: FxHashMap::default(),
            above: FxHashMap::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Whether this very pair was added.
    pub fn has(&self, greater: T, lesser: T) -> bool {
        self.pairs.contains(&(greater, lesser))
    }

    /// Adds a pair, unless it would close a circle.
    pub fn add(&mut self, greater: T, lesser: T, effort: &mut Effort) -> Result<bool, Spent> {
        if self.has(greater, lesser) {
            return Ok(true);
        }
        if self.leads(lesser, greater, effort)? {
            return Ok(false);
        }
        self.pairs.insert((greater, lesser));
        self.below.entry(greater).or_default().push(lesser);
        *self.above.entry(lesser).or_default() += 1;
        Ok(true)
    }

    /// Takes back all but the first `len` pairs.
    pub fn truncate(&mut self, len: usize) {
        for (greater, lesser) in self.pairs.drain(len..) {
            self.below.entry(greater).or_default().pop();
            *self.above.entry(lesser).or_default() -= 1;
        }
    }

    fn below(&self, element: T) -> &[T] {
        self.below.get(&element).map_or(&[], Vec::as_slice)
    }

    fn leads(&self, from: T, to: T, effort: &mut Effort) -> Result<bool, Spent> {
        if self.above.get(&to).is_none_or(|&count| count == 0) {
            return Ok(from == to);
        }
        let mut seen = FxHashSet::default();
        let mut pending = vec![from];
        while let Some(element) = pending.pop() {
            effort.spend(1)?;
            if element == to {
                return Ok(true);
            }
            if seen.insert(element) {
                pending.extend(self.below(element));
            }
        }
        Ok(false)
    }

    /// The elements of the pairs in a total order that extends this one, the greatest first.
    pub fn descending(&self) -> Vec<T> {
        let mut waiting: IndexMap<T, usize, FxBuildHasher> = IndexMap::default();
        for &(greater, lesser) in &self.pairs {
            waiting.entry(greater).or_default();
            *waiting.entry(lesser).or_default() += 1;
        }
        let greatest = waiting.iter().filter(|(_, count)| **count == 0);
        let mut sorted: Vec<T> = greatest.map(|(element, _)| *element).collect();
        let mut next = 0;
        while let Some(&element) = sorted.get(next) {
            for lesser in self.below(element) {
                waiting[lesser] -= 1;
                if waiting[lesser] == 0 {
                    sorted.push(*lesser);
                }
            }
            next += 1;
        }
        sorted
    }
}
