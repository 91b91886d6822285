//! A map for the few entries that a step nearly always needs, which stays linear when it needs many.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// So many entries are faster to scan than to hash, and take no allocation.
const SCANNED: usize = 8;

/// Its entries keep their order, and the latest can be taken back.
#[derive(Clone)]
pub struct SmallMap<K, V> {
    entries: SmallVec<[(K, V); SCANNED]>,
    /// The index of each entry after those that are scanned.
    further: FxHashMap<K, usize>,
}

impl<K, V> Default for SmallMap<K, V> {
    fn default() -> Self {
        Self {
            entries: SmallVec::new(),
            further: FxHashMap::default(),
        }
    }
}

impl<K: Copy + Eq + Hash, V> SmallMap<K, V> {
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    #[inline]
    pub fn index_of(&self, key: K) -> Option<usize> {
        let mut scanned = self.entries.iter().take(SCANNED);
        let found = scanned.position(|(own, _)| *own == key);
        if found.is_some() || self.further.is_empty() {
            return found;
        }
        self.further.get(&key).copied()
    }

    #[inline]
    pub fn get(&self, key: K) -> Option<&V> {
        self.index_of(key).map(|index| &self.entries[index].1)
    }

    /// Says whether the key is new. If not, it keeps its place in the order.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> bool {
        if let Some(index) = self.index_of(key) {
            self.entries[index].1 = value;
            return false;
        }
        if self.entries.len() >= SCANNED {
            self.further.insert(key, self.entries.len());
        }
        self.entries.push((key, value));
        true
    }

    /// Takes back all but the first `len` entries.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        while self.entries.len() > len
            && let Some((key, _)) = self.entries.pop()
        {
            if self.entries.len() >= SCANNED {
                self.further.remove(&key);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_found_and_taken_back_on_both_sides_of_the_scanned_ones() {
        let all = 3 * SCANNED;
        for kept in 0..=all {
            let mut map = SmallMap::default();
            assert!((0..all).all(|key| map.insert(key, 0)));
            assert!((0..all).all(|key| !map.insert(key, key + 1)));
            map.truncate(kept);
            for key in 0..all {
                assert_eq!(map.get(key).copied(), (key < kept).then_some(key + 1));
            }
        }
    }
}
