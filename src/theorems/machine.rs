//! The machine against the stepper.

use std::rc::Rc;

use super::narrowing::problem;
use super::random::{Dice, Patterns, Shape, for_all};
use super::{load, scope, sorted, term};
use crate::explore::{Answer, Progress, Search, answer_variables};
use crate::machine::{Machine, NURSERY};
use crate::strategy::Scope;
use crate::term::{Term, canonical};

fn output(scope: &Scope, answer: &Answer) -> Term {
    canonical(&Term::tuple([answer.value.clone(), answer.bindings.apply(&answer_variables(&scope.goal))]))
}

/// The outputs in order and the number of suspensions, if the search ends soon.
fn by_stepper(scope: &Rc<Scope>) -> Option<(Vec<Term>, usize)> {
    let (mut search, mut outputs) = (Search::new(scope.clone()), Vec::new());
    while search.end().is_none() {
        if let Progress::Answer(answer) = search.advance() {
            (answer.value.size() + answer.bindings.bindings().iter().map(|(_, term)| term.size()).sum::<usize>() < 200)
                .then_some(())?;
            outputs.push(output(scope, &answer));
        }
        (search.steps < 200).then_some(())?;
    }
    Some((outputs, search.suspensions.count))
}

fn by_machine(scope: &Scope, nursery: usize, most: usize) -> (Vec<Term>, usize) {
    let mut machine = Machine::new(&scope.program, &scope.goal, &scope.settings, scope.strategy.name, nursery).unwrap();
    let mut outputs = Vec::new();
    while machine.end().is_none() && outputs.len() < most && machine.steps() < 20_000_000 {
        if let Progress::Answer(answer) = machine.advance() {
            outputs.push(output(scope, &answer));
        }
    }
    (outputs, machine.suspended)
}

fn settings(dice: &mut Dice) -> String {
    let (strategy, equality) =
        (dice.pick(&["needed", "residuation"]), dice.pick(&["accelerated", "accelerated", "strict"]));
    format!("strategy {strategy} equality {equality} sharing {} {}", dice.pick(&["on", "off"]), dice.select())
}

#[test]
fn a_finite_tree_has_the_steppers_answers_however_often_the_collector_runs() {
    for_all(1200, |dice| {
        let shape = Shape {
            alternatives: dice.chance(2),
            extra_variables: dice.chance(2),
            equations: !dice.chance(4),
            terminating: true,
            guards: dice.chance(2),
            ..Shape::default()
        };
        let (theory, goal, text) = problem(dice, shape);
        let others = [(); 2].map(|()| dice.goal(&["X", "Y", "Z"], true));
        let goal = match dice.below(4) {
            0 => term(&theory, &format!("c({}, {})", others[0], others[1])),
            1 => term(
                &theory,
                &format!("{} == X & {} == Y & {} == Z", others[0], others[1], dice.goal(&["X", "Y"], true)),
            ),
            _ => goal,
        };
        let words = settings(dice);
        let (deep, fair) = (scope(&theory, &goal, &format!("{words} search dfs"))?, scope(&theory, &goal, &words)?);
        let expected = by_stepper(&deep)?;
        for nursery in [NURSERY / 64, 16] {
            assert_eq!(by_machine(&deep, nursery, usize::MAX), expected, "{text}\n{goal:?}\n{words}");
            let found = by_machine(&fair, nursery, usize::MAX);
            assert_eq!((sorted(found.0), found.1), (sorted(&expected.0), expected.1), "{text}\n{goal:?}\n{words}");
        }
        Some(())
    });
}

#[test]
fn the_fair_search_of_an_endless_tree_finds_what_breadth_first_search_does() {
    for_all(300, |dice| {
        let shape = Shape {
            patterns: Patterns::Sequential,
            alternatives: true,
            equations: dice.chance(2),
            guards: dice.chance(2),
            ..Shape::default()
        };
        let (theory, goal, text) = problem(dice, shape);
        let words = settings(dice);
        let scope = scope(&theory, &goal, &words)?;
        let mut search = Search::new(scope.clone());
        let early = (0..25).filter_map(|_| {
            if let Progress::Answer(answer) = search.advance() { Some(output(&scope, &answer)) } else { None }
        });
        let mut missing: Vec<Term> = early.collect();
        let had_some = !missing.is_empty();
        let mut machine = Machine::new(&scope.program, &scope.goal, &scope.settings, scope.strategy.name, 256).unwrap();
        while !missing.is_empty() {
            assert!(machine.end().is_none() && machine.steps() < 50_000_000, "{text}\n{words}\n{missing:?}");
            if let Progress::Answer(answer) = machine.advance()
                && let Some(at) = missing.iter().position(|own| *own == output(&scope, &answer))
            {
                missing.swap_remove(at);
            }
        }
        had_some.then_some(())
    });
}

#[test]
fn large_searches_agree_under_a_constant_collector() {
    let queens = load(&std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/queens.flp")).unwrap());
    for words in ["sharing on", "sharing on search dfs"] {
        let scope = scope(&queens, &term(&queens, "queens(6)"), words).unwrap();
        assert_eq!(by_machine(&scope, 16, usize::MAX).0.len(), 4);
    }
}
