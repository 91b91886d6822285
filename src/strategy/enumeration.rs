//! How far the searches of set functions have got, so that the next element does not cost all the earlier ones again.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::State;
use crate::term::{Term, Var};

/// A search that is forgotten starts again, so this bounds only the memory.
const MOST_REMEMBERED: usize = 32;

pub enum Task {
    Visit(State),
    /// A step would bind this outer variable. The terms are what it and its sibling steps would bind it to.
    Narrow(Var, Vec<Term>),
}

pub struct Enumeration {
    /// The node that is searched.
    pub expression: Term,
    pub start: State,
    pub values: Vec<Term>,
    /// The next is the last.
    pub tasks: Vec<Task>,
    /// Spent since the last value.
    pub effort: usize,
}

#[derive(Default)]
pub struct Enumerations(RefCell<VecDeque<Enumeration>>);

impl Enumerations {
    /// The search of this very node from this start, as far as it has got.
    pub fn resume(&self, expression: &Term, start: State) -> Enumeration {
        let mut known = self.0.borrow_mut();
        let index = known.iter().position(|own| {
            own.expression.id() == expression.id()
                && own.start.term == start.term
                && own.start.outer == start.outer
                && own.start.patience == start.patience
        });
        let resumed = index.and_then(|index| known.remove(index));
        resumed.unwrap_or_else(|| Enumeration {
            expression: expression.clone(),
            tasks: vec![Task::Visit(start.clone())],
            start,
            values: Vec::new(),
            effort: 0,
        })
    }

    pub fn remember(&self, enumeration: Enumeration) {
        let mut known = self.0.borrow_mut();
        known.push_front(enumeration);
        known.truncate(MOST_REMEMBERED);
    }
}
