//! What Ctrl-C does, and the other signal that ordinary use can raise.

use std::io::{self, Write};
use std::process;
use std::sync::Mutex;

use crate::host;
use crate::session::Exit;

/// What shells report for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

/// What the process is doing, which decides what Ctrl-C means.
#[derive(Clone, Copy)]
pub enum Activity {
    /// Reading its arguments' files, of which one may be a pipe that never ends. There is nothing
    /// to lose yet, so Ctrl-C ends the process.
    Loading,
    /// Running a subcommand or piped lines. Ctrl-C stops the work, and ends the process if the work
    /// is stuck on a pipe and has not noticed the last one.
    Working,
    /// Waiting for piped lines. There is no work to stop, so Ctrl-C ends the process.
    AwaitingInput,
    /// At a terminal, Ctrl-C only ever stops the work.
    Interactive,
}

static ACTIVITY: Mutex<Activity> = Mutex::new(Activity::Loading);

pub fn enter(activity: Activity) {
    *ACTIVITY.lock().expect("no holder panics") = activity;
}

/// `interrupted` is the error to print if Ctrl-C comes while loading.
pub fn catch_signals(interrupted: String) {
    // Without a handler Ctrl-C still ends the process, so there is nothing to report.
    _ = ctrlc::set_handler(move || on_interrupt(&interrupted));
    #[cfg(unix)]
    survive_file_size_limit();
}

fn on_interrupt(interrupted: &str) {
    let activity = ACTIVITY.lock().expect("no holder panics");
    match *activity {
        Activity::Loading => {
            _ = io::stderr().write_all(interrupted.as_bytes());
            process::exit(Exit::Limit.status().into());
        }
        Activity::Working => {
            let last_is_unnoticed = host::set_interrupted(true);
            if last_is_unnoticed {
                process::exit(INTERRUPTED_STATUS);
            }
        }
        Activity::AwaitingInput => process::exit(INTERRUPTED_STATUS),
        Activity::Interactive => _ = host::set_interrupted(true),
    }
}

/// A write past `ulimit -f` kills a process that has no handler. With one, the write just fails.
#[cfg(unix)]
fn survive_file_size_limit() {
    let unread_flag = std::sync::Arc::default();
    _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, unread_flag);
}
