//! `:quiz`: the student gives the steps of each node.

use std::rc::Rc;

use super::attempt::split;
use super::{Output, Reply, Session};
use crate::explore::{Grade, Move, NodeId, mark};
use crate::render::{Line, Tone, line};
use crate::spelling::count;
use crate::strategy::Narrower;
use crate::term::Term;

/// For each step. The last is repeated for nothing.
const HINTS: usize = 3;

pub struct Quiz {
    /// With the node, this tells whether the question still stands.
    narrower: Rc<Narrower>,
    node: NodeId,
    /// For each step of the node, whether it was given, and how many hints it had.
    steps: Vec<(bool, usize)>,
    /// Whether anything was marked at this node. Its missing steps then count.
    is_begun: bool,
    score: Score,
}

#[derive(Clone, Copy, Default)]
struct Score {
    right: usize,
    missed: usize,
    wrong: usize,
    hints: usize,
}

impl Quiz {
    fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|&at| !self.steps[at].0)
    }
}

impl Session {
    pub(super) fn quiz(&mut self, goal: &str, out: &mut dyn Output) -> Reply {
        let was_running = self.quiz.is_some();
        if !goal.is_empty() {
            self.set_goal(&self.read_goal(goal)?, out)?;
        }
        self.end_quiz(out);
        if was_running && goal.is_empty() {
            return Ok(());
        }
        self.cursor(out)?;
        out.show(
            Tone::Faint
                .of("Type a step, as in R5 at 2 {X/s(M)}, or its term; or hint, give up or stop."),
        );
        self.ask(Score::default(), out)
    }

    /// Asks for the steps of the current node, or of the next one that has some.
    fn ask(&mut self, score: Score, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        loop {
            let node = cursor.current();
            cursor.tree.unfold(node);
            let (narrower, steps) = (
                cursor.tree.narrower.clone(),
                vec![(false, 0); cursor.tree.children(node).len()],
            );
            if !steps.is_empty() {
                let term = view.short(&cursor.tree[node].state.term, &[], view.width * 4);
                out.show(line![
                    Tone::Faint.of(node),
                    "  ",
                    term,
                    Tone::Heading.of(format!(
                        "    Its steps under {}?",
                        narrower.strategy.name.name()
                    ))
                ]);
                self.quiz = Some(Quiz {
                    narrower,
                    node,
                    steps,
                    is_begun: false,
                    score,
                });
                return Ok(());
            }
            out.show(view.heading(&mut cursor.tree, node));
            if cursor.step() == Move::Exhausted {
                out.show("That was the whole tree.");
                self.quiz = Some(Quiz {
                    narrower,
                    node,
                    steps,
                    is_begun: false,
                    score,
                });
                self.end_quiz(out);
                return Ok(());
            }
        }
    }

    pub(super) fn end_quiz(&mut self, out: &mut dyn Output) {
        let Some(quiz) = self.quiz.take() else { return };
        let Score {
            right,
            missed,
            wrong,
            hints,
        } = quiz.score;
        let asked = right
            + missed
            + if quiz.is_begun {
                quiz.missing().count()
            } else {
                0
            };
        let (steps, wrong, hints) = (
            count(asked, "step"),
            count(wrong, "wrong answer"),
            count(hints, "hint"),
        );
        out.show_all((asked > 0).then(|| {
            Tone::Heading.of(format!(
                "Score: {right} of {steps}, with {wrong} and {hints}."
            ))
        }));
    }

    /// Ends the quiz if a command has moved away from its question.
    pub(super) fn check_quiz(&mut self, out: &mut dyn Output) {
        let stands = |quiz: &Quiz| {
            self.cursor.as_ref().is_some_and(|cursor| {
                Rc::ptr_eq(&cursor.tree.narrower, &quiz.narrower) && cursor.current() == quiz.node
            })
        };
        if !self.quiz.as_ref().is_none_or(stands) {
            self.end_quiz(out);
        }
    }

