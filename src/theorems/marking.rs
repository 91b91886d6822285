//! The quiz's marks, against the strategies' own steps.

use std::cell::Cell;
use std::rc::Rc;

use super::narrower;
use super::narrowing::problem;
use super::random::{Dice, Patterns, Shape, for_all};
use crate::explore::{Attempt, Grade, given_names, mark};
use crate::settings::StrategyName;
use crate::strategy::{Narrower, Step};
use crate::term::{Position, Substitution, Term, Var, canonical};

fn attempt(step: &Step) -> Attempt {
    let redexes = step.redexes.iter();
    Attempt {
        positions: redexes
            .clone()
            .map(|redex| redex.position.clone())
            .collect(),
        rules: redexes.map(|redex| redex.rule.label.to_string()).collect(),
        substitution: Some(step.substitution.clone()),
        result: None,
    }
}

/// What tells a step of `goal` from the others.
fn identity(goal: &Term, step: &Step) -> (Vec<Position>, Vec<String>, Term) {
    let attempt = attempt(step);
    let image = step.substitution.apply(&goal.vars_as_tuple());
    (attempt.positions, attempt.rules, canonical(&image))
}

fn first_steps(narrower: &Narrower) -> Vec<Step> {
    narrower.outcome(&narrower.start()).steps().to_vec()
}

/// One random goal under two random strategies, and its text.
fn two_narrowers(dice: &mut Dice) -> Option<([Rc<Narrower>; 2], String)> {
    let shape = Shape {
        patterns: dice.pick(&[Patterns::Sequential, Patterns::Any]),
        alternatives: dice.chance(2),
        equations: true,
        ..Shape::default()
    };
    let (theory, goal, text) = problem(dice, shape);
    let mut any = || {
        let setting = format!("strategy {}", dice.pick(StrategyName::NAMES));
        narrower(&theory, &goal, &setting)
    };
    Some(([any()?, any()?], text))
}

#[test]
fn a_step_of_any_strategy_is_right_just_if_the_chosen_one_has_it() {
    let right = Cell::new(0);
    let wrong = Cell::new(0);
    for_all(600, |dice| {
        let ([chosen, other], text) = two_narrowers(dice)?;
        let goal = &chosen.goal;
        let own = first_steps(&chosen);
        for step in own.iter().chain(&first_steps(&other)) {
            let key = identity(goal, step);
            let is_own = own.iter().any(|own| identity(goal, own) == key);
            let grade = mark(&chosen, &chosen.start(), &attempt(step));
            assert_eq!(matches!(grade, Grade::Right(_)), is_own, "{text}\n{key:?}");
            let tally = if is_own { &right } else { &wrong };
            tally.update(|count| count + 1);
        }
        Some(())
    });
    assert!(right.get() > 500 && wrong.get() > 50, "{right:?} {wrong:?}");
}

#[test]
fn a_result_is_right_with_any_new_names_and_those_are_found() {
    let renamed = Cell::new(0);
    for_all(600, |dice| {
        let ([chosen, _], text) = two_narrowers(dice)?;
        let state = chosen.start();
        for (index, step) in first_steps(&chosen).iter().enumerate() {
            let result = chosen.take(&state, step).term;
            let mut new = result.vars();
            new.retain(|var| !state.term.vars().contains(var));
            let own_name = |var: Var| (var, Term::var(Var::named(&*format!("Own{var}"))));
            let names: Substitution = new.into_iter().map(own_name).collect();
            let by_result = Attempt {
                result: Some(names.apply(&result)),
                ..Attempt::default()
            };
            let grade = mark(&chosen, &state, &by_result);
            let is_right = matches!(&grade, Grade::Right(steps) if steps.contains(&index));
            if result.calls().next().is_some() {
                assert!(is_right, "{text}");
            } else if !step.substitution.is_identity() {
                // Another step may reach that value and bind nothing.
                assert!(
                    !is_right && matches!(grade, Grade::OnlyAValue | Grade::Right(_)),
                    "{text}"
                );
            }
            let found = given_names(&state.term, step, &result, &by_result);
            assert_eq!(found.apply(&result), names.apply(&result), "{text}");
            if !names.is_identity() {
                renamed.update(|count| count + 1);
            }
        }
        Some(())
    });
    assert!(renamed.get() > 50, "{renamed:?}");
}
