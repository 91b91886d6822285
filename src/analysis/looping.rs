//! Loops: a term that rewrites to one holding its own instance. They are found by narrowing right-hand sides.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::effort::{Effort, Spent};
use super::system::System;
use crate::program::Rule;
use crate::term::{
    Fresh, Generation, Names, Position, Substitution, Term, canonical, matching, unify,
};

const EFFORT: usize = 200_000;
/// Renaming a rule and unifying with it takes about so many visits of each symbol.
const NARROWING_EFFORT: usize = 4;

#[derive(Clone, Debug)]
pub struct Loop {
    pub start: Term,
    /// Those that rewrite `start` to `end`, in order.
    pub rules: Vec<Rc<Rule>>,
    pub end: Term,
    /// Where `end` has an instance of `start`.
    pub position: Position,
}

impl Loop {
    /// One of the shortest.
    pub(super) fn find(system: &System) -> Option<Self> {
        let all = system.rules().iter();
        let mut pending: VecDeque<Derivation> = all.map(Derivation::by).collect();
        if let Some(found) = pending.iter().find_map(Derivation::as_loop) {
            return Some(found);
        }
        let mut seen = FxHashSet::default();
        let mut effort = Effort::of(EFFORT);
        while let Some(derivation) = pending.pop_front() {
            for longer in derivation.narrowed(system, &mut effort).ok()? {
                effort.spend(longer.size()).ok()?;
                if let Some(found) = longer.as_loop() {
                    return Some(found);
                }
                if seen.insert(canonical(&longer.ends())) {
                    pending.push_back(longer);
                }
            }
        }
        None
    }
}

/// `start` rewrites to `end`.
struct Derivation {
    start: Term,
    rules: Vec<Rc<Rule>>,
    end: Term,
}

impl Derivation {
    fn by(rule: &Rc<Rule>) -> Self {
        Self {
            start: rule.lhs.clone(),
            rules: vec![rule.clone()],
            end: rule.rhs.clone(),
        }
    }

    fn ends(&self) -> Term {
        Term::tuple([self.start.clone(), self.end.clone()])
    }

    fn size(&self) -> usize {
        self.ends().size().saturating_add(self.rules.len())
    }

    /// Its instance, unless that has an extra variable stand for something: a rewrite step leaves those free.
    fn under(&self, unifier: &Substitution) -> Option<Self> {
        let own = self.start.vars();
        let start = unifier.apply(&self.start);
        let of_start = start.vars();
        let mut extra = self.end.vars().into_iter().filter(|var| !own.contains(var));
        let are_free = extra.all(|var| unifier.get(var).is_none() && !of_start.contains(&var));
        are_free.then(|| Self {
            start,
            rules: self.rules.clone(),
            end: unifier.apply(&self.end),
        })
    }

    fn as_loop(&self) -> Option<Loop> {
        let mut found = None;
        let mut effort = Effort::of(EFFORT);
        effort.spend(self.size()).ok()?;
        self.end.visit_calls(|position, call| {
            if found.is_none()
                && call.head() == self.start.head()
                && effort.spend(call.size()).is_ok()
            {
                found = self.loop_at(position, call);
            }
            found.is_none()
        });
        found
    }

    fn loop_at(&self, position: &Position, call: &Term) -> Option<Loop> {
        let unifier = match matching(&self.start, call) {
            Some(_) => Substitution::default(),
            None => unify(&self.start, call)?,
        };
        let Self { start, rules, end } = self.under(&unifier)?;
        Some(Loop {
            start,
            rules,
            end,
            position: position.clone(),
        })
    }

    /// Those that are one step longer.
    fn narrowed(&self, system: &System, effort: &mut Effort) -> Result<Vec<Self>, Spent> {
        effort.spend(self.size())?;
        let mut longer = Vec::new();
        let mut outcome = Ok(());
        self.end.visit_calls(|position, call| {
            let rules = call
                .symbol()
                .map_or(&[][..], |f| system.program.rules_of(f));
            outcome = outcome.and_then(|()| {
                effort.spend(rules.len())?;
                for rule in rules.iter().filter(|rule| may_unify(&rule.lhs, call)) {
                    let size = self.size().saturating_add(rule.sides().size());
                    effort.spend(size.saturating_mul(NARROWING_EFFORT))?;
                    longer.extend(self.step(position, rule));
                }
                Ok(())
            });
            outcome.is_ok()
        });
        outcome.map(|()| longer)
    }

    fn step(&self, position: &Position, rule: &Rc<Rule>) -> Option<Self> {
        let ends = self.ends();
        let written = Names::of(&ends);
        let apart = Fresh::new(Generation::FIRST.after(&ends), &written).rename(&rule.sides());
        let unifier = unify(self.end.at(position), &apart.args()[0])?;
        let mut longer = self.under(&unifier)?;
        let contractum = unifier.apply(&apart.args()[1]);
        longer.end = longer.end.replace(position, contractum);
        longer.rules.push(rule.clone());
        Some(longer)
    }
}

/// A look at the arguments' roots spares most rules their renaming.
fn may_unify(lhs: &Term, call: &Term) -> bool {
    let mut pairs = lhs.args().iter().zip(call.args());
    pairs.all(|(pattern, arg)| pattern.is_var() || arg.is_var() || pattern.head() == arg.head())
}
