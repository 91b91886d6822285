//! Standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

use clap::builder::StyledStr;
use crossterm::cursor::MoveTo;
use crossterm::execute;
use crossterm::terminal::{Clear, ClearType};
use indicatif::{ProgressBar, ProgressStyle};
use terminal_size::terminal_size_of;

use super::colors::Colors;
use super::pager::Pager;
use crate::command::Output;
use crate::render::{Block, Surface, Theme, harmless};
use crate::session::{Exit, Failure};
use crate::source::Diagnostics;

/// The width where there is no screen to ask.
const USUAL_WIDTH: usize = 120;
/// Widths are multiplied, so one that `COLUMNS` gives must be far from overflowing.
const GREATEST_WIDTH: usize = 1 << 20;
/// What a pipe holds on Linux.
const BUFFER_BYTES: usize = 1 << 16;
/// Shorter work shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);

pub struct Terminal {
    out: BufWriter<Stdout>,
    theme: Theme,
    error_theme: Theme,
    is_screen: bool,
    /// Whether an action has left its last line open.
    is_mid_line: bool,
    working_since: Option<Instant>,
    spinner: Option<ProgressBar>,
    /// There is one only while a person is at the prompt.
    pager: Option<Pager>,
}

impl Terminal {
    pub fn new(colors: Colors, ascii: bool) -> Self {
        Self {
            out: BufWriter::with_capacity(BUFFER_BYTES, io::stdout()),
            theme: Theme {
                color: colors.are_used_on(&io::stdout()),
                ascii,
            },
            error_theme: Theme {
                color: colors.are_used_on(&io::stderr()),
                ascii,
            },
            is_screen: io::stdout().is_terminal(),
            is_mid_line: false,
            working_since: None,
            spinner: None,
            pager: None,
        }
    }

    pub fn error_theme(&self) -> Theme {
        self.error_theme
    }

    pub fn flush(&mut self) {
        exit_unless_written(self.out.flush());
    }

    /// A person is at the prompt, and has read all so far. What follows is fitted and paged.
    pub fn start_page(&mut self) {
        self.pager.get_or_insert_default().start_page();
    }

    fn is_fitting(&self) -> bool {
        self.pager.is_some() && self.is_screen && terminal_size_of(io::stdout()).is_some()
    }

    /// What the pager was answered with, if that is the start of the next line.
    pub fn take_typed(&mut self) -> String {
        self.pager
            .as_mut()
            .map(Pager::take_typed)
            .unwrap_or_default()
    }

    /// Waits, if need be, until the screen has room for one more row. Says whether to write it.
    /// The row that the reader declines at is still written, since it may be an answer that a search has
    /// given up.
    fn admit_row(&mut self) -> bool {
        if self.is_declined() {
            return false;
        }
        let (height, width) = (self.height(), self.width());
        let (Some(height), Some(pager)) = (height, &mut self.pager) else {
            return true;
        };
        if pager.is_full(height) {
            exit_unless_written(self.out.flush());
            pager.pause(self.theme, width);
            self.working_since = None;
        }
        pager.count_row();
        true
    }

    fn write_fitted(&mut self, block: &Block) {
        for line in self.theme.lines_within(block, self.width()) {
            if !self.admit_row() {
                break;
            }
            exit_unless_written(writeln!(self.out, "{}", self.theme.written(&line)));
        }
    }

    /// Prints the command line's help.
    pub fn show_styled(&mut self, text: &StyledStr) {
        let text = in_theme(text, self.theme);
        exit_unless_written(self.out.write_all(text.as_bytes()));
    }

    /// Prints an error in the command line.
    pub fn report_styled(&mut self, text: &StyledStr) {
        self.write_error(&in_theme(text, self.error_theme));
    }

    fn write_error(&mut self, text: &str) {
        self.clear_progress();
        self.end_line_on_screen();
        self.flush();
        self.resume();
        let is_on_screen = io::stderr().is_terminal();
        for row in text.split_inclusive('\n') {
            if is_on_screen && !self.admit_row() {
                break;
            }
            _ = io::stderr().write_all(row.as_bytes());
        }
    }

    fn end_line(&mut self) {
        if std::mem::take(&mut self.is_mid_line) {
            exit_unless_written(self.out.write_all(b"\n"));
        }
    }

