//! Where descriptions go, as they come.

use crate::print::Style;
use crate::render::{Block, Surface, Theme};
use crate::session::{Failure, Medium};
use crate::source::{Diagnostic, Diagnostics, Severity};

pub trait Output {
    fn block(&mut self, block: Block);

    /// Writes a file that is no text, unless a person would see it.
    fn binary(&mut self, _: &[u8]) -> Result<(), Failure> {
        Err("only text can be shown here".to_owned().into())
    }

    /// Errors and warnings.
    fn report(&mut self, diagnostics: &Diagnostics);

    /// A long piece of work says how it is doing, many times a second; `None` once it is over.
    fn progress(&mut self, _: Option<String>) {}

    /// Shows all that has been held back, since an action is about to wait for input.
    fn flush(&mut self) {}

    /// Whether the reader has declined the rest of a long result.
    fn is_declined(&self) -> bool {
        false
    }

    /// What follows is no part of a result that was declined.
    fn resume(&mut self) {}

    fn surface(&self) -> Surface {
        Surface::Stream
    }

    fn width(&self) -> usize;

    /// The rows of the screen, if it is one.
    fn height(&self) -> Option<usize> {
        None
    }

    /// Starts again at the top of an empty screen, if it is one.
    fn clear(&mut self) {}

    fn theme(&self) -> Theme;

    /// Whether it is a screen that can be taken over.
    fn is_screen(&self) -> bool {
        false
    }

    fn medium(&self) -> Medium {
        let style = if self.theme().ascii {
            Style::Ascii
        } else {
            Style::Unicode
        };
        let surface = self.surface();
        Medium {
            style,
            surface,
            width: self.width(),
        }
    }
}

impl dyn Output + '_ {
    pub fn show(&mut self, block: impl Into<Block>) {
        self.block(block.into());
    }

    pub fn show_all<T: Into<Block>>(&mut self, blocks: impl IntoIterator<Item = T>) {
        for block in blocks {
            self.show(block);
        }
    }

    pub fn warn(&mut self, mut warning: Diagnostic) {
        warning.severity = Severity::Warning;
        self.report(&warning.into());
    }
}
