//! `:lesson`, but for running a paragraph, which is the interpreter's work.

use std::path::Path;

use super::argument::{command_of, path_of};
use super::context::{Context, Reply};
use super::output::Output;
use super::quizzing;
use super::table::Command;
use crate::classroom::{Lesson, Script};
use crate::render::{Block, Line, Tone};
use crate::session::Place;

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
pub fn start(context: &mut Context, name: &str, out: &mut dyn Output) -> Reply {
    let script = match name.parse() {
        Ok(number) => Script::built_in(number)?,
        Err(_) => Script::read(&path_of(name), name)?,
    };
    for (typed, number) in script.commands() {
        check(typed).map_err(|reason| format!("{name}:{number}: {reason}"))?;
    }
    let fresh = Lesson::fresh_session(&context.session)?;
    quizzing::end(context, out);
    let left = context.exchange(fresh);
    let own_work = context
        .lesson
        .take()
        .map_or(left, |earlier| earlier.own_work);
    context.lesson = Some(Lesson::new(script, Place::default(), own_work));
    Ok(())
}

pub fn check(typed: &str) -> Result<(), String> {
    if let Some((name, _)) = command_of(typed) {
        let command = Command::named(name)?;
        if FORBIDDEN.contains(&command.name) {
            return Err(format!("a lesson cannot run :{}", command.name));
        }
    }
    Ok(())
}

pub fn leave(context: &mut Context, out: &mut dyn Output) -> Reply {
    let mut lesson = context.lesson.take().ok_or("no lesson was started")?;
    quizzing::end(context, out);
    lesson.own_work.medium = out.medium();
    context.exchange(lesson.own_work);
    let summary = context.session.summary();
    out.show(format!("Back to what you had: {summary}."));
    Ok(())
}

/// The argument, if the line is that command.
fn argument_of<'a>(wanted: &str, typed: &'a str) -> Option<&'a str> {
    let (name, argument) = command_of(typed)?;
    (Command::named(name).ok()?.name == wanted).then_some(argument)
}

/// Whether the next command takes over the screen.
pub fn is_before_view(lesson: &Lesson) -> bool {
    let upcoming = lesson.upcoming();
    upcoming.is_some_and(|command| argument_of("view", &command.typed).is_some())
}

/// The entry to run for a typed line: `:load` looks beside the lesson.
pub fn in_folder(typed: &str, folder: &Path) -> String {
    if let Some(file) = argument_of("load", typed) {
        let path = folder.join(path_of(file.trim()));
        return format!(":load {}", path.display());
    }
    typed.to_owned()
}

/// Where the student is, in a few words.
fn whereabouts(lesson: &Lesson) -> String {
    let (part, parts) = (lesson.place().paragraphs, lesson.paragraph_count());
    match lesson.script.number() {
        Some(number) => format!("Lesson {number}, {part} of {parts}"),
        None => format!("Part {part} of {parts}"),
    }
}

/// The last line of a screen: what Enter will do.
pub fn guidance(lesson: &Lesson, has_rest: bool) -> Line {
    let next = match closing(lesson) {
        _ if has_rest => "Enter shows the rest",
        Some(closing) => return closing,
        None if is_before_view(lesson) => "Enter opens the view, q comes back",
        None => "Enter goes on, or type anything",
    };
    Tone::Faint.of(format!(
        "{next}; :lesson stop leaves. {}.",
        whereabouts(lesson)
    ))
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
