//! The time that one student's file may lose to answers that run away.

use std::cell::Cell;
use std::time::Duration;

use crate::settings::Settings;

/// For a whole file, unless `timeout` is set.
const USUAL_TIME: Duration = Duration::from_secs(5);
/// A run keeps its own limit divided by this, so that a right answer is still marked after runaway ones.
const LEAST_SHARE: u32 = 10;

/// Only runs that were stopped are charged, so a file of right answers is never short of time.
#[derive(Default)]
pub struct Allowance {
    lost: Cell<Duration>,
}

impl Allowance {
    /// The time for a run whose own limit is `limit`: no more than half of what is left.
    pub fn time_for(&self, limit: Duration, settings: &Settings) -> Duration {
        let whole = settings
            .timeout
            .map_or(USUAL_TIME, |time| time.saturating_mul(2));
        (whole.saturating_sub(self.lost.get()) / 2).clamp(limit / LEAST_SHARE, limit)
    }

    pub fn charge(&self, time: Duration) {
        self.lost.set(self.lost.get().saturating_add(time));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runaways_share_one_budget_and_leave_some_time_for_what_follows() {
        let allowance = Allowance::default();
        let run_away = |_| {
            let time = allowance.time_for(Duration::from_secs(5), &Settings::default());
            allowance.charge(time);
            time.as_millis()
        };
        assert_eq!([(); 5].map(run_away), [2500, 1250, 625, 500, 500]);
    }
}