    /// The next prompt would be drawn over an open line. A pipe gets only what the action wrote.
    fn end_line_on_screen(&mut self) {
        if self.is_screen {
            self.end_line();
            self.flush();
        }
    }

    fn clear_progress(&mut self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

fn in_theme(text: &StyledStr, theme: Theme) -> String {
    if theme.color {
        text.ansi().to_string()
    } else {
        text.to_string()
    }
}

/// With nowhere to write there is nothing left to do. A closed pipe is the reader's choice, so that
/// is quiet.
fn exit_unless_written(result: io::Result<()>) {
    let Err(error) = result else { return };
    if error.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
    _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
    std::process::exit(Exit::BadInput.status().into());
}

/// It has no colour, and is drawn only if standard error is a terminal.
fn new_spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
    ProgressBar::new_spinner().with_style(style)
}

impl Output for Terminal {
    fn block(&mut self, mut block: Block) {
        if self.is_screen {
            self.clear_progress();
        }
        if let Block::Written(text) = &mut block {
            self.is_mid_line = !text.ends_with('\n');
            if self.is_screen {
                let parts: Vec<_> = text.split('\t').map(harmless).collect();
                *text = parts.join("\t");
            }
        } else {
            self.end_line();
        }
        let is_verbatim = matches!(block, Block::Raw(_) | Block::Written(_));
        if self.is_fitting() && !is_verbatim {
            self.write_fitted(&block);
        } else {
            exit_unless_written(self.theme.write(&block, &mut self.out));
        }
        if self.is_screen {
            self.flush();
        }
    }

    fn binary(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        if self.is_screen {
            return Err(Failure::with_help(
                "this format is binary, so it is not written to a terminal",
                "send it to a file: end the command with > FILE",
            ));
        }
        exit_unless_written(self.out.write_all(bytes));
        Ok(())
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        let size = terminal_size_of(io::stderr()).filter(|_| self.is_fitting());
        let width = size.map(|(width, _)| width.0.into());
        let text = self.error_theme.diagnostics_within(diagnostics, width);
        if !text.is_empty() {
            self.write_error(&text);
        }
    }

    fn progress(&mut self, news: Option<String>) {
        let Some(news) = news else {
            self.working_since = None;
            self.clear_progress();
            self.end_line_on_screen();
            return;
        };
        self.flush();
        let start = *self.working_since.get_or_insert_with(Instant::now);
        let elapsed = start.elapsed();
        if elapsed >= QUIET_TIME && !(self.is_screen && self.is_mid_line) {
            let seconds = elapsed.as_secs();
            let spinner = self.spinner.get_or_insert_with(new_spinner);
            spinner.set_message(format!("searching for {seconds} s: {news}; Ctrl-C stops"));
        }
    }

    fn flush(&mut self) {
        // Waiting is not searching.
        self.working_since = None;
        self.clear_progress();
        Self::flush(self);
        self.pager.iter_mut().for_each(Pager::start_page);
    }

    fn surface(&self) -> Surface {
        if self.is_fitting() {
            Surface::Screen
        } else {
            Surface::Stream
        }
    }

    fn is_declined(&self) -> bool {
        self.pager.as_ref().is_some_and(Pager::is_declined)
    }

    fn resume(&mut self) {
        self.pager.iter_mut().for_each(Pager::resume);
    }

    fn width(&self) -> usize {
        if let Some((width, _)) = terminal_size_of(io::stdout()) {
            return usize::from(width.0);
        }
        let columns = std::env::var("COLUMNS").unwrap_or_default();
        columns.parse().unwrap_or(USUAL_WIDTH).min(GREATEST_WIDTH)
    }

    fn height(&self) -> Option<usize> {
        let (_, height) = terminal_size_of(io::stdout())?;
        self.is_screen().then_some(height.0.into())
    }

    fn clear(&mut self) {
        if self.is_screen() {
            self.clear_progress();
            self.is_mid_line = false;
            exit_unless_written(execute!(self.out, MoveTo(0, 0), Clear(ClearType::All)));
            self.pager.iter_mut().for_each(Pager::start_page);
        }
    }

    fn theme(&self) -> Theme {
        self.theme
    }

    fn is_screen(&self) -> bool {
        self.is_screen && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
    }
}
