//! `:lesson`, but for running a paragraph, which is the interpreter's work.

use std::path::Path;

use super::argument::{command_of, path_of};
use super::context::{Context, Reply};
use super::output::Output;
use super::table::Command;
use crate::classroom::{Lesson, Passage, Script};
use crate::render::{Block, Line, Tone, line};

/// A lesson may come from anyone, so it writes no file and starts no program.
const FORBIDDEN: [&str; 6] = ["save", "export", "edit", "restore", "quit", "lesson"];

pub fn list(out: &mut dyn Output) {
    let mut rows = Vec::new();
    for (title, number) in Script::titles().zip(1..) {
        rows.push(vec![Tone::Label.of(format!("{number:>4}")), title.into()]);
    }
    out.show(Block::Table(rows));
    out.show(Tone::Faint.of(":lesson N starts one, and :lesson FILE one of your own."));
}

/// `name` is a number or a file.
pub fn start(context: &mut Context, name: &str) -> Reply {
    let script = match name.parse() {
        Ok(number) => Script::built_in(number)?,
        Err(_) => Script::read(&path_of(name), name)?,
    };
    for (passage, number) in script.passages().zip(1usize..) {
        check(&passage).map_err(|reason| format!("{name}:{number}: {reason}"))?;
    }
    let lesson = Lesson::start(script, context.lesson.as_ref(), &mut context.session)?;
    context.lesson = Some(lesson);
    Ok(())
}

fn check(passage: &Passage) -> Result<(), String> {
    if let Passage::Typed(typed) = passage
        && let Some((name, _)) = command_of(typed)
    {
        let command = Command::named(name)?;
        if FORBIDDEN.contains(&command.name) {
            return Err(format!("a lesson cannot run :{}", command.name));
        }
    }
    Ok(())
}

pub fn leave(context: &mut Context, out: &mut dyn Output) -> Reply {
    let lesson = context.lesson.as_ref().ok_or("no lesson was started")?;
    lesson.leave(&mut context.session)?;
    context.lesson = None;
    let summary = context.session.summary();
    out.show(format!("Back to what you had: {summary}."));
    Ok(())
}

/// Shows the lesson's own words, set off from the results.
pub fn say(words: Line, out: &mut dyn Output) {
    let margin = if out.theme().ascii { "| " } else { "┃ " };
    out.show(line![Tone::Label.of(margin), words]);
}

/// The entry to run for a typed line: `:load` looks beside the lesson.
pub fn in_folder(typed: &str, folder: &Path) -> String {
    if let Some((name, file)) = command_of(typed)
        && Command::named(name).is_ok_and(|command| command.name == "load")
    {
        let path = folder.join(path_of(file.trim()));
        return format!(":load {}", path.display());
    }
    typed.to_owned()
}

/// What is said after the last paragraph.
pub fn closing(lesson: &Lesson) -> Option<Line> {
    if !lesson.is_finished() {
        return None;
    }
    let next = match lesson.script.successor() {
        Some(number) => format!(" :lesson {number} is the next, and"),
        None => String::new(),
    };
    let words = format!("The end.{next} :lesson stop brings back your own program.");
    Some(Tone::Faint.of(words))
}
