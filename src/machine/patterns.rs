//! What the patterns of `=:<=` in a program are like. The less they can do, the less the machine must look out for.

use rustc_hash::FxHashSet;

use crate::program::{Program, Rule};
use crate::term::{Builtin, Control, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Patterns {
    /// Those of oriented conditions: linear constructor terms in a guard, whose variables nothing has seen before.
    Plain,
    /// Functional patterns: their variables are the rule's own, and are not on the other side.
    Functional,
    /// A variable of the pattern may be in what it is bound to.
    Any,
}

fn is_match(term: &Term) -> bool {
    term.builtin() == Some(Builtin::Control(Control::Match))
}

/// The conditions of a rule, in the order of their evaluation.
fn conditions(rule: &Rule) -> Vec<&Term> {
    let mut found = Vec::new();
    if rule.rhs.builtin() == Some(Builtin::Guard) {
        let mut rest = &rule.rhs.args()[0];
        while rest.builtin() == Some(Builtin::And) {
            found.push(&rest.args()[0]);
            rest = &rest.args()[1];
        }
        found.push(rest);
    }
    found
}

impl Patterns {
    pub fn of(program: &Program, goal: &Term) -> Self {
        if goal.calls().any(is_match) {
            return Self::Any;
        }
        let rules = program.rules().iter();
        rules
            .map(|rule| Self::of_rule(rule))
            .max()
            .unwrap_or(Self::Plain)
    }

    fn of_rule(rule: &Rule) -> Self {
        let matches: Vec<&Term> = rule.rhs.calls().filter(|call| is_match(call)).collect();
        if matches.is_empty() {
            return Self::Plain;
        }
        let has_own_variables = |call: &&Term| {
            let [own, other] = [0, 1].map(|at| call.args()[at].vars());
            own.iter()
                .all(|var| rule.extra.contains(var) && !other.contains(var))
        };
        if !matches.iter().all(has_own_variables) {
            return Self::Any;
        }
        let mut seen: FxHashSet<Var> = FxHashSet::default();
        let mut plain = 0;
        for condition in conditions(rule) {
            if is_match(condition) {
                let pattern = &condition.args()[0];
                let is_new = pattern.vars().iter().all(|var| !seen.contains(var));
                plain += usize::from(
                    is_new && pattern.is_constructor_term() && pattern.repeated_vars().is_empty(),
                );
            }
            seen.extend(condition.vars());
        }
        if plain == matches.len() {
            Self::Plain
        } else {
            Self::Functional
        }
    }
}
