//! Solving a goal step by step. Only the frontier is kept, so a loop runs in constant memory.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::limits::poll;
use crate::program::{Answer, End, Progress, answer_of, answer_variables};
use crate::settings::SearchOrder;
use crate::strategy::{Leaf, Narrower, Outcome, State, Wait};
use crate::term::Term;

/// The derivations that ended in waiting.
#[derive(Clone, Debug, Default)]
pub struct Suspensions {
    pub count: usize,
    /// What the first of them waits for.
    pub first: Option<Rc<[Wait]>>,
}

impl Suspensions {
    pub fn add(&mut self, waits: impl FnOnce() -> Rc<[Wait]>) {
        self.first.get_or_insert_with(waits);
        self.count += 1;
    }
}

struct Pending {
    state: State,
    image: Term,
    depth: usize,
}

pub struct Search {
    narrower: Rc<Narrower>,
    variables: Term,
    frontier: VecDeque<Pending>,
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
            image: variables.clone(),
            depth: 0,
        };
        Self {
            narrower,
            variables,
            frontier: VecDeque::from([root]),
            ending: End::Exhausted,
            steps: 0,
            suspensions: Suspensions::default(),
        }
    }

    /// How the search ended, if nothing is left of it.
    pub fn end(&self) -> Option<End> {
        self.frontier.is_empty().then_some(self.ending)
    }

    /// Visits one node. It leaves the frontier only once its children are whole, so a stopped search can go on.
    pub fn advance(&mut self) -> Progress {
        let Some(Pending {
            state,
            image,
            depth,
        }) = self.frontier.front()
        else {
            return Progress::Ended(self.end().expect("the frontier is empty"));
        };
        poll();
        let mut children = Vec::new();
        let mut progress = Progress::Working;
        match self.narrower.outcome(state) {
            Outcome::Leaf(Leaf::Value) => {
                let bindings = answer_of(&self.variables, image);
                progress = Progress::Answer(Answer {
                    value: state.term.clone(),
                    bindings,
                    steps: Some(*depth),
                });
            }
            Outcome::Leaf(Leaf::Failure) => {}
            Outcome::Leaf(Leaf::Error(error)) => {
                self.frontier.clear();
                self.ending = End::Error(error);
                return Progress::Ended(self.ending);
            }
            Outcome::Leaf(Leaf::Suspended(waits)) => self.suspensions.add(|| waits),
            Outcome::Steps(_) if self.narrower.settings.depth == Some(*depth) => {
                self.ending = End::Depth
            }
            Outcome::Steps(steps) => children.extend(steps.iter().map(|step| Pending {
                state: self.narrower.take(state, step),
                image: step.substitution.apply(image),
                depth: depth + 1,
            })),
        }
        self.frontier.pop_front();
        if matches!(progress, Progress::Answer(_)) && self.narrower.first_value_suffices() {
            self.frontier.clear();
            self.ending = End::Exhausted;
        }
        self.steps += children.len() as u64;
        match self.narrower.settings.search {
            SearchOrder::Fair | SearchOrder::Bfs => self.frontier.extend(children),
            SearchOrder::Dfs => children
                .into_iter()
                .rev()
                .for_each(|child| self.frontier.push_front(child)),
        }
        progress
    }
}
