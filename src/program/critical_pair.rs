//! Critical pairs.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::{Program, Rule};
use crate::term::{Fresh, Generation, Names, Position, Term, TermIndex, unify};

/// The two ways of rewriting `overlap`: by `outer` at the root, and by `inner` at `position`.
#[derive(Clone, Debug)]
pub struct CriticalPair {
    pub outer: Rc<Rule>,
    pub inner: Rc<Rule>,
    pub position: Position,
    pub overlap: Term,
    pub by_outer: Term,
    pub by_inner: Term,
}

impl CriticalPair {
    pub fn is_trivial(&self) -> bool {
        self.by_outer == self.by_inner
    }

    pub fn has_extra_variable(&self) -> bool {
        !self.outer.extra.is_empty() || !self.inner.extra.is_empty()
    }

    fn of(outer: &Rc<Rule>, inner: &Rc<Rule>, position: &Position) -> Option<Self> {
        let written = Names::of(&outer.sides());
        let apart =
            Fresh::new(Generation::FIRST.after(&outer.sides()), &written).rename(&inner.sides());
        let unifier = unify(outer.lhs.at(position), &apart.args()[0])?;
        Some(Self {
            outer: outer.clone(),
            inner: inner.clone(),
            position: position.clone(),
            overlap: unifier.apply(&outer.lhs),
            by_outer: unifier.apply(&outer.rhs),
            by_inner: unifier.apply(&outer.lhs.replace(position, apart.args()[1].clone())),
        })
    }
}

/// Hands `visit` each critical pair until it breaks. Two rules that overlap at the root give one pair.
pub fn critical_pairs(program: &Program, mut visit: impl FnMut(CriticalPair) -> ControlFlow<()>) {
    let rules = program.rules();
    let index = TermIndex::of(rules.iter().map(|rule| &rule.lhs));
    for (number, outer) in rules.iter().enumerate() {
        let mut flow = ControlFlow::Continue(());
        outer.lhs.visit_calls(|position, call| {
            if flow.is_continue() {
                let is_root = position.depth() == 0;
                let inners = index
                    .may_unify(call)
                    .into_iter()
                    .filter(|&other| !is_root || other > number);
                let mut pairs =
                    inners.filter_map(|other| CriticalPair::of(outer, &rules[other], position));
                flow = pairs.try_for_each(&mut visit);
            }
            flow.is_continue()
        });
        if flow.is_break() {
            return;
        }
    }
}
