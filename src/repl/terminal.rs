//! Standard output and standard error, and Ctrl-C.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::limits;
use crate::render::{Block, Theme};
use crate::session::{Exit, Output};
use crate::settings::choice;
use crate::syntax::Diagnostics;

/// The width where there is no screen to ask.
const USUAL_WIDTH: usize = 120;
const QUIET_TIME: Duration = Duration::from_secs(1);
/// What shells report for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

static AWAITING_INPUT: AtomicBool = AtomicBool::new(false);

choice!(Colors { Auto = "auto", Always = "always", Never = "never" });

impl Colors {
    fn wanted(self, stream: &impl IsTerminal) -> bool {
        let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        self == Self::Always || self == Self::Auto && stream.is_terminal() && !declined
    }
}

/// From now on Ctrl-C stops the work at hand. With `may_exit`, it ends the process if there is none, or if that
/// work is stuck on a pipe and has not noticed the last one.
pub fn catch_interrupts(may_exit: bool) {
    let handler = move || {
        let unnoticed = limits::set_interrupted(true);
        if may_exit && (unnoticed || AWAITING_INPUT.load(Ordering::Relaxed)) {
            std::process::exit(INTERRUPTED_STATUS);
        }
    };
    // Without a handler Ctrl-C still ends the process, so there is nothing to report.
    _ = ctrlc::set_handler(handler);
}

pub struct Terminal {
    out: BufWriter<Stdout>,
    theme: Theme,
    error_theme: Theme,
    is_screen: bool,
    working_since: Option<Instant>,
    spinner: Option<ProgressBar>,
}

impl Terminal {
    /// `plain` turns automatic colour off, for a REPL on piped input.
    pub fn new(colors: Colors, ascii: bool, plain: bool) -> Self {
        let colors = if plain && colors == Colors::Auto {
            Colors::Never
        } else {
            colors
        };
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            theme: Theme {
                color: colors.wanted(&io::stdout()),
                ascii,
            },
            error_theme: Theme {
                color: colors.wanted(&io::stderr()),
                ascii,
            },
            is_screen: io::stdout().is_terminal(),
            working_since: None,
            spinner: None,
        }
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    pub fn flush(&mut self) {
        written(self.out.flush());
    }

    pub fn await_input(&mut self, waiting: bool) {
        self.flush();
        AWAITING_INPUT.store(waiting, Ordering::Relaxed);
    }

    fn clear_progress(&mut self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

/// With nowhere to write there is nothing left to do. A closed pipe is the reader's choice, so that is quiet.
fn written(result: io::Result<()>) {
    let Err(error) = result else { return };
    if error.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
    _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
    std::process::exit(Exit::BadInput.status().into());
}

impl Output for Terminal {
    fn block(&mut self, block: Block) {
        if self.is_screen {
            self.clear_progress();
        }
        written(self.theme.write(&block, &mut self.out));
        if self.is_screen {
            self.flush();
        }
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        let text = self.error_theme.diagnostics(diagnostics);
        if !text.is_empty() {
            self.clear_progress();
            self.flush();
            _ = io::stderr().write_all(text.as_bytes());
        }
    }

    fn progress(&mut self, news: Option<String>) {
        let Some(news) = news else {
            self.working_since = None;
            return self.clear_progress();
        };
        self.flush();
        let elapsed = self
            .working_since
            .get_or_insert_with(Instant::now)
            .elapsed();
        if elapsed >= QUIET_TIME {
            let style =
                || ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
            let spinner = self
                .spinner
                .get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
            spinner.set_message(format!(
                "searching for {} s: {news}; Ctrl-C stops",
                elapsed.as_secs()
            ));
        }
    }

    fn width(&self) -> usize {
        let screen =
            terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        screen
            .or_else(|| std::env::var("COLUMNS").ok()?.parse().ok())
            .unwrap_or(USUAL_WIDTH)
            .min(1 << 20)
    }

    fn is_ascii(&self) -> bool {
        self.theme.ascii
    }
}
