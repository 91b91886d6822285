//! The quiz: the student gives the steps of each node, depth first.
//!
//! What it has to say is added to `said`, so that nothing is lost if a later part of an answer fails.

use rustc_hash::FxHashMap;

use super::marker::{StepMarker, Verdict};
use super::own_names::OwnNames;
use super::question::{HINTS, Question, hint};
use super::score::Score;
use crate::explore::{Move, NodeId, Tree};
use crate::render::{Line, Tone, View, line};
use crate::session::{Failure, Session, Walk};
use crate::spelling::count;

#[derive(Default)]
pub struct Quiz {
    /// `None` once the quiz is over.
    question: Option<Question>,
    score: Score,
    /// For each node whose step the student gave.
    names: FxHashMap<NodeId, OwnNames>,
}

impl Quiz {
    /// Starts at the current node.
    pub fn start(walk: &mut Walk, view: &View, said: &mut Vec<Line>) -> Self {
        let how = "Type a step, as in R5 at 2 {X/s(M)}, or its term; or hint, give up or stop.";
        said.push(Tone::Faint.of(how));
        let mut quiz = Self::default();
        quiz.ask(walk, view, said);
        quiz
    }

    /// Whether it waits for an answer. It is over once anything moves away from its question.
    pub fn stands(&self, session: &Session) -> bool {
        match (&self.question, session.begun_walk()) {
            (Some(question), Some(walk)) => question.is_about(walk),
            _ => false,
        }
    }

    /// Gives the score, if there is one.
    pub fn end(mut self) -> Option<Line> {
        self.stop();
        self.score.line()
    }

    /// Takes what the student typed: steps, or a request.
    pub fn answer(
        &mut self,
        text: &str,
        session: &mut Session,
        said: &mut Vec<Line>,
    ) -> Result<(), Failure> {
        let view = session.view();
        match text.trim().to_lowercase().as_str() {
            "" => said.push(Tone::Faint.of("Type a step, hint, give up or stop.")),
            "hint" | "?" | "help" => said.extend(self.hint(session.walk()?, &view)),
            "stop" | "quit" | "exit" => self.stop(),
            "give up" | "giveup" | "done" | "none" | "skip" => {
                self.go_on(session.walk()?, &view, said);
            }
            _ => {
                self.mark(text, session, &view, said)?;
                match self.missing() {
                    0 => self.go_on(session.walk()?, &view, said),
                    missing => {
                        let steps = count(missing, "step");
                        said.push(Tone::Faint.of(format!("{steps} still missing.")));
                    }
                }
            }
        }
        Ok(())
    }

    fn missing(&self) -> usize {
        match &self.question {
            Some(question) => question.missing().count(),
            None => 0,
        }
    }

    fn stop(&mut self) {
        if let Some(question) = self.question.take()
            && question.is_begun
        {
            self.score.missed += question.missing().count();
        }
    }

    /// Asks for the steps of the current node, or of the next one that has some.
    fn ask(&mut self, walk: &mut Walk, view: &View, said: &mut Vec<Line>) {
        loop {
            let node = walk.here();
            if let Some(question) = Question::at(walk) {
                let term = view.short(&walk.state().term, &[], view.width * 4);
                let strategy = walk.narrower().strategy.name.name();
                let asking = Tone::Heading.of(format!("    Its steps under {strategy}?"));
                said.push(line![Tone::Faint.of(node), "  ", term, asking]);
                self.question = Some(question);
                return;
            }
            said.push(view.heading(&mut walk.cursor.tree, node));
            if walk.step() == Move::Exhausted {
                said.push("That was the whole tree.".into());
                return;
            }
        }
    }

    /// Shows the steps that are missing, and goes on to the next node.
    fn go_on(&mut self, walk: &mut Walk, view: &View, said: &mut Vec<Line>) {
        let Some(question) = self.question.take() else {
            return;
        };
        for wanted in question.missing() {
            self.score.missed += 1;
            let step = step_line(&walk.cursor.tree, wanted.child, view);
            said.push(line![Tone::Notice.of("Missing: "), step]);
        }
        if walk.step() != Move::Exhausted {
            self.ask(walk, view, said);
        }
    }

    fn hint(&mut self, walk: &Walk, view: &View) -> Option<Line> {
        let steps = &mut self.question.as_mut()?.steps;
        let wanted = steps.iter_mut().find(|step| !step.is_given)?;
        let step = walk.cursor.tree[wanted.child].step.as_ref()?;
        wanted.hints += 1;
        if wanted.hints <= HINTS {
            self.score.hints += 1;
        }
        Some(hint(step, wanted.hints, view))
    }

    /// Those of the nearest step on the way here that the student gave.
    fn names_at(&self, walk: &Walk) -> OwnNames {
        let mut ancestors = walk.cursor.tree.ancestors(walk.here());
        let nearest = ancestors.find_map(|node| self.names.get(&node));
        nearest.cloned().unwrap_or_default()
    }

    fn mark(
        &mut self,
        text: &str,
        session: &Session,
        view: &View,
        said: &mut Vec<Line>,
    ) -> Result<(), Failure> {
        let walk = session.begun_walk().ok_or("the quiz is over")?;
        let marker = StepMarker {
            setup: session.setup(),
            view,
            narrower: walk.narrower(),
            state: walk.state(),
            names: &self.names_at(walk),
        };
        let question = self.question.as_mut().ok_or("the quiz is over")?;
        for step in marker.steps_in(text) {
            let marked = marker.mark(step, &question.given())?;
            question.is_begun = true;
            said.push(match marked.verdict {
                Verdict::Right { index, names } => {
                    let wanted = &mut question.steps[index];
                    wanted.is_given = true;
                    self.names.insert(wanted.child, names);
                    self.score.right += 1;
                    let step = step_line(&walk.cursor.tree, wanted.child, view);
                    line![Tone::Success.of("Right: "), step]
                }
                Verdict::Repeated | Verdict::Incomplete => marked.remark,
                Verdict::Wrong => {
                    self.score.wrong += 1;
                    line![Tone::Failure.of("Wrong: "), marked.remark]
                }
            });
        }
        Ok(())
    }
}

/// The step to a node, with its result.
fn step_line(tree: &Tree, node: NodeId, view: &View) -> Line {
    line![
        view.edge(tree, node),
        " ⇝ ",
        view.brief(&tree[node].state.term)
    ]
}
