//! The text of a lesson: paragraphs of prose, and of lines that are run as if typed.

use std::path::{Path, PathBuf};

use crate::host::{self, Entry};
use crate::source::read_text;

macro_rules! lessons {
    ($($name:literal),+) => { [$(include_str!(concat!("../../lessons/", $name, ".txt"))),+] };
}

const LESSONS: [&str; 14] = lessons!(
    "01-narrowing",
    "02-equality",
    "03-lazy",
    "04-uniform",
    "05-needed",
    "06-parallel",
    "07-residuation",
    "08-sharing",
    "09-infinite",
    "10-partial-evaluation",
    "11-types",
    "12-higher-order",
    "13-functional-patterns",
    "14-set-functions"
);

/// One line of a lesson.
pub enum Passage {
    Heading(String),
    Prose(String),
    Typed(String),
}

impl Passage {
    fn of(line: &str) -> Self {
        if let Some(typed) = line.strip_prefix('>') {
            Self::Typed(typed.trim().to_owned())
        } else if line.starts_with('#') {
            Self::Heading(title(line).to_owned())
        } else {
            Self::Prose(line.to_owned())
        }
    }
}

pub struct Script {
    text: String,
    /// Its number, if it is built in.
    number: Option<usize>,
    /// Where its files are.
    pub folder: PathBuf,
}

impl Script {
    /// Those of the built-in lessons, in order.
    pub fn titles() -> impl Iterator<Item = &'static str> {
        LESSONS.into_iter().map(title)
    }

    pub fn built_in(number: usize) -> Result<Self, String> {
        if !(1..=LESSONS.len()).contains(&number) {
            return Err(format!("the lessons are numbered 1 to {}", LESSONS.len()));
        }
        Ok(Self {
            text: LESSONS[number - 1].to_owned(),
            number: Some(number),
            folder: PathBuf::new(),
        })
    }

    /// Messages call the file `name`.
    pub fn read(path: &Path, name: &str) -> Result<Self, String> {
        if matches!(host::entry(path), Entry::Folder | Entry::Special) {
            return Err(format!("cannot read {name}: it is not a regular file"));
        }
        let text = read_text(path).map_err(|reason| format!("cannot read {name}: {reason}"))?;
        if text.trim().is_empty() {
            return Err(format!("{name} is empty"));
        }
        Ok(Self {
            text,
            number: None,
            folder: path.with_file_name(""),
        })
    }

    /// The number of the built-in lesson after this one.
    pub fn successor(&self) -> Option<usize> {
        let number = self.number?;
        (number < LESSONS.len()).then_some(number + 1)
    }

    /// One for each line, empty ones included.
    pub fn passages(&self) -> impl Iterator<Item = Passage> {
        self.text.lines().map(Passage::of)
    }

    pub(super) fn paragraphs(&self) -> Vec<Vec<Passage>> {
        let lines: Vec<&str> = self.text.lines().map(str::trim_end).collect();
        lines
            .split(|line| line.is_empty())
            .filter(|paragraph| !paragraph.is_empty())
            .map(|paragraph| paragraph.iter().copied().map(Passage::of).collect())
            .collect()
    }
}

fn title(text: &str) -> &str {
    let first_line = text.lines().next().unwrap_or_default();
    first_line.trim_start_matches(['#', ' '])
}
