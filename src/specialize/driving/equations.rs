//! Strict equality. An equation on local free variables is solved now, as in the partial deduction of logic programs
//! (Lloyd and Shepherdson, 1991), and a comparison with known data becomes a pattern.

use super::configuration::Configuration;
use super::driver::Driver;
use super::need::{Inspection, Need};
use super::variables::Standing;
use crate::limits::poll;
use crate::program::Mode;
use crate::settings::Equality;
use crate::term::{Position, Substitution, Symbol, Term, Var, unify};

/// A variable that has to equal a term.
struct Requirement {
    var: Var,
    position: Position,
    term: Term,
}

fn has_constructor(var: Var, position: Position, constructor: Symbol) -> Need {
    Need::Constructor(Inspection {
        var,
        position,
        mode: Mode::Flexible,
        cases: vec![(constructor, Vec::new())],
    })
}

impl Driver {
    pub(super) fn need_of_equation(
        &mut self,
        configuration: &Configuration,
        equation: &Term,
    ) -> Need {
        let sides = equation.args();
        let mut indices = self.narrower.settings.select.order(0..2);
        if let Some(index) = indices.find(|&index| configuration.is_unevaluated(&sides[index])) {
            return Need::Argument(Position::argument(index));
        }
        if sides.iter().all(|side| configuration.is_value(side)) {
            return self.need_between_values(equation);
        }
        for (own, other) in [(0, 1), (1, 0)] {
            if let (Some(var), Some(constructor)) = (sides[own].as_var(), sides[other].symbol()) {
                return has_constructor(var, Position::argument(own), constructor);
            }
        }
        if sides[0].symbol() != sides[1].symbol() {
            return Need::Fails;
        }
        let pairs = sides[0].args().iter().zip(sides[1].args());
        let equations =
            pairs.map(|(left, right)| self.program.equation(left.clone(), right.clone()));
        Need::Becomes(self.program.conjunction(equations))
    }

    fn need_between_values(&mut self, equation: &Term) -> Need {
        let is_choosing = |var: &Var| self.variables.standing(*var) == Standing::Choosing;
        if equation.repeated_vars().iter().any(is_choosing) {
            return Need::RunTime;
        }
        if unify(&equation.args()[0], &equation.args()[1]).is_none() {
            return Need::Fails;
        }
        let mut requirements = self.requirements(equation);
        if let Some(solution) = requirements.iter().find_map(|own| self.solution(own)) {
            return Need::Solution(solution);
        }
        if let Some(index) = requirements
            .iter()
            .position(|own| self.is_worth_a_pattern(own))
        {
            let Requirement {
                var,
                position,
                term,
            } = requirements.swap_remove(index);
            return has_constructor(
                var,
                position,
                term.symbol().expect("a pattern has a constructor"),
            );
        }
        match &requirements[..] {
            [] => Need::Becomes(Term::boolean(true)),
            [only] if only.position.depth() > 1 => {
                Need::Becomes(equation.with_args([Term::var(only.var), only.term.clone()]))
            }
            _ => Need::RunTime,
        }
    }

    /// What is left of an equation between values that unify, without the constructors that its sides have in common.
    fn requirements(&mut self, equation: &Term) -> Vec<Requirement> {
        let mut requirements = Vec::new();
        let mut pending = vec![(&equation.args()[0], &equation.args()[1], Position::root())];
        while let Some((left, right, below)) = pending.pop() {
            poll();
            if left == right && self.holds_of_itself(left) {
                self.relies_on_data |= self.variables.least_known(left) == Standing::Data;
                continue;
            }
            let (side, var, term) = match (left.as_var(), right.as_var()) {
                (_, Some(var)) if self.variables.is_local(var) => (1, var, left),
                (Some(var), _) => (0, var, right),
                (_, Some(var)) => (1, var, left),
                (None, None) => {
                    let pairs = left.args().iter().zip(right.args()).enumerate().rev();
                    pending.extend(
                        pairs.map(|(index, (left, right))| (left, right, below.child(index))),
                    );
                    continue;
                }
            };
            requirements.push(Requirement {
                var,
                position: Position::argument(side).join(&below),
                term: term.clone(),
            });
        }
        requirements
    }

    /// Whether `value ≈ value` is simply true. A call in it would have to be evaluated, and without the acceleration
    /// rule a free variable would be given every value in turn.
    fn holds_of_itself(&self, value: &Term) -> bool {
        value.is_ground()
            || self.equality == Equality::Accelerated
                && self.variables.least_known(value) <= Standing::Data
    }

    fn solution(&self, Requirement { var, term, .. }: &Requirement) -> Option<Substitution> {
        let can_be_bound = self.variables.is_local(*var) && self.holds_of_itself(term);
        can_be_bound.then(|| Substitution::single(*var, term.clone()))
    }

    /// Otherwise the pattern would only make several equations of one.
    fn is_worth_a_pattern(&self, Requirement { var, term, .. }: &Requirement) -> bool {
        let has_local = term.vars().iter().any(|&own| self.variables.is_local(own));
        !self.variables.is_local(*var) && !term.is_var() && (term.is_ground() || has_local)
    }
}
