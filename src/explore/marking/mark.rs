//! Which of the strategy's steps an attempt is.

use super::attempt::Attempt;
use super::diagnosis::diagnose;
use super::grade::Grade;
use super::marker::Marker;
use crate::strategy::{Narrower, State, Step};
use crate::term::{Term, Var, names};

pub fn mark(narrower: &Narrower, state: &State, attempt: &Attempt) -> Grade {
    let marker = Marker::new(narrower, state, attempt);
    let outcome = narrower.outcome(state);
    let steps = outcome.steps();
    if let Some(var) = unknown_variable(&marker, steps) {
        return Grade::NoSuchVariable(var);
    }
    let mut fitting: Vec<usize> = (0..steps.len())
        .filter(|&index| marker.fits(narrower, &steps[index]))
        .collect();
    let Some(&first) = fitting.first() else {
        return diagnose(&marker, steps);
    };
    fitting.retain(|&index| says_enough(attempt, &steps[index]));
    if !fitting.is_empty() {
        Grade::Right(fitting)
    } else if attempt.whole_redexes() == 0 && attempt.result.is_some() {
        Grade::OnlyAValue
    } else if attempt.whole_redexes() == 0 {
        Grade::NeedsRedex
    } else if attempt.whole_redexes() < steps[first].redexes.len() {
        Grade::NotAllRedexes
    } else {
        Grade::NeedsSubstitution
    }
}

/// A step is given by its result, or by all its redexes and what it binds.
fn says_enough(attempt: &Attempt, step: &Step) -> bool {
    let has_redexes = attempt.whole_redexes() == step.redexes.len();
    let has_bindings = attempt.substitution.is_some() || step.substitution.is_identity();
    let is_told = |result| attempt.substitution.is_some() || tells_of(result, step);
    attempt.result.as_ref().is_some_and(is_told) || (has_redexes && has_bindings)
}

/// A truth value can be guessed, and no value shows what was bound on the way to it.
fn tells_of(result: &Term, step: &Step) -> bool {
    let is_truth_value = result.symbol().is_some_and(|symbol| {
        let name = symbol.name();
        [names::truth(), names::falsity()]
            .iter()
            .any(|own| own.as_str().eq_ignore_ascii_case(name.as_str()))
    });
    let is_value = result.calls().next().is_none();
    !is_value || (step.substitution.is_identity() && !is_truth_value)
}

/// A variable that the attempt binds, and that neither the term nor a rule that it may mean has.
fn unknown_variable(marker: &Marker, steps: &[Step]) -> Option<Var> {
    let bindings = marker.rule_bindings();
    if bindings.is_empty() {
        return None;
    }
    let meant = steps.iter().filter(|step| marker.has_redexes_of(step));
    let redexes: Vec<_> = meant.flat_map(|step| &step.redexes).collect();
    if redexes.is_empty() {
        return None;
    }
    let of_rules = redexes.iter().flat_map(|redex| redex.rule.sides().vars());
    let stems: Vec<_> = of_rules.map(Var::stem).collect();
    let mut bound = bindings.into_iter().map(|(var, _)| *var);
    bound.find(|var| !stems.contains(&var.stem()))
}
