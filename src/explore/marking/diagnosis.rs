//! Why an attempt is none of the strategy's steps. It is held against unrestricted narrowing.

use super::grade::Grade;
use super::marker::{Marker, are_variants};
use crate::settings::{Settings, Sharing, StrategyName};
use crate::strategy::{Narrower, Problem, Step, Strategy};
use crate::term::{Term, Var, matching};

/// `steps` are the strategy's.
pub fn diagnose(marker: &Marker, steps: &[Step]) -> Grade {
    for position in &marker.attempt.positions {
        match marker.subterm(position) {
            None => return Grade::NoSuchPosition(position.clone()),
            Some(term) if !term.is_call() => return Grade::NotACall(position.clone()),
            Some(_) => {}
        }
    }
    match plain_step_meant(marker) {
        Some(plain) => compare(marker, steps, &plain),
        None => why_no_step(marker),
    }
}

/// The narrowing step, with a most general unifier, that the attempt is or names the redex of.
fn plain_step_meant(marker: &Marker) -> Option<Step> {
    let narrower = marker.narrower;
    let settings = Settings {
        sharing: Sharing::Off,
        ..narrower.settings.clone()
    };
    let problem = Problem::new(&narrower.program, &narrower.goal);
    let strategy = Strategy::named(StrategyName::Unrestricted);
    let unrestricted = Narrower::unchecked(&problem, &settings, strategy);
    let outcome = unrestricted.outcome(marker.state);
    let mut steps = outcome.steps().iter();
    if let Some(step) = steps.clone().find(|step| marker.fits(&unrestricted, step)) {
        return Some(step.clone());
    }
    if marker.attempt.whole_redexes() == 0 {
        return None;
    }
    steps.find(|step| marker.has_redexes_of(step)).cloned()
}

fn why_no_step(marker: &Marker) -> Grade {
    let ([position], [label]) = (&marker.attempt.positions[..], &marker.attempt.rules[..]) else {
        return Grade::NoSuchStep;
    };
    let mut rules = marker.narrower.program.rules().iter();
    let Some(rule) = rules.find(|rule| marker.is_named(rule, label)) else {
        return Grade::NotInForce(position.clone(), label.clone());
    };
    if marker.state.term.at(position).symbol() == Some(rule.operation()) {
        Grade::NoUnifier(position.clone(), label.clone())
    } else {
        Grade::OtherOperation(position.clone(), rule.clone())
    }
}

/// How the attempt differs from the strategy's steps at the redex of `plain`.
fn compare(marker: &Marker, steps: &[Step], plain: &Step) -> Grade {
    let redex = &plain.redexes[0];
    let general = marker.image_under(plain);
    let given = marker.image.as_ref().unwrap_or(&general);
    if !is_instance(given, &general) || !marker.has_rule_bindings_of(plain) {
        return Grade::NotAUnifier;
    }
    let has_redex = |step: &&Step| {
        let mut own = step.redexes.iter();
        own.any(|own| marker.is_at(own, &redex.position) && own.rule.label == redex.rule.label)
    };
    let there: Vec<&Step> = steps.iter().filter(has_redex).collect();
    let images: Vec<Term> = there.iter().map(|step| marker.image_under(step)).collect();

    if images.iter().any(|image| are_variants(image, given)) {
        let all_are_parallel = there.iter().all(|step| step.redexes.len() > 1);
        return if all_are_parallel {
            Grade::NotAllRedexes
        } else {
            Grade::OtherResult
        };
    }
    for (step, image) in there.iter().zip(&images) {
        if anticipates(step) && is_instance(image, given) {
            return Grade::AnticipationLeftOut(left_out(marker, step, image, given));
        }
    }
    if images.iter().any(|image| is_instance(given, image)) {
        return Grade::BindsTooMuch;
    }
    let is_right_redex = !there.is_empty() && !there.iter().any(|step| anticipates(step));
    if is_right_redex && marker.image.is_some() {
        return Grade::OtherSubstitution;
    }
    Grade::NotOfStrategy(redex.position.clone())
}

fn is_instance(term: &Term, general: &Term) -> bool {
    matching(general, term).is_some()
}

fn anticipates(step: &Step) -> bool {
    !step.anticipated.is_identity()
}

/// The anticipated variables that `given` binds less than the step's `image` does.
fn left_out(marker: &Marker, step: &Step, image: &Term, given: &Term) -> Vec<Var> {
    let mut left_out = Vec::new();
    for (index, variable) in marker.variables.args().iter().enumerate() {
        if let Some(var) = variable.as_var()
            && step.anticipated.get(var).is_some()
            && !is_instance(&given.args()[index], &image.args()[index])
        {
            left_out.push(var);
        }
    }
    left_out
}
