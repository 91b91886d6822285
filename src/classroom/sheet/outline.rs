//! The text of a sheet, cut into prose, lines to run and questions.

use crate::settings::whole_number;
use crate::spelling::{clipped, suggestion};

const KINDS: [&str; 8] = [
    "tree", "answers", "demand", "deftree", "classes", "program", "goal", "property",
];
const ALL_KINDS: &str = "the questions are tree, answers, demand, deftree, classes and program";
/// So that no sum of points can overflow.
const MOST_POINTS: usize = 10_000;

pub enum Entry {
    Heading(String),
    /// The lines of a paragraph.
    Prose(Vec<String>),
    /// One command, or a run of other lines, which are taken as one paste.
    Typed(String),
    Question(Asked),
}

/// A question as the teacher wrote it.
pub struct Asked {
    /// What it is worth, if not a point for each part of its answer.
    pub points: Option<usize>,
    pub text: String,
    pub request: Request,
}

pub enum Request {
    Tree { depth: usize, goal: String },
    Answers { steps: usize, goal: String },
    Demand { goal: String },
    Deftree { operation: String },
    Classes,
    Program(Exercise),
}

impl Request {
    pub fn goals(&self) -> &[String] {
        match self {
            Self::Tree { goal, .. } | Self::Answers { goal, .. } | Self::Demand { goal } => {
                std::slice::from_ref(goal)
            }
            Self::Program(exercise) => &exercise.goals,
            Self::Deftree { .. } | Self::Classes => &[],
        }
    }
}

/// What a question for a program says.
pub struct Exercise {
    pub wanted: Vec<String>,
    /// The teacher's helpers, which the student neither sees nor has to write.
    pub hidden: Vec<String>,
    pub goals: Vec<String>,
    pub properties: Vec<String>,
}

/// Each entry comes with the number of its first line, and so does the error.
pub fn outline(text: &str) -> Result<Vec<(usize, Entry)>, (usize, String)> {
    let mut entries: Vec<(usize, Entry)> = Vec::new();
    let mut follows_at_once = false;
    for (line, number) in text.lines().map(str::trim_end).zip(1..) {
        let last = entries.last_mut().map(|(_, entry)| entry);
        let new = match line.strip_prefix('?') {
            Some(asked) => question(asked, last).map_err(|reason| (number, reason))?,
            None => passage(line, last.filter(|_| follows_at_once)),
        };
        entries.extend(new.map(|entry| (number, entry)));
        follows_at_once = !line.is_empty();
    }
    Ok(entries)
}

/// Gives a new entry, unless the line is empty or goes on with the `open` one.
fn passage(line: &str, open: Option<&mut Entry>) -> Option<Entry> {
    let is_command = |typed: &str| typed.trim_start().starts_with(':');
    if let Some(typed) = line.strip_prefix('>') {
        let typed = typed.strip_prefix(' ').unwrap_or(typed);
        return match open {
            Some(Entry::Typed(paste)) if !is_command(paste) && !is_command(typed) => {
                paste.extend(["\n", typed]);
                None
            }
            _ => Some(Entry::Typed(typed.trim_start().to_owned())),
        };
    }
    if line.starts_with('#') {
        let title = line.trim_start_matches(['#', ' ']);
        return Some(Entry::Heading(title.to_owned()));
    }
    match open {
        _ if line.is_empty() => None,
        Some(Entry::Prose(lines)) => {
            lines.push(line.to_owned());
            None
        }
        _ => Some(Entry::Prose(vec![line.to_owned()])),
    }
}

/// Gives a new entry, unless the line adds a test to the `last` one.
fn question(line: &str, last: Option<&mut Entry>) -> Result<Option<Entry>, String> {
    let (points, text) = weight(line.trim())?;
    let (kind, rest) = first_word(text);
    let argument = |what: &str| match rest {
        "" => Err(format!("`? {kind}` takes {what}")),
        _ => Ok(rest.to_owned()),
    };
    let request = match kind {
        "tree" => bounded(kind, rest).map(|(depth, goal)| Request::Tree { depth, goal })?,
        "answers" => bounded(kind, rest).map(|(steps, goal)| Request::Answers { steps, goal })?,
        "demand" => Request::Demand {
            goal: argument("a goal")?,
        },
        "deftree" => Request::Deftree {
            operation: argument("an operation")?,
        },
        "classes" if rest.is_empty() => Request::Classes,
        "classes" => return Err("`? classes` takes nothing more".to_owned()),
        "program" => Request::Program(exercise(&argument("the operations to write")?)),
        "goal" | "property" => {
            let Some(Entry::Question(Asked {
                request: Request::Program(exercise),
                ..
            })) = last
            else {
                return Err(format!("`? {kind}` must come right after `? program`"));
            };
            if points.is_some() {
                return Err("the points stand before `program`, for all its tests".to_owned());
            }
            match kind {
                "goal" => exercise.goals.push(argument("a goal")?),
                _ => exercise.properties.extend(names(&argument("a name")?)),
            }
            return Ok(None);
        }
        _ if kind.parse::<usize>().is_ok() => {
            return Err(
                "this looks like a student's file, and not the sheet, which comes first".to_owned(),
            );
        }
        _ => {
            let help = suggestion(kind, KINDS, ALL_KINDS);
            return Err(format!("there is no question `{}`; {help}", clipped(kind)));
        }
    };
    // The names of the teacher's helpers are a hint.
    let text = text.split(" hiding ").next().unwrap_or(text).to_owned();
    Ok(Some(Entry::Question(Asked {
        points,
        text,
        request,
    })))
}

/// The `[5]` before a question, and the rest.
fn weight(line: &str) -> Result<(Option<usize>, &str), String> {
    let Some((number, rest)) = line.strip_prefix('[').and_then(|own| own.split_once(']')) else {
        return Ok((None, line));
    };
    match whole_number(number.trim(), 1) {
        Ok(points) if points <= MOST_POINTS => Ok((Some(points), rest.trim_start())),
        _ => Err(format!(
            "a question has from 1 to {MOST_POINTS} points, as in `? [5] classes`"
        )),
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn bounded(kind: &str, text: &str) -> Result<(usize, String), String> {
    let (number, goal) = first_word(text);
    match whole_number(number, 1) {
        Ok(bound) if !goal.is_empty() => Ok((bound, goal.to_owned())),
        _ => Err(format!(
            "`? {kind}` takes a number of steps from 1 up and a goal, as in `? {kind} 2 X <= X + X`"
        )),
    }
}

fn names(text: &str) -> impl Iterator<Item = String> {
    let words = text.split([',', ' ', '\t']);
    words.filter(|word| !word.is_empty()).map(str::to_owned)
}

fn exercise(text: &str) -> Exercise {
    let (wanted, hidden) = text.split_once(" hiding ").unwrap_or((text, ""));
    Exercise {
        wanted: names(wanted).collect(),
        hidden: names(hidden).collect(),
        goals: Vec::new(),
        properties: Vec::new(),
    }
}
