//! A bound on work. It is counted and not timed, so that every run reaches the same verdict.

use crate::limits::poll;

/// What is left, roughly in symbols visited.
pub struct Effort(usize);

/// The work was given up.
#[derive(Clone, Copy, Debug)]
pub struct Spent;

impl Effort {
    pub fn of(amount: usize) -> Self {
        Self(amount)
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Spent> {
        poll();
        let left = self.0.checked_sub(amount);
        self.0 = left.unwrap_or(0);
        left.map(|_| ()).ok_or(Spent)
    }

    /// Gives `work` no more than `most`, so that an endless search leaves something for the next.
    pub fn share<T>(&mut self, most: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut share = Self(most.min(self.0));
        self.0 -= share.0;
        let result = work(&mut share);
        self.0 += share.0;
        result
    }
}
