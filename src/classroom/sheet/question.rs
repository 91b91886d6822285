//! A question of a sheet, with the program and settings that were in force where it was asked.

use std::time::Duration;

use super::allowance::Allowance;
use super::marks::Marks;
use super::outline::Asked;
use super::remark::Note;
use super::tasks::{self, Task, memory_for_student};
use super::words::Words;
use super::written::{NONE, Written};
use crate::limits::{self, Budget};
use crate::session::{Failure, Grant, Session, contained, guarded};
use crate::settings::Settings;

/// For a line of the teacher's, and for marking one answer, unless `timeout` is set.
pub const USUAL_TIME: Duration = Duration::from_secs(5);
/// A file of nonsense would have one for each line.
const MOST_REMARKS: usize = 30;

pub struct Question {
    /// From 1.
    pub number: usize,
    /// As the teacher wrote it.
    pub text: String,
    pub points: usize,
    pub task: Box<dyn Task>,
    pub session: Session,
}

/// The same settings, with a limit on time if they have none.
fn within_limits(settings: &Settings) -> Settings {
    Settings {
        timeout: settings.timeout.or(Some(USUAL_TIME)),
        ..settings.clone()
    }
}

impl Question {
    pub fn new(number: usize, asked: Asked, current: &Session) -> Result<Self, Failure> {
        let setup = current.setup();
        let mut session = Session::new(Vec::new(), current.medium);
        session.grant = Grant::NoFiles;
        let task = guarded(&within_limits(current.settings()), || {
            session.replace(setup.workspace.clone(), setup.overrides.clone(), None)?;
            tasks::pose(&asked.request, &session)
        })?;
        let question = Self {
            number,
            text: asked.text,
            points: asked.points.unwrap_or(task.parts().max(1)),
            task,
            session,
        };
        question.check_key()?;
        Ok(question)
    }

    pub fn key(&self) -> Vec<String> {
        match self.task.key() {
            [] => vec![NONE.to_owned()],
            lines => lines.to_vec(),
        }
    }

    /// A question on which not even the key gets full marks must not reach a class.
    fn check_key(&self) -> Result<(), Failure> {
        let key = self.key();
        let lines = key
            .iter()
            .zip(1..)
            .map(|(raw, number)| Written { number, raw });
        let marks = self.mark(
            &lines
                .filter(|line| !line.text().is_empty())
                .collect::<Vec<_>>(),
            &Allowance::default(),
        );
        if marks.points == self.points {
            return Ok(());
        }
        let words = Words(self.session.settings().language());
        let why = marks.remarks.first().map(|remark| words.note(&remark.note));
        let message = "this cannot be asked: its own key does not get full marks";
        Err(format!("{message}: {}", why.unwrap_or_default()).into())
    }

    /// The lines, less those that only say that there is nothing to give.
    fn items<'a>(&self, lines: &[Written<'a>]) -> Vec<Written<'a>> {
        let is_item = |line: &Written| {
            !line.says_none() || self.task.takes_literally(line.text(), &self.session)
        };
        lines.iter().copied().filter(is_item).collect()
    }

    pub fn mark(&self, lines: &[Written], allowance: &Allowance) -> Marks {
        let blank = self.task.blank();
        let is_untouched = |line: &Written| blank.iter().any(|own| own.trim() == line.text());
        if lines.iter().all(is_untouched) {
            return Marks::none(Note::Unanswered);
        }
        let settings = self.session.settings();
        let time = allowance.time_for(settings.timeout.unwrap_or(USUAL_TIME), settings);
        let budget = Budget::new(Some(time), memory_for_student(settings));
        let work = || {
            limits::within(budget, || {
                self.task.mark(&self.items(lines), &self.session, allowance)
            })
        };
        let mut marks = match contained(work) {
            Ok(Ok(marks)) => marks,
            Ok(Err(stop)) => {
                allowance.charge(time);
                Marks::none(Note::Stopped(stop))
            }
            Err(defect) => Marks::none(Note::Unreadable(defect.message())),
        };
        // Rounding down keeps full marks for a faultless answer.
        marks.points = marks.points * self.points / self.task.parts().max(1);
        marks
            .remarks
            .sort_by_key(|remark| remark.line.unwrap_or(usize::MAX));
        if marks.remarks.len() > MOST_REMARKS {
            let more = marks.remarks.split_off(MOST_REMARKS).len();
            marks.remarks.push(Note::More(more).into());
        }
        marks
    }
}
