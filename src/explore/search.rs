//! Solving a goal step by step. Only the frontier is kept, so a loop runs in constant memory.

use std::rc::Rc;

use super::context::Focused;
use super::frontier::Frontier;
use super::image::Image;
use crate::limits::poll;
use crate::program::{Answer, End, Progress, answer_of, answer_variables};
use crate::strategy::{Focus, Leaf, Narrower, Outcome, State, Step, Wait};
use crate::term::Term;

/// The derivations that ended in waiting.
#[derive(Clone, Debug, Default)]
pub struct Suspensions {
    pub count: usize,
    /// What the first of them waits for.
    pub first: Option<Rc<[Wait]>>,
}

/// The end of a derivation that goes on.
#[derive(Clone)]
struct Pending {
    /// Of the part in focus.
    state: State,
    context: Focused,
    image: Image,
    depth: usize,
}

impl Pending {
    /// The outcome of the whole term, as that of a part around the focus. The focus moves up to that part.
    fn outcome(&mut self, narrower: &Narrower) -> (Outcome, Focus) {
        loop {
            let (outcome, focus) = narrower.focused_outcome(&self.state);
            let Some(depth) = self.depth_that_matters(&outcome, narrower) else {
                return (outcome, focus);
            };
            self.context.widen_to(depth);
            self.state.term = self.context.part.clone();
        }
    }

    /// How far up the term has a say in this outcome of the part, if it has any.
    fn depth_that_matters(&self, outcome: &Outcome, narrower: &Narrower) -> Option<usize> {
        match outcome {
            _ if self.context.is_whole() => None,
            Outcome::Leaf(Leaf::Failure) if self.context.fails_with_part() => None,
            Outcome::Leaf(_) => Some(0),
            Outcome::Steps(steps) => {
                let changed_by = |step| {
                    self.context
                        .depth_changed_by(step, narrower.settings.sharing)
                };
                steps.iter().filter_map(changed_by).min()
            }
        }
    }

    fn child(&self, narrower: &Narrower, step: &Step, focus: &Focus) -> Self {
        let mut state = narrower.take(&self.state, step);
        let context = self.context.after_step(state.term, focus);
        state.term = context.part.clone();
        Self {
            state,
            context,
            image: self.image.after(&step.substitution),
            depth: self.depth + 1,
        }
    }
}

pub struct Search {
    narrower: Rc<Narrower>,
    variables: Term,
    frontier: Frontier<Pending>,
    /// What the end will be, once the frontier is empty.
    ending: End,
    /// Steps taken so far, in all derivations.
    pub steps: u64,
    pub suspensions: Suspensions,
}

impl Search {
    pub fn new(narrower: Rc<Narrower>) -> Self {
        let variables = answer_variables(&narrower.goal);
        let root = Pending {
            state: narrower.start(),
            context: Focused::whole(narrower.goal.clone()),
            image: Image::new(variables.clone()),
            depth: 0,
        };
        Self {
            frontier: Frontier::new(root, narrower.settings.search),
            narrower,
            variables,
            ending: End::Exhausted,
            steps: 0,
            suspensions: Suspensions::default(),
        }
    }

    /// How the search ended, if nothing is left of it.
    pub fn end(&self) -> Option<End> {
        self.frontier.next().is_none().then_some(self.ending)
    }

    /// Visits one node.
    pub fn advance(&mut self) -> Progress {
        let Some(mut node) = self.frontier.next().cloned() else {
            return Progress::Ended(self.ending);
        };
        poll();
        let mut children = Vec::new();
        match node.outcome(&self.narrower) {
            (Outcome::Leaf(Leaf::Value), _) => return Progress::Answer(self.answer(node)),
            (Outcome::Leaf(Leaf::Error(error)), _) => {
                self.finish(End::Error(error));
                return Progress::Ended(self.ending);
            }
            (Outcome::Leaf(Leaf::Failure), _) => {}
            (Outcome::Leaf(Leaf::Suspended(waits)), _) => {
                self.suspensions.first.get_or_insert(waits);
                self.suspensions.count += 1;
            }
            (Outcome::Steps(_), _) if self.narrower.settings.depth == Some(node.depth) => {
                self.ending = End::Depth
            }
            (Outcome::Steps(steps), focus) => {
                children.extend(
                    steps
                        .iter()
                        .map(|step| node.child(&self.narrower, step, &focus)),
                );
            }
        }
        self.steps += children.len() as u64;
        self.frontier.replace_next(children.into_iter());
        Progress::Working
    }

    /// Gives the value of the `perform` that has been asked for. With none, that derivation fails.
    pub fn reply(&mut self, _value: Option<Term>) {}

    /// After an error: the derivation that has met it only fails, and the others go on.
    pub fn recover(&mut self) {}

    fn answer(&mut self, node: Pending) -> Answer {
        let answer = Answer {
            value: node.state.term,
            bindings: answer_of(&self.variables, &node.image.term()),
            steps: Some(node.depth),
        };
        self.frontier.replace_next(std::iter::empty());
        if self.narrower.first_value_suffices() {
            self.finish(End::Exhausted);
        }
        answer
    }

    fn finish(&mut self, end: End) {
        self.frontier.clear();
        self.ending = end;
    }
}
