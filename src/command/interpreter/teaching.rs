//! Running a lesson: a paragraph at a time in a script, and a screen at a time for a person.

use super::Interpreter;
use crate::classroom::{Demonstration, Passage};
use crate::command::context::{Flow, Reply, Typist};
use crate::command::output::Output;
use crate::command::recorder::{Overflow, Recorder, rows_of};
use crate::command::slide::{Exhibit, Frame, said};
use crate::command::{lessons, quizzing};
use crate::host;
use crate::render::{Block, Line, Tone, line};
use crate::settings::Language;

fn say(passages: &[Passage], out: &mut dyn Output) {
    let width = if out.is_screen() {
        out.width()
    } else {
        usize::MAX
    };
    out.show_all(said(passages, width, out));
}

impl Interpreter {
    /// Whether an empty line belongs to a lesson.
    pub fn is_in_lesson(&self) -> bool {
        let lesson = self.context.lesson.as_ref();
        lesson.is_some_and(|lesson| !lesson.is_finished() || self.context.slide.has_rest())
    }

    pub(super) fn lesson(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        match argument {
            "" => lessons::list(self.reader_language(), out),
            "stop" => lessons::leave(&mut self.context, out)?,
            name => {
                lessons::start(&mut self.context, name, out)?;
                self.go_on(out);
                if self.is_in_lesson() && self.frame(out).is_none() {
                    out.show(lessons::instructions(self.reader_language()));
                }
            }
        }
        Ok(())
    }

    /// What Enter does.
    pub(super) fn go_on(&mut self, out: &mut dyn Output) {
        match self.frame(out) {
            Some(_) => self.show_slide(out),
            None => self.run_paragraph(out),
        }
    }

    /// Shows the place in the lesson of a restored session, if it has one.
    pub(super) fn return_to_lesson(&mut self, out: &mut dyn Output) {
        let Some(lesson) = &self.context.lesson else {
            return;
        };
        let frame = self.frame(out);
        if frame.as_ref().is_some_and(Frame::has_explanation) {
            return;
        }
        say(lesson.explanation(), out);
        if frame.is_none() {
            let language = self.reader_language();
            out.show(lessons::closing(lesson, language).unwrap_or(lessons::instructions(language)));
        }
    }

    /// Does something that is not the lesson's doing, after `echo`. If its output fits under the
    /// explanation, the lesson's screen is drawn again with it.
    pub(super) fn beside_lesson(
        &mut self,
        echo: Option<Line>,
        out: &mut dyn Output,
        work: impl FnOnce(&mut Self, &mut dyn Output),
    ) {
        let Some(frame) = self.frame(out) else {
            return work(self, out);
        };
        let mut recorder = Recorder::new(out, frame.room, Overflow::Shown);
        work(self, &mut recorder);
        // The work may have ended the lesson.
        let (Some(output), Some(frame)) = (recorder.rows(), self.frame(out)) else {
            return;
        };
        let mut rows = echo.map_or(Vec::new(), |echo| rows_of(&echo.into(), out));
        rows.extend(output);
        self.context.slide.scroll(rows, &frame);
        if self.context.flow == Flow::Continue {
            self.context.slide.draw(&frame, out);
            self.guide(out);
        }
    }

    pub(super) fn echo(&self, typed: &str) -> Line {
        let prompt = Tone::Faint.of(format!("{}> ", self.prompt()));
        line![prompt, Tone::Label.of(typed)]
    }

    /// There is one while a person takes a lesson at a screen.
    fn frame(&self, out: &dyn Output) -> Option<Frame> {
        let lesson = self.context.lesson.as_ref()?;
        match self.context.typist {
            Typist::Person => Frame::new(lesson.explanation(), out),
            Typist::Script | Typist::Sheet => None,
        }
    }

    fn reader_language(&self) -> Language {
        self.session().settings().language()
    }

    fn begin_paragraph(&mut self) -> Option<Vec<Passage>> {
        self.context.lesson.as_mut()?.begin_paragraph()
    }

    fn take_command(&mut self) -> Option<Demonstration> {
        self.context.lesson.as_mut()?.take_command()
    }

    fn is_before_view(&self) -> bool {
        self.context
            .lesson
            .as_ref()
            .is_some_and(lessons::is_before_view)
    }

    fn run_paragraph(&mut self, out: &mut dyn Output) {
        // The screen has become too small for the output that was kept for it.
        if let Some(rest) = self.context.slide.take_rest() {
            return out.show_all(rest.into_iter().map(Block::Raw));
        }
        if let Some(explanation) = self.begin_paragraph() {
            quizzing::end(&mut self.context, out);
            say(&explanation, out);
        }
        while let Some(command) = self.take_command() {
            self.demonstrate(&command, out);
        }
        if let Some(lesson) = &self.context.lesson {
            out.show_all(lessons::closing(lesson, self.reader_language()));
        }
    }

    fn demonstrate(&mut self, command: &Demonstration, out: &mut dyn Output) {
        out.show(self.echo(&command.typed));
        // The student may have changed what this relies on; the lesson goes on all the same.
        if let Some(lesson) = &self.context.lesson
            && !command.typed.is_empty()
        {
            let entry = lessons::in_folder(&command.typed, &lesson.script.folder);
            // A lesson that came back with a session was not checked at its start.
            match lessons::check(&entry) {
                Ok(()) => self.run_entry(&entry, out),
                Err(reason) => self.fail(&reason.into(), out),
            }
        }
        say(&command.remarks, out);
    }

    fn show_slide(&mut self, out: &mut dyn Output) {
        let has_rest = self.context.slide.has_rest();
        if !has_rest && self.is_before_view() {
            return self.open_view(out);
        }
        let begun = if has_rest {
            None
        } else {
            self.begin_paragraph()
        };
        let Some(frame) = self.frame(out) else { return };
        self.context.slide.turn(&frame);
        self.context.slide.draw(&frame, out);
        if let Some(explanation) = begun {
            self.exhibit(&frame, false, out, |this, out| {
                quizzing::end(&mut this.context, out);
                if !frame.has_explanation() {
                    say(&explanation, out);
                }
            });
        }
        // The view would hide what has just been shown, so it waits for an Enter of its own.
        while self.context.slide.has_room_for_command(&frame)
            && !self.is_before_view()
            && !host::is_interrupted()
            && let Some(command) = self.take_command()
        {
            if !self.exhibit(&frame, true, out, |this, out| {
                this.demonstrate(&command, out)
            }) {
                break;
            }
        }
        self.guide(out);
    }

    fn open_view(&mut self, out: &mut dyn Output) {
        if let Some(command) = self.take_command() {
            self.beside_lesson(None, out, |this, out| this.demonstrate(&command, out));
        }
    }

    /// Puts the output of `work` on the slide. Says whether the screen still shows just the slide.
    fn exhibit(
        &mut self,
        frame: &Frame,
        is_of_command: bool,
        out: &mut dyn Output,
        work: impl FnOnce(&mut Self, &mut dyn Output),
    ) -> bool {
        let room = self.context.slide.free_rows(frame);
        let mut recorder = Recorder::new(out, room, Overflow::Held);
        work(self, &mut recorder);
        let Some(rows) = recorder.rows() else {
            return false;
        };
        self.context.slide.add(
            Exhibit {
                rows,
                is_of_command,
            },
            frame,
        );
        true
    }

    fn guide(&self, out: &mut dyn Output) {
        if let Some(lesson) = &self.context.lesson {
            let has_rest = self.context.slide.has_rest();
            let words = lessons::guidance(lesson, has_rest, self.reader_language());
            out.show(out.theme().fitted(&words, out.width()));
        }
    }
}
