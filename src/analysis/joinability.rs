//! Whether the two sides of a critical pair rewrite to one term.

use super::effort::Effort;
use super::reducts::{Reducts, normal_form};
use super::system::System;
use crate::program::CriticalPair;
use crate::term::Term;

/// For all the pairs of a program.
const TOTAL_EFFORT: usize = 3_000_000;
/// For one search from one term.
const TERM_EFFORT: usize = 20_000;

#[derive(Clone, Debug)]
pub enum Joinability {
    Joins(Term),
    /// Constructors, which no step changes, clash; or all reducts of both sides were seen.
    Never,
    Unknown,
}

impl Joinability {
    pub fn verdict(&self) -> Option<bool> {
        match self {
            Self::Joins(_) => Some(true),
            Self::Never => Some(false),
            Self::Unknown => None,
        }
    }
}

/// Rewrites the critical pairs of a system, which share one bound on effort.
pub struct Joiner<'a> {
    system: &'a System,
    effort: Effort,
}

impl<'a> Joiner<'a> {
    pub fn new(system: &'a System) -> Self {
        Self {
            system,
            effort: Effort::of(TOTAL_EFFORT),
        }
    }

    pub fn join(&mut self, pair: &CriticalPair) -> Joinability {
        if pair.is_trivial() {
            return Joinability::Joins(pair.by_outer.clone());
        }
        if clash(&pair.by_outer, &pair.by_inner) && !pair.has_extra_variable() {
            return Joinability::Never;
        }
        if let Some([one, other]) = self.normal_forms(pair)
            && one == other
        {
            return Joinability::Joins(one);
        }
        let (outer, inner) = (self.reducts(&pair.by_outer), self.reducts(&pair.by_inner));
        match outer.terms.intersection(&inner.terms).next() {
            Some(common) => Joinability::Joins(common.clone()),
            None if outer.is_whole && inner.is_whole && !pair.has_extra_variable() => {
                Joinability::Never
            }
            None => Joinability::Unknown,
        }
    }

    /// One of each side.
    pub(super) fn normal_forms(&mut self, pair: &CriticalPair) -> Option<[Term; 2]> {
        let mut of = |term| {
            let work = |share: &mut Effort| normal_form(self.system, term, share);
            self.effort.share(TERM_EFFORT, work)
        };
        Some([of(&pair.by_outer)?, of(&pair.by_inner)?])
    }

    pub(super) fn reducts(&mut self, term: &Term) -> Reducts {
        let work = |share: &mut Effort| Reducts::of(self.system, term, share);
        self.effort.share(TERM_EFFORT, work)
    }
}

/// Whether the terms differ at a position with no call at or above it. A variable is as lasting as a constructor.
fn clash(one: &Term, other: &Term) -> bool {
    let mut pending = vec![(one, other)];
    let mut effort = Effort::of(TERM_EFFORT);
    while let Some((one, other)) = pending.pop()
        && effort.spend(1).is_ok()
    {
        if one.is_call() || other.is_call() {
            continue;
        }
        if one.head() != other.head() {
            return true;
        }
        pending.extend(one.args().iter().zip(other.args()));
    }
    false
}
