//! A step as a student gives it.

use crate::strategy::Step;
use crate::term::{Position, Substitution, Term, matching};

/// As much of a step as was given.
#[derive(Clone, Debug, Default)]
pub struct Attempt {
    pub positions: Vec<Position>,
    pub rules: Vec<String>,
    /// It may bind the rule's variables too, and its new variables may have any names.
    pub substitution: Option<Substitution>,
    pub result: Option<Term>,
}

impl Attempt {
    /// How many redexes have both their position and their rule.
    pub(super) fn whole_redexes(&self) -> usize {
        self.positions.len().min(self.rules.len())
    }
}

/// Applies a substitution such as `{X/s(M), M/0}`: the bindings of the other variables are applied
/// to those of the `variables` of the step's term.
pub(super) fn resolved(variables: &Term, substitution: &Substitution, term: &Term) -> Term {
    let own = variables.vars();
    let others: Substitution = substitution
        .bindings()
        .iter()
        .filter(|(var, value)| !own.contains(var) && !value.vars().contains(var))
        .cloned()
        .collect();
    // No chain of bindings is longer than their number.
    let mut image = substitution.apply(term);
    for _ in others.bindings() {
        image = others.apply(&image);
    }
    image
}

/// What a right attempt calls the variables of `result`, which `step` makes of `term`.
pub fn given_names(term: &Term, step: &Step, result: &Term, attempt: &Attempt) -> Substitution {
    let mut own = Vec::new();
    let mut given = Vec::new();
    if let Some(substitution) = &attempt.substitution {
        let variables = term.vars_as_tuple();
        own.push(step.substitution.apply(&variables));
        given.push(resolved(&variables, substitution, &variables));
    }
    if let Some(given_result) = &attempt.result {
        own.push(result.clone());
        given.push(given_result.clone());
    }
    matching(&Term::tuple(own), &Term::tuple(given)).unwrap_or_default()
}
