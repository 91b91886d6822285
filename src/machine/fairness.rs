//! How many steps the fair search spends on turns, out of the depth-first order.
//!
//! Turns are paid for by the growth of the longest branch, which is unbounded just when depth-first search would not
//! end, and by a small share of all the steps. So a finite, bushy tree costs almost nothing extra.

/// The steps between two looks at the clock.
pub const SLICE: i64 = 8192;
/// A search starts with so many steps of turns, so that a small goal gives its shortest answers first.
const FIRST_CREDIT: i64 = 1500;
/// One step in so many goes to turns, whatever the tree is like. Such a step takes some fifty times as long as one
/// of the depth-first search, and what it leaves open takes memory.
const SHARE: i64 = 2048;
/// So many choice points on one branch look like a left recursion, which fills memory.
const TALL: usize = 4096;
/// What a step of growth then earns, in place of one.
const TALL_RATE: i64 = 8;
/// What each node of a record answer earns, and the most nodes that count.
const ANSWER_RATE: i64 = 4;
const LARGE_ANSWER: usize = 4096;
/// Turns start at one step, and grow with the search up to this.
const LONGEST_TURN: i64 = 64;
/// A branch is near if so few changes must be made again to reach it.
const NEAR: usize = 32;
/// Each further change is made on the way there and undone on the way back, and earns a step for each.
const STEPS_PER_FAR_CHANGE: i64 = 2;
/// So many changes take the time of one step.
const CHANGES_PER_STEP: i64 = 4;
/// Leaving a long trail and coming back is work, so that waits for a step of credit for so many entries.
const ENTRIES_PER_CREDIT: i64 = 3;

/// The steps that turns may still take.
pub struct Credit {
    steps: i64,
    longest_branch: i64,
    /// In nodes, among those of the depth-first search.
    largest_answer: usize,
}

impl Credit {
    pub const FIRST: Self = Self {
        steps: FIRST_CREDIT,
        longest_branch: 0,
        largest_answer: 0,
    };

    pub fn is_spent(&self) -> bool {
        self.steps <= 0
    }

    pub fn spend(&mut self, steps: i64) {
        self.steps -= steps;
    }

    /// Takes back the steps that a turn has not used.
    pub fn refund(&mut self, steps: i64) {
        self.steps += steps;
    }

    /// By how much a branch of this length is the longest so far.
    pub fn note_length(&mut self, length: i64) -> i64 {
        let growth = (length - self.longest_branch).max(0);
        self.longest_branch += growth;
        growth
    }

    /// For a slice of depth-first search, which has left so many choice points.
    pub fn earn(&mut self, growth: i64, height: usize) {
        let rate = if height > TALL { TALL_RATE } else { 1 };
        self.steps += growth * rate + SLICE / SHARE;
    }

    /// Down an endless branch, answers grow, and take longer to print than to find. Says whether this one earned.
    pub fn earn_by_answer(&mut self, size: usize) -> bool {
        if size <= self.largest_answer {
            return false;
        }
        self.largest_answer = size;
        self.steps += ANSWER_RATE * size.min(LARGE_ANSWER) as i64;
        true
    }

    pub fn is_worth_leaving(&self, length: i64, trailed: usize) -> bool {
        let entries = length.min(trailed as i64);
        self.steps >= FIRST_CREDIT + entries / ENTRIES_PER_CREDIT
    }

    /// Gives the length of a turn, after so many steps in all, for a branch that took so many changes to reach.
    pub fn buy_turn(&mut self, steps_so_far: i64, changes: usize) -> i64 {
        let usual = (1 + steps_so_far / FIRST_CREDIT).min(LONGEST_TURN);
        // A branch that is far away gets a longer turn, or the time would go on getting there.
        let for_distance = STEPS_PER_FAR_CHANGE * changes.saturating_sub(NEAR) as i64;
        let turn = usual + for_distance;
        let switching = 1 + changes as i64 / CHANGES_PER_STEP;
        self.spend(turn + switching);
        turn
    }
}
