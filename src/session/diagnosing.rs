//! Looking for what is wrong with a goal, within bounds of time and work.

use std::rc::Rc;
use std::time::Duration;

use super::failure::Failure;
use super::guard::guarded;
use super::setup::Setup;
use super::walk::Walk;
use crate::explore::{Cause, CopiedChoice, Diagnosis, Inquiry, NodeId, copied_choice};
use crate::host;
use crate::limits::{self, Budget, Stop};
use crate::program::End;
use crate::settings::Settings;
use crate::strategy::{Feature, Narrower};

/// For a diagnosis that is asked for, unless `timeout` is set. The effort keeps its tree small in memory.
const USUAL_TIME: Duration = Duration::from_secs(1);
const USUAL_EFFORT: usize = 1_000_000;
/// For one that nobody asked for. The effort is as a rule spent first, so each run says the same.
const GLANCE_TIME: Duration = Duration::from_millis(500);
const GLANCE_EFFORT: usize = 20_000;
/// After Ctrl-C, no longer than goes unnoticed.
const HASTY_TIME: Duration = Duration::from_millis(50);

/// Searches until the time or the effort is spent, and then concludes from what it has seen.
fn inquire(
    narrower: &Rc<Narrower>,
    settings: &Settings,
    time: Duration,
    effort: usize,
) -> Result<Diagnosis, Stop> {
    let mut inquiry = Inquiry::new(narrower.clone());
    let budget = Budget::new(Some(time), settings.memory);
    if limits::within(budget, || inquiry.run(effort)) == Err(Stop::Interrupted) {
        return Err(Stop::Interrupted);
    }
    // Concluding frees the tree, so it may start with the memory spent.
    limits::within(Budget::new(None, usize::MAX), || inquiry.conclude())
}

impl Walk {
    /// Diagnoses the goal, and unfolds the way to a node for each cause.
    /// The search may take all of the command's time, so `describe` gets its own.
    pub fn diagnose<T>(
        &mut self,
        settings: &Settings,
        describe: impl FnOnce(&Diagnosis, &[NodeId]) -> T,
    ) -> Result<T, Failure> {
        let (time, effort) = match settings.timeout {
            Some(time) => (time, usize::MAX),
            None => (USUAL_TIME, USUAL_EFFORT),
        };
        let diagnosis = inquire(self.narrower(), settings, time, effort)
            .map_err(|stop| Failure::stopped(stop, settings))?;
        let untimed = Settings {
            timeout: None,
            ..settings.clone()
        };
        guarded(&untimed, || {
            let reach = |cause: &Cause| cause.route.follow(&mut self.cursor.tree);
            let nodes: Vec<NodeId> = diagnosis.causes.iter().map(reach).collect();
            if diagnosis.answers == 0 {
                self.cause = diagnosis
                    .causes
                    .first()
                    .cloned()
                    .zip(nodes.first().copied());
            }
            Ok(describe(&diagnosis, &nodes))
        })
    }

    /// Describes the first cause that a short search finds, after one that came to `end` with no answer.
    pub fn first_cause<T>(
        &mut self,
        end: End,
        settings: &Settings,
        describe: impl FnOnce(&Cause, NodeId) -> T,
    ) -> Option<T> {
        // The Ctrl-C that stopped the search is set aside for a moment. Another stops this too.
        let was_interrupted = host::set_interrupted(false);
        let time = if was_interrupted {
            HASTY_TIME
        } else {
            GLANCE_TIME
        };
        let diagnosis = inquire(self.narrower(), settings, time, GLANCE_EFFORT);
        let is_possible = |cause: &Cause| end != End::Exhausted || !cause.reason.is_endless();
        let described = limits::within(Budget::new(Some(time), settings.memory), || {
            let cause = diagnosis.ok()?.causes.into_iter().find(is_possible)?;
            let node = cause.route.follow(&mut self.cursor.tree);
            let (cause, _) = self.cause.insert((cause, node));
            Some(describe(cause, node))
        });
        if was_interrupted {
            host::set_interrupted(true);
        }
        described.ok().flatten()
    }
}

impl Setup {
    /// The choice that a goal copies, if nobody has said whether its copies are to be shared.
    pub fn unsettled_choice(&self, narrower: &Rc<Narrower>) -> Option<CopiedChoice> {
        let mut assignments = self.theory.settings.iter().chain(&self.overrides);
        let is_set = assignments.any(|assignment| assignment.setting.name == "sharing");
        if is_set || !narrower.strategy.has(Feature::Sharing) {
            return None;
        }
        // A part of a short timeout, so that the goal still has its turn.
        let share = self.settings.timeout.map_or(GLANCE_TIME, |time| time / 4);
        let budget = Budget::new(Some(share.min(GLANCE_TIME)), self.settings.memory);
        limits::within(budget, || copied_choice(narrower)).ok()?
    }
}
