//! The text of a lesson: paragraphs of prose, and of lines that are run as if typed.

use std::path::{Path, PathBuf};

use crate::host::{self, Entry};
use crate::session::Origin;
use crate::settings::Language;
use crate::source::read_text;

/// A built-in lesson. Its wordings have the same paragraphs and commands, so a place in one is a place in the other.
struct Wordings {
    english: &'static str,
    spanish: &'static str,
}

impl Wordings {
    fn text(&self, language: Language) -> &'static str {
        language.pick(self.english, self.spanish)
    }
}

macro_rules! lessons {
    ($($name:literal),+) => {
        [$(Wordings {
            english: include_str!(concat!("../../lessons/", $name, ".txt")),
            spanish: include_str!(concat!("../../lessons/es/", $name, ".txt")),
        }),+]
    };
}

const LESSONS: [Wordings; 14] = lessons!(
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

/// One line of the lesson's own words.
#[derive(Clone)]
pub enum Passage {
    Heading(String),
    Prose(String),
}

/// A line that is run as if typed.
#[derive(Clone)]
pub struct Demonstration {
    pub typed: String,
    /// What is said between its output and the next command.
    pub remarks: Vec<Passage>,
}

/// What stands between two empty lines.
#[derive(Default)]
pub struct Paragraph {
    /// What is said before the first command.
    pub explanation: Vec<Passage>,
    pub commands: Vec<Demonstration>,
}

impl Paragraph {
    fn of(lines: &[&str]) -> Self {
        let mut paragraph = Self::default();
        for &line in lines {
            match command_in(line) {
                Some(typed) => paragraph.commands.push(Demonstration {
                    typed: typed.to_owned(),
                    remarks: Vec::new(),
                }),
                None if line.starts_with('#') => {
                    paragraph.say(Passage::Heading(title(line).to_owned()))
                }
                None => paragraph.say(Passage::Prose(line.to_owned())),
            }
        }
        paragraph
    }

    fn say(&mut self, passage: Passage) {
        match self.commands.last_mut() {
            Some(command) => command.remarks.push(passage),
            None => self.explanation.push(passage),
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
    pub fn titles(language: Language) -> impl Iterator<Item = &'static str> {
        LESSONS
            .iter()
            .map(move |lesson| title(lesson.text(language)))
    }

    pub fn built_in(number: usize, language: Language) -> Result<Self, String> {
        if !(1..=LESSONS.len()).contains(&number) {
            return Err(format!("the lessons are numbered 1 to {}", LESSONS.len()));
        }
        Ok(Self {
            text: LESSONS[number - 1].text(language).to_owned(),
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

    pub fn from_origin(origin: Origin, language: Language) -> Result<Self, String> {
        match origin {
            Origin::BuiltIn(number) => Self::built_in(number, language),
            Origin::File { folder, lines } => Ok(Self {
                text: lines.join("\n"),
                number: None,
                folder: folder.into(),
            }),
        }
    }

    pub(super) fn translated(&self, language: Language) -> Option<Self> {
        Self::built_in(self.number?, language).ok()
    }

    pub fn origin(&self) -> Origin {
        if let Some(number) = self.number {
            return Origin::BuiltIn(number);
        }
        // The lesson may be resumed from another folder.
        let folder = host::absolute(&Path::new(".").join(&self.folder));
        Origin::File {
            folder: folder.to_string_lossy().into_owned(),
            lines: self.text.lines().map(str::to_owned).collect(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn number(&self) -> Option<usize> {
        self.number
    }

    /// The number of the built-in lesson after this one.
    pub fn successor(&self) -> Option<usize> {
        let number = self.number?;
        (number < LESSONS.len()).then_some(number + 1)
    }

    /// Each line that is run, with its number.
    pub fn commands(&self) -> impl Iterator<Item = (&str, usize)> {
        let lines = self.text.lines().zip(1..);
        lines.filter_map(|(line, number)| Some((command_in(line)?, number)))
    }

    pub(super) fn paragraphs(&self) -> Vec<Paragraph> {
        let lines: Vec<&str> = self.text.lines().map(str::trim_end).collect();
        lines
            .split(|line| line.is_empty())
            .filter(|lines| !lines.is_empty())
            .map(Paragraph::of)
            .collect()
    }
}

fn command_in(line: &str) -> Option<&str> {
    line.strip_prefix('>').map(str::trim)
}

fn title(text: &str) -> &str {
    let first_line = text.lines().next().unwrap_or_default();
    first_line.trim_start_matches(['#', ' '])
}
