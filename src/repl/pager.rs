//! Holding long output back, a screen at a time.

use std::io::{self, Write};

use crossterm::execute;
use crossterm::terminal::{Clear, ClearType};

use super::keyboard::{Key, Keyboard};
use crate::host;
use crate::render::{Theme, Tone};

const QUESTION: &str = "-- more -- Space: a page, Enter: a line, q: no more";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Reader {
    /// Has not been asked since the last prompt.
    #[default]
    Unasked,
    Reading,
    /// Has typed the next line already, and so does not wait to read.
    Ahead,
    Declined,
}

#[derive(Default)]
pub struct Pager {
    reader: Reader,
    /// The rows that must not scroll away.
    unread: usize,
    /// The start of the next line, if that is what the reader answered.
    typed: String,
}

impl Pager {
    /// All that is on the screen has been read.
    pub fn start_page(&mut self) {
        self.reader = Reader::Unasked;
        self.unread = 0;
    }

    pub fn is_declined(&self) -> bool {
        self.reader == Reader::Declined
    }

    pub fn resume(&mut self) {
        if self.is_declined() {
            self.start_page();
        }
    }

    pub fn take_typed(&mut self) -> String {
        std::mem::take(&mut self.typed)
    }

    /// Whether one more row would push an unread one off a screen of this height. The last row
    /// is kept for the question or the prompt.
    pub fn is_full(&self, height: usize) -> bool {
        let is_waited_for = matches!(self.reader, Reader::Unasked | Reader::Reading);
        is_waited_for && self.unread > 0 && self.unread + 1 >= height
    }

    pub fn count_row(&mut self) {
        self.unread += 1;
    }

    /// Asks how to go on. The time that this takes counts towards no limit.
    pub fn pause(&mut self, theme: Theme, width: usize) {
        let reader = host::off_the_clock(|| self.ask(theme, width));
        // A terminal that cannot be asked gets everything.
        self.reader = reader.unwrap_or(Reader::Ahead);
    }

    fn ask(&mut self, theme: Theme, width: usize) -> io::Result<Reader> {
        let mut keyboard = Keyboard::take()?;
        let is_ahead = self.reader == Reader::Unasked && keyboard.has_input();
        if is_ahead || !self.typed.is_empty() {
            return Ok(Reader::Ahead);
        }
        let question = theme.fitted(&Tone::Selected.of(QUESTION), width.saturating_sub(1));
        let mut out = io::stdout();
        write!(out, "{}", theme.written(&question))?;
        out.flush()?;
        let reader = self.answer(&mut keyboard);
        write!(out, "\r")?;
        execute!(out, Clear(ClearType::UntilNewLine))?;
        reader
    }

    fn answer(&mut self, keyboard: &mut Keyboard) -> io::Result<Reader> {
        loop {
            match keyboard.key()? {
                Key::Character(' ') | Key::PageDown => self.unread = 0,
                Key::Enter | Key::Down => self.unread -= 1,
                Key::Character('q') | Key::Escape => return Ok(Reader::Declined),
                Key::Character(first) => {
                    self.typed.push(first);
                    return Ok(Reader::Declined);
                }
                Key::Interrupt => {
                    host::set_interrupted(true);
                    return Ok(Reader::Declined);
                }
                Key::Other => continue,
            }
            return Ok(Reader::Reading);
        }
    }
}
