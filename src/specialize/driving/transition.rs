//! One step of driving.

use super::configuration::{Configuration, Place};
use super::demand::Demand;
use super::driver::Driver;
use super::need::{Inspection, Need};
use super::primitives::instance;
use super::variables::Standing;
use crate::program::{Mode, Rule};
use crate::settings::Sharing;
use crate::term::{Substitution, Term, Var, matching};

pub enum Transition {
    Step(Configuration),
    /// Between rules. There is none if it fails.
    Choice(Vec<Configuration>),
    /// Between the cases of a local variable.
    Guess(Vec<Configuration>),
    Cases(Cases),
    /// What stands there is for run time: a constructor at the root, or a primitive that waits.
    Stuck(Place),
}

pub struct Cases {
    pub var: Var,
    pub mode: Mode,
    /// Each pattern, and the configuration that has it for the variable.
    pub branches: Vec<(Term, Configuration)>,
}

impl Transition {
    fn one_of(
        mut alternatives: Vec<Configuration>,
        several: fn(Vec<Configuration>) -> Self,
    ) -> Self {
        match alternatives.len() {
            1 => Self::Step(alternatives.remove(0)),
            _ => several(alternatives),
        }
    }
}

impl Driver {
    pub fn transition(
        &mut self,
        from: &Configuration,
        Demand { place, need, .. }: &Demand,
    ) -> Transition {
        let next = match need {
            Need::Rules(rules) => {
                let results = rules.iter().map(|rule| self.contracted(from, place, rule));
                return Transition::one_of(results.collect(), Transition::Choice);
            }
            Need::Constructor(inspection) => return self.inspected(from, place, inspection),
            Need::Fails => return Transition::Choice(Vec::new()),
            Need::RunTime | Need::Argument(_) => return Transition::Stuck(place.clone()),
            Need::Solution(solution) => from.substituted(solution),
            Need::Becomes(result) => {
                let mut next = from.clone();
                next.replace(place, result.clone());
                next
            }
            Need::ConditionFirst => {
                let (guard, mut next) = (from.at(place), from.clone());
                next.replace(place, guard.args()[1].clone());
                next.term = guard.with_arg(1, next.term);
                next
            }
        };
        Transition::Step(next.tidied(&mut self.variables))
    }

    fn contracted(&mut self, from: &Configuration, place: &Place, rule: &Rule) -> Configuration {
        let matcher = matching(&rule.lhs, from.at(place)).expect("the tree led to this rule");
        let mut bindings = matcher.bindings().to_vec();
        let mut next = from.clone();
        if self.sharing == Sharing::On {
            let copied = rule.rhs.repeated_vars();
            for (var, value) in &mut bindings {
                if copied.contains(var) && !value.is_constructor_term() {
                    let name = self.variables.fresh(*var, Standing::Unknown);
                    next.shared
                        .insert(name, std::mem::replace(value, Term::var(name)));
                }
            }
        }
        for &var in &rule.extra {
            bindings.push((var, Term::var(self.variables.fresh(var, Standing::Local))));
        }
        next.replace(place, instance(&rule.rhs, &bindings.into_iter().collect()));
        next.tidied(&mut self.variables)
    }

    fn inspected(
        &mut self,
        from: &Configuration,
        place: &Place,
        inspection: &Inspection,
    ) -> Transition {
        let &Inspection { var, mode, .. } = inspection;
        let standing = self.variables.standing(var);
        if standing == Standing::Local && mode == Mode::Rigid {
            // It will suspend, which takes a variable that exists at run time.
            let unbound = Term::var(self.variables.fresh(var, Standing::Data));
            return Transition::Step(from.substituted(&Substitution::single(var, unbound)));
        }
        if standing == Standing::Choosing && from.parts().repeated_vars().contains(&var) {
            return Transition::Stuck(Place {
                holder: place.holder,
                position: place.position.join(&inspection.position),
            });
        }
        let mut branches = Vec::new();
        for (constructor, models) in &inspection.cases {
            let pattern = self.variables.pattern(var, *constructor, models);
            let narrowed = from.substituted(&Substitution::single(var, pattern.clone()));
            branches.push((pattern, narrowed.tidied(&mut self.variables)));
        }
        if standing == Standing::Local {
            return Transition::one_of(
                branches.into_iter().map(|(_, own)| own).collect(),
                Transition::Guess,
            );
        }
        Transition::Cases(Cases {
            var,
            mode,
            branches,
        })
    }
}
