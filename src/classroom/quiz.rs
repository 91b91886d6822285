//! The quiz: the student gives the steps of each node, depth first.
//!
//! What it has to say is added to `said`, so that nothing is lost if a later part of an answer fails.

use rustc_hash::FxHashMap;

use super::extent::Extent;
use super::marker::{StepMarker, Verdict};
use super::own_names::OwnNames;
use super::question::{HINTS, Question, hint};
use super::score::{Score, in_spanish};
use crate::explore::{NodeId, Status, Tree};
use crate::render::{Line, Tone, View, line};
use crate::session::{Failure, Session, Walk};
use crate::settings::Language;
use crate::spelling::count;

pub struct Quiz {
    /// `None` once the quiz is over.
    question: Option<Question>,
    extent: Extent,
    /// Whether the last node has been passed.
    is_through: bool,
    /// Whether a command has shown steps of any node, and not just those that were asked for.
    is_tree_shown: bool,
    score: Score,
    /// For each node whose step the student gave.
    names: FxHashMap<NodeId, OwnNames>,
    language: Language,
}

/// What a command gives away. Each counts as a hint, and a step that it may have shown earns nothing.
#[derive(Clone, Copy)]
pub enum Help {
    /// How the strategy goes about it.
    Method,
    /// The steps of the current node.
    Node,
    Tree,
}

impl Quiz {
    /// Starts at the current node. With a depth, its total is known from the start.
    pub fn start(
        walk: &mut Walk,
        depth: Option<usize>,
        view: &View,
        said: &mut Vec<Line>,
    ) -> Result<Self, Failure> {
        let extent = match depth {
            Some(levels) => Extent::fixed(walk, levels)?,
            None => Extent::Open,
        };
        let language = view.language;
        said.push(Tone::Faint.of(how_to_answer(language)));
        if let Some((depth, total)) = depth.zip(extent.total()) {
            said.push(Tone::Faint.of(language.pick(
                format!("To depth {depth}: {}.", count(total, "step")),
                format!(
                    "Hasta la profundidad {depth}: {}.",
                    in_spanish(total, "paso")
                ),
            )));
        }
        let mut quiz = Self {
            question: None,
            extent,
            is_through: false,
            is_tree_shown: false,
            score: Score::default(),
            names: FxHashMap::default(),
            language,
        };
        quiz.ask(walk, view, said);
        Ok(quiz)
    }

    /// Whether it waits for an answer. It is over once anything moves away from its question.
    pub fn stands(&self, session: &Session) -> bool {
        match (&self.question, session.begun_walk()) {
            (Some(question), Some(walk)) => question.is_about(walk),
            _ => false,
        }
    }

    /// Gives the score, if there is one.
    pub fn end(mut self) -> Vec<Line> {
        self.stop();
        let total = self.extent.total().unwrap_or(self.score.asked());
        if total == 0 {
            return Vec::new();
        }
        let mut lines = vec![self.score.line(total, self.language)];
        if self.extent.total().is_none() && !self.is_through {
            lines.push(Tone::Faint.of(self.language.pick(
                "That is of the steps so far; :quiz DEPTH GOAL has a fixed total.",
                "Son los pasos hasta aquí; :quiz PROFUNDIDAD OBJETIVO tiene un total fijo.",
            )));
        }
        lines
    }

    /// Counts a command that was run during a question, and says what it costs.
    pub fn count_help(&mut self, help: Help) -> Option<Line> {
        let question = self.question.as_mut()?;
        question.is_begun = true;
        self.score.hints += 1;
        let words = match help {
            Help::Method => self
                .language
                .pick("That counts as a hint.", "Cuenta como una pista."),
            Help::Node => {
                question.is_shown = true;
                self.language.pick(
                    "That counts as a hint, and this node's missing steps now earn nothing.",
                    "Cuenta como una pista, y los pasos que faltan en este nodo ya no puntúan.",
                )
            }
            Help::Tree => {
                self.is_tree_shown = true;
                self.language.pick(
                    "That counts as a hint, and the steps that are left now earn nothing.",
                    "Cuenta como una pista, y los pasos que quedan ya no puntúan.",
                )
            }
        };
        Some(Tone::Notice.of(words))
    }

