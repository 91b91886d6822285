//! Solving a goal step by step. Only the frontier is kept, so a loop runs in constant memory.

use std::rc::Rc;

use super::context::Focused;
use super::frontier::Frontier;
use super::image::Image;
use crate::limits::poll;
use crate::program::{Answer, End, Progress, Rule, answer_of, answer_variables};
use crate::strategy::{Deferral, Focus, Leaf, Narrower, Outcome, Redex, State, Step, Wait};
use crate::term::{Position, RunError, Term, Var};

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
        let mut state = narrower.take_alone(&self.state, step);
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
    /// What the next node has met. It ends the search, unless that recovers.
    error: Option<RunError>,
    /// The next node, if it waits for a reply, and the position of its `perform`.
    asking: Option<(Pending, Position)>,
    /// Steps taken so far, in all derivations.
    pub steps: u64,
    pub suspensions: Suspensions,
}

impl Search {
    pub fn new(narrower: Rc<Narrower>) -> Self {
        let variables = answer_variables(&narrower.goal);
        let state = narrower.bare_start();
        let root = Pending {
            context: Focused::whole(state.term.clone()),
            state,
            image: Image::new(variables.clone()),
            depth: 0,
        };
        Self {
            frontier: Frontier::new(root, narrower.settings.search),
            narrower,
            variables,
            ending: End::Exhausted,
            error: None,
            asking: None,
            steps: 0,
            suspensions: Suspensions::default(),
        }
    }

    /// How the search ended, if nothing is left of it.
    pub fn end(&self) -> Option<End> {
        let exhausted = self.frontier.next().is_none().then_some(self.ending);
        self.error.map(End::Error).or(exhausted)
    }

    /// Visits one node.
    pub fn advance(&mut self) -> Progress {
        let Some(mut node) = self.frontier.next().cloned() else {
            return Progress::Ended(self.ending);
        };
        poll();
        let mut children = Vec::new();
        let (outcome, focus) = node.outcome(&self.narrower);
        if let Some(step) = self.narrower.silent_step(&node.state, outcome.steps()) {
            // It keeps its depth and its turn, so that the answers come as they do in the tree.
            let child = node.child(&self.narrower, &step, &focus);
            self.frontier.update_next(Pending {
                depth: node.depth,
                ..child
            });
            return Progress::Working;
        }
        match outcome {
            Outcome::Leaf(Leaf::Value) => return Progress::Answer(self.answer(node)),
            Outcome::Leaf(Leaf::Error(error)) => {
                self.error = Some(error);
                return Progress::Ended(End::Error(error));
            }
            Outcome::Leaf(Leaf::Deferred(Deferral::Action { position, request })) => {
                self.asking = Some((node, position));
                return Progress::Request(request);
            }
            Outcome::Leaf(
                Leaf::Failure | Leaf::Deferred(Deferral::Outside(_) | Deferral::LongSearch),
            ) => {}
            Outcome::Leaf(Leaf::Suspended(waits)) => {
                self.suspensions.first.get_or_insert(waits);
                self.suspensions.count += 1;
            }
            Outcome::Steps(_) if self.narrower.settings.depth == Some(node.depth) => {
                self.ending = End::Depth
            }
            Outcome::Steps(steps) => {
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
    pub fn reply(&mut self, value: Option<Term>) {
        let Some((node, position)) = self.asking.take() else {
            return;
        };
        let child = value.map(|value| {
            let lhs = node
                .state
                .term
                .at(&position)
                .with_args([Term::var(Var::named("X"))]);
            let rule = Rc::new(Rule::new("perform", lhs, value));
            node.child(
                &self.narrower,
                &Step::rewriting(Redex { position, rule }),
                &Focus::default(),
            )
        });
        self.steps += u64::from(child.is_some());
        self.frontier.replace_next(child.into_iter());
    }

    /// After an error: the derivation that has met it only fails, and the others go on.
    pub fn recover(&mut self) {
        if self.error.take().is_some() {
            self.frontier.replace_next(std::iter::empty());
        }
    }

    fn answer(&mut self, node: Pending) -> Answer {
        let answer = Answer {
            value: node.state.term,
            bindings: answer_of(&self.variables, &node.image.term()),
            steps: Some(node.depth),
        };
        self.frontier.replace_next(std::iter::empty());
        if self.narrower.first_value_suffices() {
            self.frontier.clear();
            self.ending = End::Exhausted;
        }
        answer
    }
}
