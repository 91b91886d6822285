//! The files and the console, as a running program meets them.

use std::collections::VecDeque;
use std::path::Path;

use crate::host::{self, Entry, Typed};
use crate::limits::SOURCE_BYTES;
use crate::source::decode;

/// What an action may touch, besides the console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grant {
    Files,
    /// A lesson's program may come from anyone.
    NoFiles,
}

impl Grant {
    fn path(self, name: &str) -> Result<&Path, String> {
        match self {
            Self::Files => Ok(Path::new(name)),
            Self::NoFiles => Err(format!("cannot open {name}: a lesson grants no files")),
        }
    }

    pub(super) fn read(self, name: &str) -> Result<String, String> {
        let path = self.path(name)?;
        let text = match host::entry(path) {
            Entry::Special => Err("it is not a regular file".to_owned()),
            _ => host::read(path, SOURCE_BYTES).and_then(|bytes| match String::from_utf8(bytes) {
                Ok(text) => Ok(text),
                Err(other) => decode(other.as_bytes()),
            }),
        };
        text.map_err(|reason| format!("cannot read {name}: {reason}"))
    }

    pub(super) fn write(self, name: &str, text: &str) -> Result<(), String> {
        host::write(self.path(name)?, text.as_bytes())
    }

    pub(super) fn append(self, name: &str, text: &str) -> Result<(), String> {
        host::append(self.path(name)?, text.as_bytes())
    }
}

/// The console's input, which comes a line at a time.
#[derive(Default)]
pub struct Keyboard {
    /// What is left of the last whole line.
    line: VecDeque<char>,
    unfinished: Vec<u8>,
}

impl Keyboard {
    /// `None` while the line is not whole.
    pub fn character(&mut self) -> Result<Option<String>, String> {
        self.fill()?;
        Ok(self.line.pop_front().map(String::from))
    }

    /// Without its end. `None` while it is not whole.
    pub fn line(&mut self) -> Result<Option<String>, String> {
        self.fill()?;
        if self.line.is_empty() {
            return Ok(None);
        }
        let line: String = self.line.drain(..).collect();
        Ok(line.lines().next().map(str::to_owned))
    }

    fn fill(&mut self) -> Result<(), String> {
        if !self.line.is_empty() {
            return Ok(());
        }
        let is_whole = match host::read_console()? {
            Typed::NothingYet => false,
            Typed::End if self.unfinished.is_empty() => return Err("the input has ended".into()),
            Typed::End => true,
            Typed::Bytes(bytes) => {
                self.unfinished.extend(bytes);
                self.unfinished.ends_with(b"\n")
            }
        };
        if self.unfinished.len() > SOURCE_BYTES {
            self.unfinished.clear();
            return Err("a line of the input is over the size limit of 16 MiB".into());
        }
        if is_whole {
            self.line = String::from_utf8_lossy(&self.unfinished).chars().collect();
            self.unfinished.clear();
        }
        Ok(())
    }
}
