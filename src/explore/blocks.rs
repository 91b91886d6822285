//! A list that grows without moving its items. A vector of a large tree's nodes would copy them all as it doubles,
//! and touch twice the memory.

use std::ops::Index;

/// Items to a block: little for a small tree to reserve, and enough for the list of blocks to stay in the cache.
const BLOCK: usize = 256;

pub struct Blocks<T>(Vec<Vec<T>>);

impl<T> Blocks<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn push(&mut self, item: T) {
        if self.0.last().is_none_or(|block| block.len() == BLOCK) {
            self.0.push(Vec::with_capacity(BLOCK));
        }
        self.0.last_mut().expect("there is a block").push(item);
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flatten()
    }
}

impl<T> Index<usize> for Blocks<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.0[index / BLOCK][index % BLOCK]
    }
}
