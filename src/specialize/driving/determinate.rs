//! Determinate unfolding (Gallagher and Bruynooghe, 1991): the steps that do not depend on run time are simply taken.
//!
//! No order is asked whether they will end, so a static computation may grow as it likes. It is tried with some fuel,
//! and taken back if that runs out.

use super::configuration::Configuration;
use super::demand::{Demand, Scope};
use super::driver::Driver;
use super::need::Need;
use super::splitting::Rest;
use super::transition::Transition;
use crate::limits::deeper;
use crate::term::{Builtin, Term};

/// The symbols that a configuration may gain in one run. More would be no program to read.
const MOST_GROWTH: usize = 5000;
/// For each call that is evaluated though it may never be needed.
const INNER_FUEL: Fuel = Fuel(600);

/// In the units of [`Driver::effort`]: a step costs the more, the deeper it is.
#[derive(Clone, Copy)]
pub struct Fuel(pub usize);

impl Fuel {
    fn burn(&mut self, effort: usize) -> Option<()> {
        self.0 = self.0.checked_sub(effort)?;
        Some(())
    }
}

pub struct Run {
    pub end: Configuration,
    /// Why it goes no further.
    pub demand: Demand,
    pub steps: usize,
    /// The equations on local variables that were solved on the way.
    pub solved: Vec<Term>,
}

impl Demand {
    pub fn is_stuck(&self) -> bool {
        matches!(self.need, Need::RunTime)
    }

    pub fn fails(&self) -> bool {
        matches!(self.need, Need::Fails)
    }
}

impl Driver {
    /// `None` if it does not end with this much fuel.
    pub fn run(&mut self, start: &Configuration, fuel: &mut Fuel) -> Option<Run> {
        self.run_in(start, Scope::Whole, fuel)
    }

    fn run_in(&mut self, start: &Configuration, scope: Scope, fuel: &mut Fuel) -> Option<Run> {
        let largest = start.size().saturating_add(MOST_GROWTH);
        let (mut end, mut steps, mut solved) = (start.clone(), 0, Vec::new());
        loop {
            let before = self.effort;
            let demand = self.demand_in(&end, scope);
            if demand.fails() || !self.is_determinate(&demand.need, scope) {
                return Some(Run {
                    end,
                    demand,
                    steps,
                    solved,
                });
            }
            fuel.burn(self.effort - before)?;
            if matches!(demand.need, Need::Solution(_)) {
                solved.push(end.at(&demand.place).clone());
            }
            match self.transition(&end, &demand) {
                Transition::Step(next) if next.size() <= largest => end = next,
                _ => return None,
            }
            steps += 1;
        }
    }

    /// Whether determinate unfolding ends, also in the arguments of the constructors and primitives that it comes to.
    pub fn unfolds_finitely(&mut self, start: &Configuration, fuel: &mut Fuel) -> bool {
        let mut pending = vec![start.clone()];
        while let Some(configuration) = pending.pop() {
            let Some(run) = self.run(&configuration, fuel) else {
                return false;
            };
            if run.demand.is_stuck() {
                let split = self.split_at(&run.end, &run.demand.place);
                pending.extend(split.parts.into_iter().map(|part| part.configuration));
                if let Rest::Driven(rest) = split.rest {
                    pending.push(rest);
                }
            }
        }
        true
    }

    /// Evaluates the calls below the root that come to data or to a primitive. Configurations that differ only in how
    /// far those were evaluated then become the same.
    pub fn with_inner_calls_evaluated(&mut self, from: &Configuration) -> Configuration {
        let mut next = from.clone();
        for (var, call) in &from.shared {
            next.shared[var] = self.evaluated(call, &mut next);
        }
        next.term = from.term.map_args(|arg| self.evaluated(arg, &mut next));
        next.tidied(&mut self.variables)
    }

    /// The calls that evaluation comes to share are added to those of `around`.
    fn evaluated(&mut self, term: &Term, around: &mut Configuration) -> Term {
        if term.is_constructor_term() {
            return term.clone();
        }
        if term.is_call() {
            let mut fuel = INNER_FUEL;
            return self
                .evaluated_with(term, around, &mut fuel)
                .unwrap_or_else(|| term.clone());
        }
        term.map_args(|arg| deeper(|| self.evaluated(arg, around)))
    }

    fn evaluated_with(
        &mut self,
        term: &Term,
        around: &mut Configuration,
        fuel: &mut Fuel,
    ) -> Option<Term> {
        if term.is_constructor_term() {
            return Some(term.clone());
        }
        if term.builtin() == Some(Builtin::Guard) && term.args()[0] == Term::boolean(true) {
            return deeper(|| self.evaluated_with(&term.args()[1], around, fuel));
        }
        let mut root = term.clone();
        if term.is_call() {
            let mut start = Configuration::of(term.clone());
            start.facts = around.facts.clone();
            let run = self.run_in(&start, Scope::Inner, fuel)?;
            if run.demand.fails() {
                return Some(Term::failed());
            }
            if run.demand.is_stuck() && run.demand.place.is_root() {
                root = run.end.term;
                for (var, call) in run.end.shared {
                    let evaluated = deeper(|| self.evaluated_with(&call, around, fuel))?;
                    around.shared.insert(var, evaluated);
                }
            }
        }
        let args = root
            .args()
            .iter()
            .map(|arg| deeper(|| self.evaluated_with(arg, around, fuel)));
        Some(root.with_args(args.collect::<Option<Vec<Term>>>()?))
    }
}
