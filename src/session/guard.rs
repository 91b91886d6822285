//! Turning a limit or a panic into a failure, so that the session outlives both.
//!
//! That is sound because an action computes its result whole before it stores it.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::failure::{DEFECT, Failure};
use crate::limits;
use crate::settings::Settings;

/// A failed assertion may quote a whole term.
const LONGEST_CAUSE: usize = 200;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
    /// The file and line of the latest panic that was contained.
    static PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `work` within the limits that the settings give.
pub fn guarded<T>(
    settings: &Settings,
    work: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    match contained(|| limits::within(settings.budget(), work))? {
        Ok(result) => result,
        Err(stop) => Err(Failure::stopped(stop, settings)),
    }
}

/// Runs `work`. If it panics, nothing is printed, and the failure tells of it in one line.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    static HOOK: Once = Once::new();
    HOOK.call_once(install_hook);

    let was_contained = IS_CONTAINED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(was_contained);
    result.map_err(|payload| defect(&*payload))
}

fn install_hook() {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |about| {
        if IS_CONTAINED.get() {
            let place = about.location();
            PLACE.set(place.map(|place| format!("{}:{}", place.file(), place.line())));
        } else {
            usual_hook(about);
        }
    }));
}

fn defect(payload: &(dyn Any + Send)) -> Failure {
    let text = match payload.downcast_ref::<String>() {
        Some(text) => text.as_str(),
        None => payload.downcast_ref().copied().unwrap_or("no cause given"),
    };
    let first_line = text.lines().next().unwrap_or_default();
    let cause: String = first_line.chars().take(LONGEST_CAUSE).collect();
    match PLACE.take() {
        Some(place) => format!("{DEFECT}: {cause} ({place})").into(),
        None => format!("{DEFECT}: {cause}").into(),
    }
}
