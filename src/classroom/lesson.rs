//! A lesson in progress: what is left of it, and what the student had before.

use std::collections::VecDeque;

use super::script::{Passage, Script};
use crate::session::{Failure, Session, Workspace};
use crate::settings::Assignment;

pub struct Lesson {
    pub script: Script,
    paragraphs: VecDeque<Vec<Passage>>,
    before: OwnWork,
}

#[derive(Clone)]
struct OwnWork {
    workspace: Workspace,
    overrides: Vec<Assignment>,
    goal: Option<String>,
}

impl Lesson {
    /// Sets the student's work aside, unless an `earlier` lesson has done so, and loads the prelude.
    pub fn start(
        script: Script,
        earlier: Option<&Self>,
        session: &mut Session,
    ) -> Result<Self, Failure> {
        let setup = session.setup();
        let before = match earlier {
            Some(lesson) => lesson.before.clone(),
            None => OwnWork {
                workspace: setup.workspace.clone(),
                overrides: setup.overrides.clone(),
                goal: session.goal_text().map(str::to_owned),
            },
        };
        // A lesson counts on the usual settings; the limits stay the student's.
        let mut limits = setup.overrides.clone();
        limits.retain(|assignment| matches!(assignment.setting.name, "timeout" | "memory"));
        session.replace(Workspace::prelude(), limits, None)?;
        Ok(Self {
            paragraphs: script.paragraphs().into(),
            script,
            before,
        })
    }

    pub fn next_paragraph(&mut self) -> Vec<Passage> {
        self.paragraphs.pop_front().unwrap_or_default()
    }

    pub fn is_finished(&self) -> bool {
        self.paragraphs.is_empty()
    }

    /// Brings back the student's program, settings and goal.
    pub fn leave(&self, session: &mut Session) -> Result<(), Failure> {
        let before = self.before.clone();
        session.replace(before.workspace, before.overrides, before.goal)
    }
}
