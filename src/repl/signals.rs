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
pub enum Phase {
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

static PHASE: Mutex<Phase> = Mutex::new(Phase::Loading);

pub fn enter(phase: Phase) {
    *PHASE.lock().expect("no holder panics") = phase;
}

/// `interrupted` is the error to print if Ctrl-C comes while loading.
pub fn catch_signals(interrupted: String) {
    // Without a handler Ctrl-C still ends the process, so there is nothing to report.
    _ = ctrlc::set_handler(move || on_interrupt(&interrupted));
    #[cfg(unix)]
    survive_file_size_limit();
}

fn on_interrupt(interrupted: &str) {
    let phase = PHASE.lock().expect("no holder panics");
    match *phase {
        Phase::Loading => {
            _ = io::stderr().write_all(interrupted.as_bytes());
            process::exit(Exit::Limit.status().into());
        }
        Phase::Working => {
            let last_is_unnoticed = host::set_interrupted(true);
            if last_is_unnoticed {
                process::exit(INTERRUPTED_STATUS);
            }
        }
        Phase::AwaitingInput => process::exit(INTERRUPTED_STATUS),
        Phase::Interactive => _ = host::set_interrupted(true),
    }
}

/// A write past `ulimit -f` kills a process that has no handler. With one, the write just fails.
#[cfg(unix)]
fn survive_file_size_limit() {
    let unread_flag = std::sync::Arc::default();
    _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, unread_flag);
}
