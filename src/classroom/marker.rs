//! Marking the steps that a student writes for one term. The quiz and the sheets both do it here.

use super::as_shown::Results;
use super::attempt::{read_attempt, split};
use super::own_names::OwnNames;
use crate::explore::{Attempt, Grade, given_names, mark};
use crate::render::{Line, View};
use crate::session::{Failure, Setup};
use crate::strategy::{Narrower, State, Step};
use crate::term::Term;

/// It keeps nothing of what it has marked.
pub struct StepMarker<'a> {
    pub setup: &'a Setup,
    pub view: &'a View,
    pub narrower: &'a Narrower,
    pub state: &'a State,
    /// The student's names for the variables of the state's term.
    pub names: &'a OwnNames,
}

/// What a written step counts as. Steps are numbered from 0 in the strategy's order, as a node's children are.
pub enum Verdict {
    /// With the student's names for the variables of the term that it leads to.
    Right {
        index: usize,
        names: OwnNames,
    },
    /// Right, but given before.
    Repeated,
    /// It says too little to be right or wrong.
    Incomplete,
    Wrong,
}

pub struct Marked {
    pub verdict: Verdict,
    /// Why, unless it is right.
    pub remark: Line,
    /// What was written, over the variables of the state's term.
    pub attempt: Attempt,
}

/// A written step, as it reads with one set of names.
struct Reading {
    names: OwnNames,
    attempt: Attempt,
    grade: Grade,
    /// A step that it is, and that has not been given yet.
    new_step: Option<usize>,
}

impl Reading {
    /// The better a reading is for the student, the greater.
    fn merit(&self) -> impl Ord + use<> {
        let is_right = matches!(self.grade, Grade::Right(_));
        let is_on_the_way = self.grade.is_on_the_way();
        (self.new_step.is_some(), is_right, is_on_the_way)
    }
}

impl StepMarker<'_> {
    /// The steps on a line, which has `;` between them. A `let` in Curry has semicolons of its own.
    pub fn steps_in<'t>(&self, line: &'t str) -> Vec<&'t str> {
        let is_one_term =
            self.setup.theory.is_curry() && self.results(&self.steps(), &[]).spelt(line).is_some();
        if is_one_term {
            return vec![line];
        }
        let mut steps = split(line, &[";", "\n"]);
        steps.retain(|step| !step.is_empty());
        steps
    }

    /// Marks one step, after those with the indices `given`. It fails if the text cannot be read as a step.
    pub fn mark(&self, text: &str, given: &[usize]) -> Result<Marked, Failure> {
        let steps = self.steps();
        let reading = self.best_reading(text, &self.results(&steps, given), given)?;
        let term = &self.state.term;
        let verdict = match (reading.new_step, &reading.grade) {
            (Some(index), _) => {
                let (step, result) = &steps[index];
                let renaming = given_names(term, step, result, &reading.attempt);
                let names = self.names.after(result, &renaming, &reading.names);
                Verdict::Right { index, names }
            }
            (None, Grade::Right(_)) => Verdict::Repeated,
            (None, Grade::NoSuchVariable(_)) => Verdict::Incomplete,
            (None, grade) if grade.is_on_the_way() => Verdict::Incomplete,
            (None, _) => Verdict::Wrong,
        };
        let remark = match verdict {
            Verdict::Right { .. } => Line::default(),
            _ => self
                .view
                .grade(&reading.grade, term, self.narrower.strategy.name),
        };
        Ok(Marked {
            verdict,
            remark,
            attempt: reading.attempt,
        })
    }

    /// The strategy's steps, each with its result.
    fn steps(&self) -> Vec<(Step, Term)> {
        let outcome = self.narrower.outcome(self.state);
        let taken = |step: &Step| (step.clone(), self.narrower.take(self.state, step).term);
        outcome.steps().iter().map(taken).collect()
    }

    /// Those of the missing steps come first.
    fn results<'s>(&'s self, steps: &'s [(Step, Term)], given: &[usize]) -> Results<'s> {
        let mut indices: Vec<usize> = (0..steps.len()).collect();
        indices.sort_by_key(|index| given.contains(index));
        Results {
            printer: &self.view.printer,
            start: &self.state.term,
            terms: indices.into_iter().map(|index| &steps[index].1).collect(),
        }
    }

    /// `M` may be the student's name for `M1`, or else a new variable or one of the rule.
    fn best_reading(
        &self,
        text: &str,
        results: &Results,
        given: &[usize],
    ) -> Result<Reading, Failure> {
        let read = |names: OwnNames| -> Result<Reading, Failure> {
            let attempt = read_attempt(text, results, &self.narrower.program, &names, self.setup)?;
            let grade = mark(self.narrower, self.state, &attempt);
            let new_step = match &grade {
                Grade::Right(steps) => steps.iter().copied().find(|step| !given.contains(step)),
                _ => None,
            };
            Ok(Reading {
                names,
                attempt,
                grade,
                new_step,
            })
        };
        let own = read(self.names.clone())?;
        if self.names.is_empty() {
            return Ok(own);
        }
        let as_shown = read(OwnNames::default())?;
        Ok(if as_shown.merit() > own.merit() {
            as_shown
        } else {
            own
        })
    }
}
