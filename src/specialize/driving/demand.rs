//! The way from the root of a configuration down to the call that is needed first.

use rustc_hash::FxHashSet;

use super::configuration::{Configuration, Place};
use super::driver::Driver;
use super::need::Need;
use super::primitives::{is_strict, need_of_primitive};
use super::variables::Standing;
use crate::limits::poll;
use crate::program::Mode;
use crate::term::{Builtin, Position, Symbol, Term};

/// What is being driven.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Whole,
    /// A call that may never be needed, or be needed more than once. No step in it may make or bind a variable.
    Inner,
}

pub struct Demand {
    pub place: Place,
    /// Where the way leaves the term for a shared call, or else ends.
    pub last_in_term: Position,
    /// Each operation on the way, with the position that it demands.
    pub waiting: FxHashSet<(Symbol, Position)>,
    pub(super) need: Need,
}

/// A call on the way that what waits below it is not taken out of.
enum Barrier {
    Primitive,
    /// If the left side of `&` suspends at run time, its right side must be there to go on.
    Conjunction,
}

impl Driver {
    pub fn demand(&mut self, configuration: &Configuration) -> Demand {
        self.demand_in(configuration, Scope::Whole)
    }

    pub(super) fn demand_in(&mut self, configuration: &Configuration, scope: Scope) -> Demand {
        let (mut call, mut place) = (&configuration.term, Place::default());
        let mut last_in_term = Position::root();
        let mut barriers = Vec::new();
        let mut waiting = FxHashSet::default();
        let need = loop {
            poll();
            self.effort += 1;
            let can_move = !place.is_root() && barriers.is_empty();
            let below = match self.need(configuration, call) {
                Need::Argument(_) if can_move && call.builtin() == Some(Builtin::Guard) => {
                    break Need::ConditionFirst;
                }
                Need::Argument(below) => below,
                need => break need,
            };
            if is_strict(call) && !matches!(barriers.last(), Some((Barrier::Primitive, _))) {
                barriers.push((Barrier::Primitive, place.clone()));
            } else if self.is_concurrent(call) {
                barriers.push((Barrier::Conjunction, place.clone()));
            }
            waiting.extend(call.symbol().map(|operation| (operation, below.clone())));
            call = call.at(&below);
            place.position.extend(&below);
            if place.holder.is_none() {
                last_in_term.extend(&below);
            }
            if let Some(var) = call.as_var() {
                // Others wait for a shared call too, and they may gain by its cases.
                barriers.retain(|(barrier, _)| matches!(barrier, Barrier::Conjunction));
                call = &configuration.shared[&var];
                place = Place {
                    holder: Some(var),
                    position: Position::root(),
                };
            }
        };
        let holds_back = |(barrier, _): &(Barrier, Place)| match barrier {
            Barrier::Primitive => !self.is_determinate(&need, scope),
            Barrier::Conjunction => self.may_suspend(&need),
        };
        let (place, need) = match barriers.into_iter().find(holds_back) {
            Some((_, barrier)) => (barrier, Need::RunTime),
            None => (place, need),
        };
        Demand {
            place,
            last_in_term,
            waiting,
            need,
        }
    }

    fn need(&mut self, configuration: &Configuration, call: &Term) -> Need {
        if !call.is_call() {
            return Need::RunTime;
        }
        let args = call.args();
        match call.builtin() {
            Some(Builtin::Equal) => self.need_of_equation(configuration, call),
            Some(Builtin::Guard) if self.is_sequence(&args[0]) => {
                let [first, second] = [0, 1].map(|index| args[0].args()[index].clone());
                Need::Becomes(call.with_args([first, call.with_arg(0, second)]))
            }
            Some(Builtin::Guard)
                if args[1] == Term::boolean(true) && self.predicates.is_true_or_fails(&args[0]) =>
            {
                Need::Becomes(args[0].clone())
            }
            _ if self.is_concurrent(call)
                && args[0].is_var()
                && !configuration.is_unevaluated(&args[0]) =>
            {
                Need::RunTime
            }
            _ => need_of_primitive(configuration, call)
                .unwrap_or_else(|| self.need_by_rules(configuration, call)),
        }
    }

    /// Whether it is true if first one and then another condition is. Under a guard, that is two guards.
    fn is_sequence(&self, condition: &Term) -> bool {
        matches!(condition.builtin(), Some(Builtin::And | Builtin::Both))
            && !self.is_concurrent(condition)
    }

    /// Whether there is at most one way on, whatever run time brings.
    pub(super) fn is_determinate(&self, need: &Need, scope: Scope) -> bool {
        match need {
            Need::Becomes(_) | Need::ConditionFirst | Need::Fails => true,
            Need::Rules(rules) => {
                rules.len() == 1 && (scope == Scope::Whole || rules[0].extra.is_empty())
            }
            Need::Solution(_) => scope == Scope::Whole,
            Need::Constructor(own) => {
                scope == Scope::Whole && self.variables.is_local(own.var) && own.cases.len() == 1
            }
            Need::Argument(_) | Need::RunTime => false,
        }
    }

    fn may_suspend(&self, need: &Need) -> bool {
        match need {
            Need::Constructor(own) => {
                own.mode == Mode::Rigid || self.variables.standing(own.var) > Standing::Data
            }
            Need::RunTime => true,
            _ => false,
        }
    }
}
