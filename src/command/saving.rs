//! `:save` and `:restore`, and what `--resume` shares with them.

use super::argument::path_of;
use super::context::{Context, Reply, Typist};
use super::output::Output;
use super::quizzing;
use super::stepping::show_current_tree;
use crate::classroom::{Lesson, Script};
use crate::host::Audience;
use crate::render::{Line, Tone};
use crate::session::saved::{self, Restored};
use crate::session::{Bookmark, Failure};
use crate::settings::Language;

/// A lesson is left out: the file is for work on its program.
pub fn save(context: &mut Context, file: &str, out: &mut dyn Output) -> Reply {
    let text = saved::to_text(&context.session);
    saved::write(&path_of(file), &text, Audience::Usual)?;
    out.show(format!("Saved the session in {file}."));
    Ok(())
}

/// The text of the session, with the lesson that it is a part of.
pub fn with_lesson(context: &Context, most_nodes: usize) -> String {
    let Some(lesson) = &context.lesson else {
        return saved::to_text_within(&context.session, most_nodes);
    };
    let bookmark = Bookmark {
        script: lesson.script.origin(),
        place: lesson.place(),
        is_in_quiz: context.quiz.is_some(),
    };
    saved::to_text_in_lesson(&context.session, bookmark, &lesson.own_work, most_nodes)
}

pub fn restore(context: &mut Context, file: &str, out: &mut dyn Output) -> Reply {
    let restored = saved::restore(&path_of(file), out.medium())?;
    go_back_to(restored, context, out)
}

pub fn go_back_to(restored: Restored, context: &mut Context, out: &mut dyn Output) -> Reply {
    let (reopened, resumption) = reopen(restored, context.typist)?;
    quizzing::end(context, out);
    *context = reopened;
    resumption.show(context, out)
}

/// What is still to be said and asked once a session is back.
pub struct Resumption {
    notices: Vec<String>,
    is_in_quiz: bool,
}

pub fn reopen(restored: Restored, typist: Typist) -> Result<(Context, Resumption), Failure> {
    let mut context = Context::new(restored.session, typist);
    let resumption = Resumption {
        notices: restored.notices,
        is_in_quiz: restored.is_in_quiz,
    };
    if let Some((bookmark, own_work)) = restored.lesson {
        let script = Script::from_origin(bookmark.script, context.session.settings().language())
            .map_err(|reason| format!("cannot return to the lesson: {reason}"))?;
        context.lesson = Some(Lesson::new(script, bookmark.place, own_work));
    }
    Ok((context, resumption))
}

impl Resumption {
    pub fn show(self, context: &mut Context, out: &mut dyn Output) -> Reply {
        out.show(format!("Restored: {}.", context.session.summary()));
        out.show_all(self.notices.iter().map(|notice| Tone::Notice.of(notice)));
        if let Some(lesson) = &context.lesson {
            out.show_all(reminder(lesson, context.session.settings().language()));
        }
        match context.session.begun_walk() {
            Some(_) if self.is_in_quiz => quizzing::quiz(context, "", out),
            Some(_) => show_current_tree(&mut context.session, out),
            None => Ok(()),
        }
    }
}

/// The output of these commands is not saved, but the student can type them again.
fn reminder(lesson: &Lesson, language: Language) -> Option<Line> {
    let (run, _) = lesson.commands();
    let typed = run.iter().map(|command| Tone::Label.of(&command.typed));
    let typed = Line::joined(typed, "; ");
    let already = language.pick("Already run: ", "Ya ejecutado: ");
    (!typed.is_empty()).then(|| Tone::Faint.of(already).and(typed))
}