    fn hint(&mut self, out: &mut dyn Output) {
        let view = self.view(out);
        let (Some(quiz), Some(cursor)) = (&mut self.quiz, &self.cursor) else {
            return;
        };
        let Some(at) = quiz.missing().next() else {
            return;
        };
        let Some(step) = cursor
            .tree
            .children(quiz.node)
            .nth(at)
            .and_then(|child| cursor.tree[child].step.as_ref())
        else {
            return;
        };
        quiz.steps[at].1 += 1;
        quiz.score.hints += usize::from(quiz.steps[at].1 <= HINTS);
        let bound = step
            .substitution
            .bindings()
            .iter()
            .map(|(var, _)| view.brief(&Term::var(*var)));
        out.show(match quiz.steps[at].1 {
            _ if step.redexes.is_empty() => {
                "One step only binds a variable: write it as bind {X/…}.".into()
            }
            1 => line![
                "Look at position ",
                view.positions(step.redexes.iter().map(|redex| &redex.position)),
                "."
            ],
            2 => line!["Try ", view.redexes(step), "."],
            _ if step.substitution.is_identity() => line![view.redexes(step), " binds nothing."],
            _ => line![
                view.redexes(step),
                " binds ",
                Line::joined(bound, " and "),
                "."
            ],
        });
    }

    /// Shows the steps that are missing, and goes on to the next node.
    fn next_question(&mut self, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let (Some(mut quiz), Some(cursor)) = (self.quiz.take(), &mut self.cursor) else {
            return Ok(());
        };
        for (child, _) in cursor
            .tree
            .children(quiz.node)
            .zip(&quiz.steps)
            .filter(|(_, (is_given, _))| !is_given)
        {
            quiz.score.missed += 1;
            out.show(line![
                Tone::Notice.of("Missing: "),
                view.edge(&cursor.tree, child),
                " ⇝ ",
                view.brief(&cursor.tree[child].state.term)
            ]);
        }
        if cursor.step() == Move::Exhausted {
            self.quiz = Some(Quiz {
                is_begun: false,
                ..quiz
            });
            self.end_quiz(out);
            return Ok(());
        }
        self.ask(quiz.score, out)
    }

    fn mark_step(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let (Some(quiz), Some(cursor)) = (&self.quiz, &self.cursor) else {
            return Ok(());
        };
        let state = &cursor.tree[quiz.node].state;
        let grade = mark(
            &quiz.narrower,
            state,
            &self.read_attempt(text, &state.term)?,
        );
        let words = view.grade(&grade, &state.term, quiz.narrower.strategy.name);
        let Some(quiz) = &mut self.quiz else {
            return Ok(());
        };
        quiz.is_begun = true;
        out.show(match grade {
            Grade::Right(steps) => match steps
                .into_iter()
                .find(|&at| !quiz.steps[at].0)
                .and_then(|at| Some((at, cursor.tree.children(quiz.node).nth(at)?)))
            {
                Some((at, child)) => {
                    (quiz.steps[at].0, quiz.score.right) = (true, quiz.score.right + 1);
                    line![
                        Tone::Success.of("Right: "),
                        view.edge(&cursor.tree, child),
                        " ⇝ ",
                        view.brief(&cursor.tree[child].state.term)
                    ]
                }
                None => "You have given that step already.".into(),
            },
            Grade::NeedsRedex | Grade::NeedsSubstitution | Grade::NoSuchVariable(_) => words,
            _ => {
                quiz.score.wrong += 1;
                line![Tone::Failure.of("Wrong: "), words]
            }
        });
        Ok(())
    }

    /// A line that is typed during a quiz and is no command.
    pub(super) fn answer_quiz(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        match text.trim().to_lowercase().as_str() {
            "" => out.show(Tone::Faint.of("Type a step, hint, give up or stop.")),
            "hint" | "?" | "help" => self.hint(out),
            "stop" | "quit" | "exit" => self.end_quiz(out),
            "give up" | "giveup" | "done" | "none" | "skip" => return self.next_question(out),
            _ => {
                split(text, &[";", "\n"])
                    .into_iter()
                    .filter(|step| !step.is_empty())
                    .try_for_each(|step| self.mark_step(step, out))?;
                match self.quiz.as_ref().map_or(0, |quiz| quiz.missing().count()) {
                    0 => return self.next_question(out),
                    missing => out
                        .show(Tone::Faint.of(format!("{} still missing.", count(missing, "step")))),
                }
            }
        }
        Ok(())
    }
}
