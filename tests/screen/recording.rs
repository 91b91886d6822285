//! Whole screens, compared with those on file. `NARROWS_BLESS=1` writes them instead.

use std::time::Duration;

use crate::common::project;
use crate::common::pty::{Pty, text_of};

/// While recording, a screen that stands this long is taken to be complete.
pub const SETTLING: Duration = Duration::from_millis(1200);
const HEADING: &str = "━━━ ";

pub fn is_blessing() -> bool {
    std::env::var_os("NARROWS_BLESS").is_some()
}

pub struct Recording {
    pub pty: Pty,
    path: String,
    expected: Vec<String>,
    seen: Vec<String>,
}

impl Recording {
    pub fn new(name: &str, pty: Pty) -> Self {
        let (rows, columns) = pty.screen().size();
        let path = project(&format!(
            "tests/screen/recordings/{name}-{columns}x{rows}.txt"
        ));
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        Self {
            pty,
            path,
            expected: text.split(HEADING).skip(1).map(str::to_owned).collect(),
            seen: Vec::new(),
        }
    }

    #[track_caller]
    pub fn enter(&mut self, line: &str) -> &mut Self {
        self.pty.enter(line);
        self.compare(line)
    }

    #[track_caller]
    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.pty.press(keys);
        self.compare(keys)
    }

    /// Waits until the screen is the next one on file.
    #[track_caller]
    pub fn compare(&mut self, title: &str) -> &mut Self {
        let entry = |screen: &vt100::Screen| format!("{title}\n{}", text_of(screen));
        if is_blessing() {
            while self.pty.read_within(SETTLING) {}
        } else {
            let expected = &self.expected[self.seen.len()];
            self.pty.wait(expected, |screen| entry(screen) == *expected);
        }
        self.seen.push(entry(self.pty.screen()));
        self
    }

    pub fn end(&self) {
        if is_blessing() {
            std::fs::write(&self.path, HEADING.to_owned() + &self.seen.join(HEADING)).unwrap();
        } else {
            assert_eq!(self.seen.len(), self.expected.len(), "{}", self.path);
        }
    }
}
