//! `:lesson`: a script of text and commands, run a paragraph at a time.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::input::{command_of, path_of};
use super::workspace::Workspace;
use super::{Command, Failure, Output, Reply, Session};
use crate::render::{Block, Tone, line};
use crate::settings::Assignment;
use crate::syntax::read_text;

macro_rules! lessons {
    ($($name:literal),+) => { [$(include_str!(concat!("../../lessons/", $name, ".txt"))),+] };
}

const LESSONS: [&str; 10] = lessons!(
    "01-narrowing",
    "02-equality",
    "03-lazy",
    "04-uniform",
    "05-needed",
    "06-parallel",
    "07-residuation",
    "08-sharing",
    "09-infinite",
    "10-partial-evaluation"
);

/// A lesson may come from anyone, so it writes no file and starts no program.
const FORBIDDEN: [&str; 6] = ["save", "export", "edit", "restore", "quit", "lesson"];

pub struct Lesson {
    /// The paragraphs that are left, as lines.
    paragraphs: VecDeque<Vec<String>>,
    /// Its number, if it is built in.
    number: Option<usize>,
    /// Where its files are.
    folder: PathBuf,
    /// The program, settings and goal that the student had.
    before: (Workspace, Vec<Assignment>, Option<String>),
}

fn title(text: &str) -> &str {
    text.lines()
        .next()
        .unwrap_or_default()
        .trim_start_matches(['#', ' '])
}

fn command_in(line: &str) -> Option<&str> {
    line.strip_prefix('>').map(str::trim)
}

fn paragraphs(text: &str, name: &str) -> Result<VecDeque<Vec<String>>, Failure> {
    for (line, number) in text.lines().zip(1..) {
        if let Some(command) = command_in(line)
            .and_then(command_of)
            .map(|(command, _)| Command::named(command))
        {
            let allowed = command.and_then(|command| {
                if FORBIDDEN.contains(&command.name) {
                    Err(format!("a lesson cannot run :{}", command.name))
                } else {
                    Ok(())
                }
            });
            allowed.map_err(|reason| format!("{name}:{number}: {reason}"))?;
        }
    }
    let lines: Vec<String> = text
        .lines()
        .map(|line| line.trim_end().to_owned())
        .collect();
    let paragraphs: VecDeque<Vec<String>> = lines
        .split(String::is_empty)
        .filter(|lines| !lines.is_empty())
        .map(<[String]>::to_vec)
        .collect();
    if paragraphs.is_empty() {
        Err(format!("{name} is empty").into())
    } else {
        Ok(paragraphs)
    }
}

impl Session {
    pub fn is_in_lesson(&self) -> bool {
        self.lesson
            .as_ref()
            .is_some_and(|lesson| !lesson.paragraphs.is_empty())
    }

    fn leave_lesson(&mut self, out: &mut dyn Output) -> Reply {
        let (workspace, overrides, goal) =
            self.lesson.take().ok_or("no lesson was started")?.before;
        self.install(workspace, overrides)?;
        self.goal = goal;
        out.show(format!("Back to what you had: {}.", self.summary(out)));
        Ok(())
    }

    pub(super) fn lesson(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let (text, number, folder) = match (argument, argument.parse::<usize>()) {
            ("stop", _) => return self.leave_lesson(out),
            ("", _) => {
                out.show(Block::Table(
                    LESSONS
                        .iter()
                        .zip(1..)
                        .map(|(text, number)| {
                            vec![Tone::Label.of(format!("{number:>4}")), title(text).into()]
                        })
                        .collect(),
                ));
                out.show(Tone::Faint.of(":lesson N starts one, and :lesson FILE one of your own."));
                return Ok(());
            }
            (_, Ok(number)) => {
                let text = LESSONS
                    .get(number.wrapping_sub(1))
                    .ok_or_else(|| format!("the lessons are numbered 1 to {}", LESSONS.len()))?;
                ((*text).to_owned(), Some(number), PathBuf::new())
            }
            _ => {
                let path = path_of(argument);
                let text = if path.exists() && !path.is_file() {
                    Err("it is not a regular file".to_owned())
                } else {
                    read_text(&path)
                };
                (
                    text.map_err(|reason| format!("cannot read {argument}: {reason}"))?,
                    None,
                    path.with_file_name(""),
                )
            }
        };
        let paragraphs = paragraphs(&text, argument)?;
        let before = self.lesson.take().map_or_else(
            || {
                (
                    self.workspace.clone(),
                    self.overrides.clone(),
                    self.goal.clone(),
                )
            },
            |lesson| lesson.before,
        );
        self.lesson = Some(Lesson {
            paragraphs,
            number,
            folder,
            before,
        });
        // A lesson counts on the usual settings; the limits stay the student's.
        let limits = self
            .overrides
            .iter()
            .filter(|assignment| matches!(assignment.setting.name, "timeout" | "memory"))
            .cloned()
            .collect();
        self.install(Workspace::prelude(), limits)?;
        self.goal = None;
        self.go_on_with_lesson(out)?;
        out.show_all(self.is_in_lesson().then(|| {
            Tone::Faint.of("Enter goes on. In between you may type anything; :lesson stop leaves.")
        }));
        Ok(())
    }

    pub(super) fn go_on_with_lesson(&mut self, out: &mut dyn Output) -> Reply {
        self.end_quiz(out);
        let Some(lesson) = &mut self.lesson else {
            return Ok(());
        };
        let (lines, folder) = (
            lesson.paragraphs.pop_front().unwrap_or_default(),
            lesson.folder.clone(),
        );
        let next = lesson.paragraphs.is_empty().then(|| {
            lesson
                .number
                .map(|number| number + 1)
                .filter(|&next| next <= LESSONS.len())
        });
        for text in &lines {
            let Some(typed) = command_in(text) else {
                let words = if text.starts_with('#') {
                    Tone::Heading.of(title(text))
                } else {
                    text.as_str().into()
                };
                out.show(line![
                    Tone::Label.of(if out.is_ascii() { "| " } else { "┃ " }),
                    words
                ]);
                continue;
            };
            out.show(line![
                Tone::Faint.of(format!("{}> ", self.prompt())),
                Tone::Label.of(typed)
            ]);
            let file = command_of(typed).filter(|(name, _)| {
                Command::named(name).is_ok_and(|command| command.name == "load")
            });
            let entry = file.map_or(typed.to_owned(), |(_, file)| {
                format!(":load {}", folder.join(path_of(file.trim())).display())
            });
            // The student may have changed what the command relies on; the lesson goes on all the same.
            if !entry.is_empty() {
                _ = self.attempt(out, |session, out| session.entry(&entry, out));
            }
        }
        if let Some(next) = next {
            let next = next
                .map(|next| format!(" :lesson {next} is the next, and"))
                .unwrap_or_default();
            out.show(Tone::Faint.of(format!(
                "The end.{next} :lesson stop brings back your own program."
            )));
        }
        Ok(())
    }
}
