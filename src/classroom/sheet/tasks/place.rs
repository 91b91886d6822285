//! Where a student's steps start from.

use std::rc::Rc;

use crate::classroom::marker::StepMarker;
use crate::classroom::own_names::OwnNames;
use crate::explore::{Attempt, given_names};
use crate::limits::poll;
use crate::render::View;
use crate::session::Session;
use crate::strategy::{Narrower, State, Step};

/// Nobody writes more by hand.
pub const MOST_STEPS: usize = 500;

/// A node of the right tree, or of the one that follows from a student's slip.
#[derive(Clone)]
pub struct Place {
    pub narrower: Rc<Narrower>,
    pub state: State,
    pub names: OwnNames,
    /// How many more levels are asked for.
    pub levels: usize,
}

impl Place {
    pub fn marker<'a>(&'a self, session: &'a Session, view: &'a View) -> StepMarker<'a> {
        StepMarker {
            setup: session.setup(),
            view,
            narrower: &self.narrower,
            state: &self.state,
            names: &self.names,
        }
    }

    pub fn steps(&self) -> Vec<Step> {
        match self.levels {
            0 => Vec::new(),
            _ => self.narrower.outcome(&self.state).steps().to_vec(),
        }
    }

    pub fn after(&self, step: &Step, names: OwnNames) -> Self {
        Self {
            narrower: self.narrower.clone(),
            state: self.narrower.take(&self.state, step),
            names,
            levels: self.levels - 1,
        }
    }

    /// The same for a step that was not written correctly. Any part of it may tell the student's names.
    pub fn after_slip(&self, step: &Step, attempt: &Attempt) -> Self {
        let mut next = self.after(step, OwnNames::default());
        let term = &next.state.term;
        let by_result = Attempt {
            substitution: None,
            ..attempt.clone()
        };
        let by_bindings = Attempt {
            result: None,
            ..attempt.clone()
        };
        let renamings = [attempt, &by_result, &by_bindings]
            .map(|part| given_names(&self.state.term, step, term, part));
        let renaming = renamings.into_iter().find(|own| !own.is_identity());
        next.names = self
            .names
            .after(term, &renaming.unwrap_or_default(), &self.names);
        next
    }

    /// The number of steps below it, or some number above [`MOST_STEPS`].
    pub fn size(&self) -> usize {
        let mut pending = vec![self.clone()];
        let mut size = 0;
        while let Some(place) = pending.pop().filter(|_| size <= MOST_STEPS) {
            poll();
            let steps = place.steps();
            size += steps.len();
            pending.extend(
                steps
                    .iter()
                    .map(|step| place.after(step, OwnNames::default())),
            );
        }
        size
    }
}
