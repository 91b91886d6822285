//! What can be done with the result of a transformation: `:use` and `:versus`.

use std::rc::Rc;

use super::workspace::Edit;
use super::{Failure, Output, Reply, Session};
use crate::explore::Search;
use crate::program::{End, Program, Progress};
use crate::render::{Block, Line, Tone, line};
use crate::settings::Settings;
use crate::specialize::Specialized;
use crate::strategy::{Narrower, Problem};
use crate::syntax::{Document, Goal, Style, Theory};
use crate::term::Term;

const MOST_STEPS: u64 = 1_000_000;

pub struct Proposal {
    /// The command that made it.
    pub title: String,
    pub before: Theory,
    pub after: Document,
    pub specialized: Option<Specialized>,
}

impl Session {
    fn proposal(&self) -> Result<&Proposal, Failure> {
        self.proposal.as_ref().ok_or_else(|| {
            Failure::with_help(
                "there is no new program",
                ":transform and :specialize make one",
            )
        })
    }

    pub(super) fn use_proposal(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let Proposal {
            title,
            before,
            after,
            specialized,
        } = self.proposal()?;
        if !Rc::ptr_eq(&before.program, &self.theory.program) {
            return Err(Failure::with_help(
                "the program has changed since that result was made",
                format!("run {title} again"),
            ));
        }
        let has_entry = specialized.is_some();
        let mut workspace = self.workspace.clone();
        workspace.edits.push(Edit::used(
            title,
            &after.flp(Style::Ascii),
            self.goal.clone(),
        ));
        self.install(workspace, self.overrides.clone())?;
        out.show(format!("{}. :undo goes back.", self.summary(out)));
        if let Some(entry) = self.theory.goals.first().filter(|_| has_entry) {
            out.show(line![
                "The goal is now ",
                self.view(out).brief(&entry.term),
                "."
            ]);
            self.goal = Some(entry.text.clone());
        }
        Ok(())
    }

    /// A row on the stepper's search for as many answers as are printed at a time.
    fn trial(&self, name: &str, program: &Rc<Program>, goal: &Term, out: &dyn Output) -> Vec<Line> {
        let (view, problem) = (self.view(out), Problem::new(program, goal));
        let mut row = vec![Tone::Label.of(name), view.short(goal, &[], view.width / 3)];
        let usual = || {
            Narrower::new(
                &problem,
                &Settings {
                    strategy: None,
                    ..self.settings.clone()
                },
            )
        };
        let narrower = match Narrower::new(&problem, &self.settings).or_else(|_| usual()) {
            Ok(narrower) => Rc::new(narrower),
            Err(refusal) => {
                return [
                    row,
                    vec![view.obstacle(&refusal.obstacle, &self.settings).into()],
                ]
                .concat();
            }
        };
        let (mut search, mut answers, mut first) = (Search::new(narrower.clone()), 0, None);
        while Some(answers) != self.settings.answers
            && search.steps < MOST_STEPS
            && search.end().is_none()
        {
            if let Progress::Answer(answer) = search.advance() {
                first.get_or_insert(answer);
                answers += 1;
            }
        }
        let cut = (search.end() != Some(End::Exhausted)).then(|| Tone::Notice.of(" so far"));
        row.extend([
            narrower.strategy.name.name().into(),
            line![answers.to_string(), cut],
            search.steps.to_string().into(),
        ]);
        row.extend(first.map(|answer| {
            line![
                view.short(&answer.value, &[], view.width / 5),
                answer.steps.map(|steps| format!(", in {steps}"))
            ]
        }));
        row
    }

    pub(super) fn versus(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        let Proposal {
            before,
            after,
            specialized,
            ..
        } = self.proposal()?;
        let goal = Goal::read(before, text)?;
        out.report(&goal.warnings);
        let not_closed = || {
            Failure::with_help(
                "the new program has no rules for this goal",
                "its calls must be instances of the specialized ones; :closed tells",
            )
        };
        let renamed = specialized
            .as_ref()
            .map_or_else(
                || Some(goal.term.clone()),
                |specialized| specialized.rename(&goal.term),
            )
            .ok_or_else(not_closed)?;
        let headings = ["", "goal", "strategy", "answers", "steps", "first value"]
            .map(|heading| Tone::Heading.of(heading))
            .to_vec();
        let rows = vec![
            headings,
            self.trial("before", &goal.program, &goal.term, out),
            self.trial("after", &after.program, &renamed, out),
        ];
        out.show(Block::Table(rows));
        Ok(())
    }
}
