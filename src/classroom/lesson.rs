//! A lesson in progress: the place in it, and what the student had before.

use super::script::{Demonstration, Paragraph, Passage, Script};
use crate::session::{Failure, Place, Session, Workspace};
use crate::settings::{Assignment, Language};

pub struct Lesson {
    pub script: Script,
    /// The student's own session, which waits for the end of the lesson.
    pub own_work: Session,
    paragraphs: Vec<Paragraph>,
    place: Place,
}

impl Lesson {
    /// What a lesson starts in: the prelude and the usual settings. The limits and the language stay the student's.
    pub fn fresh_session(current: &Session) -> Result<Session, Failure> {
        let mut limits = current.setup().overrides.clone();
        limits.retain(|assignment| matches!(assignment.setting.name, "timeout" | "memory"));
        let mut session = Session::new(limits, current.medium);
        session.load(Workspace::prelude())?;
        pass_language(current, &mut session)?;
        Ok(session)
    }

    /// The student's own session, in the language that was chosen last.
    pub fn leave(mut self, current: &Session) -> Result<Session, Failure> {
        pass_language(current, &mut self.own_work)?;
        Ok(self.own_work)
    }

    /// The place stays. A lesson from a file has only the words that it was written in.
    pub fn translate(&mut self, language: Language) {
        if let Some(script) = self.script.translated(language) {
            self.paragraphs = script.paragraphs();
            self.script = script;
        }
    }

    /// A later release may have shortened the script, so a place past its end is the end.
    pub fn new(script: Script, place: Place, own_work: Session) -> Self {
        let paragraphs = script.paragraphs();
        let place = Place {
            paragraphs: place.paragraphs.min(paragraphs.len()),
            ..place
        };
        Self {
            script,
            own_work,
            paragraphs,
            place,
        }
    }

    pub fn place(&self) -> Place {
        self.place
    }

    pub fn paragraph_count(&self) -> usize {
        self.paragraphs.len()
    }

    fn begun(&self) -> &[Paragraph] {
        &self.paragraphs[..self.place.paragraphs]
    }

    /// The commands of the current paragraph that have been run, and the others.
    pub fn commands(&self) -> (&[Demonstration], &[Demonstration]) {
        let all = self
            .begun()
            .last()
            .map_or(&[][..], |current| &current.commands);
        all.split_at(self.place.commands.min(all.len()))
    }

    pub fn upcoming(&self) -> Option<&Demonstration> {
        self.commands().1.first()
    }

    pub fn take_command(&mut self) -> Option<Demonstration> {
        let command = self.upcoming()?.clone();
        self.place.commands += 1;
        Some(command)
    }

    /// Goes to the next paragraph if the current one is over, and gives what it says first.
    pub fn begin_paragraph(&mut self) -> Option<Vec<Passage>> {
        if self.upcoming().is_some() {
            return None;
        }
        let next = self.paragraphs.get(self.place.paragraphs)?;
        self.place = Place {
            paragraphs: self.place.paragraphs + 1,
            commands: 0,
        };
        Some(next.explanation.clone())
    }

    /// The latest one: it also holds for paragraphs that have none of their own.
    pub fn explanation(&self) -> &[Passage] {
        let mut all = self
            .begun()
            .iter()
            .map(|paragraph| &paragraph.explanation[..]);
        all.rfind(|words| !words.is_empty()).unwrap_or_default()
    }

    pub fn is_finished(&self) -> bool {
        self.place.paragraphs == self.paragraphs.len() && self.upcoming().is_none()
    }
}

/// The language is the reader's, not a program's. One that only the locale gave stays unchosen.
fn pass_language(from: &Session, to: &mut Session) -> Result<(), Failure> {
    let chosen = from.settings().language;
    if chosen == to.settings().language {
        return Ok(());
    }
    to.assign(Assignment::new(
        "language",
        chosen.map_or("auto", Language::name),
    )?)
}
