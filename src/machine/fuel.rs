//! The count of steps, which also tells the inner loop when to stop.

#[derive(Default)]
pub struct Fuel {
    /// The steps until the next look at the agenda. A descent can take it below zero.
    pub left: i64,
    pub granted: i64,
    /// The steps taken in other branches than the current one.
    pub elsewhere: i64,
}

impl Fuel {
    /// The steps taken so far, in all branches.
    pub fn steps(&self) -> i64 {
        self.granted - self.left
    }

    pub fn refill(&mut self, steps: i64) {
        self.granted = self.steps() + steps;
        self.left = steps;
    }

    /// The steps from the goal to where the current branch is.
    pub fn length(&self) -> i64 {
        self.steps() - self.elsewhere
    }

    pub fn set_length(&mut self, length: i64) {
        self.elsewhere = self.steps() - length;
    }
}
