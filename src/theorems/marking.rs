//! The quiz's marks, against the strategies' own steps.

use super::narrower;
use super::narrowing::problem;
use super::random::{Patterns, Shape, for_all};
use crate::explore::{Attempt, Grade, mark};
use crate::settings::StrategyName;
use crate::strategy::{Narrower, Step};
use crate::term::{Term, canonical};

fn attempt(step: &Step) -> Attempt {
    let (positions, rules) = step
        .redexes
        .iter()
        .map(|redex| (redex.position.clone(), redex.rule.label.to_string()))
        .unzip();
    Attempt {
        positions,
        rules,
        substitution: Some(step.substitution.clone()),
        result: None,
    }
}

#[test]
fn a_step_of_any_strategy_is_right_just_if_the_chosen_one_has_it() {
    for_all(600, |dice| {
        let patterns = dice.pick(&[Patterns::Sequential, Patterns::Any]);
        let shape = Shape {
            patterns,
            alternatives: dice.chance(2),
            equations: true,
            ..Shape::default()
        };
        let (theory, goal, text) = problem(dice, shape);
        let [chosen, other] = [(); 2].map(|()| {
            narrower(
                &theory,
                &goal,
                &format!("strategy {}", dice.pick(StrategyName::NAMES)),
            )
        });
        let (chosen, other) = (chosen?, other?);
        let (state, variables) = (
            chosen.start(),
            Term::tuple(goal.vars().into_iter().map(Term::var)),
        );
        let key = |step: &Step| {
            let Attempt {
                positions, rules, ..
            } = attempt(step);
            (
                positions,
                rules,
                canonical(&step.substitution.apply(&variables)),
            )
        };
        let steps = |narrower: &Narrower| narrower.outcome(&narrower.start()).steps().to_vec();
        let own = steps(&chosen);
        for step in own.iter().chain(&steps(&other)) {
            let is_right = matches!(mark(&chosen, &state, &attempt(step)), Grade::Right(_));
            assert_eq!(
                is_right,
                own.iter().any(|own| key(own) == key(step)),
                "{text}\n{:?}",
                key(step)
            );
        }
        for (at, step) in own.iter().enumerate() {
            let by_result = Attempt {
                result: Some(chosen.take(&state, step).term),
                ..Attempt::default()
            };
            assert!(
                matches!(mark(&chosen, &state, &by_result), Grade::Right(steps) if steps.contains(&at)),
                "{text}"
            );
        }
        Some(())
    });
}
