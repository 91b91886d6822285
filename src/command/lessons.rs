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
use crate::settings::Language;

/// A lesson may come from anyone, so it writes no file, starts no program and makes no link to a site of its own.
const FORBIDDEN: [&str; 7] = [
    "save", "export", "link", "edit", "restore", "quit", "lesson",
];

pub fn list(language: Language, out: &mut dyn Output) {
    let mut rows = Vec::new();
    for (title, number) in Script::titles(language).zip(1..) {
        rows.push(vec![Tone::Label.of(format!("{number:>4}")), title.into()]);
    }
    out.show(Block::Table(rows));
    out.show(Tone::Faint.of(language.pick(
        ":lesson N starts one, and :lesson FILE one of your own.",
        ":lesson N empieza una de ellas, y :lesson FICHERO, una tuya.",
    )));
}

/// `name` is a number or a file.
pub fn start(context: &mut Context, name: &str, out: &mut dyn Output) -> Reply {
    let script = match name.parse() {
        Ok(number) => Script::built_in(number, context.session.settings().language())?,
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
    let lesson = context.lesson.take().ok_or("no lesson was started")?;
    quizzing::end(context, out);
    let mut own_work = lesson.leave(&context.session)?;
    own_work.medium = out.medium();
    context.exchange(own_work);
    let language = context.session.settings().language();
    let back = language.pick("Back to what you had", "Vuelves a lo que tenías");
    out.show(format!("{back}: {}.", context.session.summary()));
    Ok(())
}

/// Gives the lesson the session's language, which a command or a flag may have changed.
pub fn follow_language(context: &mut Context) {
    if let Some(lesson) = &mut context.lesson {
        lesson.translate(context.session.settings().language());
    }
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
fn whereabouts(lesson: &Lesson, language: Language) -> String {
    let (part, parts) = (lesson.place().paragraphs, lesson.paragraph_count());
    let of = language.pick("of", "de");
    match lesson.script.number() {
        Some(number) => format!(
            "{} {number}, {part} {of} {parts}",
            language.pick("Lesson", "Lección")
        ),
        None => format!("{} {part} {of} {parts}", language.pick("Part", "Parte")),
    }
}

/// How to go on, said once where there is no screen.
pub fn instructions(language: Language) -> Line {
    Tone::Faint.of(language.pick(
        "Enter goes on. In between you may type anything; :lesson stop leaves.",
        "Intro continúa. Entretanto puedes escribir lo que quieras; :lesson stop sale.",
    ))
}

/// The last line of a screen: what Enter will do.
pub fn guidance(lesson: &Lesson, has_rest: bool, language: Language) -> Line {
    let next = match closing(lesson, language) {
        _ if has_rest => language.pick("Enter shows the rest", "Intro muestra el resto"),
        Some(closing) => return closing,
        None if is_before_view(lesson) => language.pick(
            "Enter opens the view, q comes back",
            "Intro abre la vista, q vuelve",
        ),
        None => language.pick(
            "Enter goes on, or type anything",
            "Pulsa Intro o escribe algo",
        ),
    };
    let leaves = language.pick("leaves", "sale");
    let place = whereabouts(lesson, language);
    Tone::Faint.of(format!("{next}; :lesson stop {leaves}. {place}."))
}

/// What is said after the last paragraph.
pub fn closing(lesson: &Lesson, language: Language) -> Option<Line> {
    if !lesson.is_finished() {
        return None;
    }
    let next = match lesson.script.successor() {
        Some(number) => format!(
            " :lesson {number} {}",
            language.pick("is the next, and", "es la siguiente, y")
        ),
        None => String::new(),
    };
    Some(Tone::Faint.of(language.pick(
        format!("The end.{next} :lesson stop brings back your own program."),
        format!("Fin.{next} :lesson stop te devuelve tu programa."),
    )))
}