    /// Takes what the student typed: steps, or a request.
    pub fn answer(
        &mut self,
        text: &str,
        session: &mut Session,
        said: &mut Vec<Line>,
    ) -> Result<(), Failure> {
        let view = session.view();
        self.language = view.language;
        match text.trim().to_lowercase().as_str() {
            "" => said.push(Tone::Faint.of(how_to_answer(self.language))),
            "hint" | "?" | "help" | "pista" | "ayuda" => {
                said.extend(self.hint(session.walk()?, &view))
            }
            "stop" | "quit" | "exit" | "parar" | "salir" => self.stop(),
            "give up" | "giveup" | "done" | "none" | "skip" | "me rindo" | "hecho" => {
                self.go_on(session.walk()?, &view, said);
            }
            _ => {
                self.mark(text, session, &view, said)?;
                match self.missing() {
                    0 => self.go_on(session.walk()?, &view, said),
                    missing => said.push(Tone::Faint.of(self.language.pick(
                        format!("{} still missing.", count(missing, "step")),
                        format!("{} por dar.", in_spanish(missing, "paso")),
                    ))),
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
            if self.extent.reaches(walk)
                && let Some(question) = Question::at(walk)
            {
                let term = view.short(&walk.state().term, &[], view.width * 4);
                let strategy = walk.narrower().strategy.name.name();
                let asking = Tone::Heading.of(self.language.pick(
                    format!("    Its steps under {strategy}?"),
                    format!("    ¿Sus pasos con {strategy}?"),
                ));
                said.push(line![Tone::Faint.of(node), "  ", term, asking]);
                self.question = Some(question);
                return;
            }
            if matches!(walk.status(), Status::Leaf(_)) {
                said.push(view.heading(&mut walk.cursor.tree, node));
            }
            if !self.advance(walk, said) {
                return;
            }
        }
    }

    /// Moves to the next node, or says that there is none.
    fn advance(&mut self, walk: &mut Walk, said: &mut Vec<Line>) -> bool {
        self.is_through = !self.extent.advance(walk);
        if self.is_through {
            let words = match self.extent {
                Extent::Open => self
                    .language
                    .pick("That was the whole tree.", "Ese era todo el árbol."),
                Extent::Fixed { .. } => self
                    .language
                    .pick("That was the last step.", "Ese era el último paso."),
            };
            said.push(words.into());
        }
        !self.is_through
    }

    /// Shows the steps that are missing, and goes on to the next node.
    fn go_on(&mut self, walk: &mut Walk, view: &View, said: &mut Vec<Line>) {
        let Some(question) = self.question.take() else {
            return;
        };
        for wanted in question.missing() {
            self.score.missed += 1;
            let step = step_line(&walk.cursor.tree, wanted.child, view);
            said.push(line![
                Tone::Notice.of(self.language.pick("Missing: ", "Faltaba: ")),
                step
            ]);
        }
        if self.advance(walk, said) {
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
                    if question.is_shown || self.is_tree_shown {
                        self.score.shown += 1;
                    } else {
                        self.score.right += 1;
                    }
                    let step = step_line(&walk.cursor.tree, wanted.child, view);
                    line![
                        Tone::Success.of(self.language.pick("Right: ", "Bien: ")),
                        step
                    ]
                }
                Verdict::Repeated | Verdict::Incomplete => marked.remark,
                Verdict::Wrong => {
                    self.score.wrong += 1;
                    line![
                        Tone::Failure.of(self.language.pick("Wrong: ", "Mal: ")),
                        marked.remark
                    ]
                }
            });
        }
        Ok(())
    }
}

/// It has no example, which would be an answer to some quiz.
fn how_to_answer(language: Language) -> &'static str {
    language.pick(
        "Type RULE at POSITION {VAR/TERM}, or the new term; or hint, give up or stop.",
        "Escribe REGLA en POSICIÓN {VAR/TÉRMINO}, o el término; pista, me rindo o parar.",
    )
}

/// The step to a node, with its result.
fn step_line(tree: &Tree, node: NodeId, view: &View) -> Line {
    line![
        view.edge(tree, node),
        " ⇝ ",
        view.brief(&tree[node].state.term)
    ]
}
