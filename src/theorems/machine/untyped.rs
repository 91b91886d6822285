//! The machine against the stepper, on programs without types. Many of their branches fail or wait.

use std::time::Duration;

use super::engines::{TUNINGS, assert_agreement, by_machine, by_stepper, machine, output};
use crate::explore::Search;
use crate::limits::{Budget, within};
use crate::machine::Tuning;
use crate::program::Progress;
use crate::theorems::narrowing::problem;
use crate::theorems::random::{Dice, Patterns, Shape, for_all};
use crate::theorems::{load, narrower, term, try_load};

const MOST_STEPS: usize = 200;

fn settings(dice: &mut Dice) -> String {
    let strategy = dice.pick(&["needed", "residuation"]);
    let equality = dice.pick(&["accelerated", "accelerated", "strict"]);
    let sharing = dice.pick(&["on", "off"]);
    format!(
        "strategy {strategy} equality {equality} sharing {sharing} {}",
        dice.select()
    )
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
                &format!(
                    "{} == X & {} == Y & {} == Z",
                    others[0],
                    others[1],
                    dice.goal(&["X", "Y"], true)
                ),
            ),
            _ => goal,
        };
        let words = settings(dice);
        let deep = narrower(&theory, &goal, &format!("{words} search dfs"))?;
        let fair = narrower(&theory, &goal, &words)?;
        // A few steps can copy a term until it fills the memory.
        let budget = Budget::new(Some(Duration::from_secs(1)), usize::MAX);
        let (expected, _) = within(budget, || by_stepper(&deep, MOST_STEPS)).ok()??;
        assert_agreement(
            &deep,
            &fair,
            &expected,
            &format!("{text}\n{goal:?}\n{words}"),
        );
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
        let narrower = narrower(&theory, &goal, &words)?;
        let mut search = Search::new(narrower.clone());
        let mut missing = Vec::new();
        for _ in 0..25 {
            if let Progress::Answer(answer) = search.advance() {
                missing.push(output(&narrower, &answer));
            }
        }
        if missing.is_empty() {
            return None;
        }
        let warm_up = dice.pick(&[0, i64::MAX]);
        let mut machine = machine(
            &narrower,
            Tuning {
                nursery: 256,
                warm_up,
            },
        );
        while !missing.is_empty() {
            assert!(
                machine.end().is_none() && machine.steps() < 50_000_000,
                "{text}\n{words}\n{missing:?}"
            );
            if let Progress::Answer(answer) = machine.advance()
                && let Some(at) = missing
                    .iter()
                    .position(|own| *own == output(&narrower, &answer))
            {
                missing.swap_remove(at);
            }
        }
        Some(())
    });
}

#[test]
fn large_searches_agree_under_a_constant_collector() {
    let queens = load(
        &std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/queens.flp"))
            .unwrap(),
    );
    for words in ["sharing on", "sharing on search dfs"] {
        let narrower = narrower(&queens, &term(&queens, "queens(6)"), words).unwrap();
        for tuning in TUNINGS {
            assert_eq!(by_machine(&narrower, tuning).outputs.len(), 4);
        }
    }
}

fn integer_expression(dice: &mut Dice, depth: usize, atoms: &[&str]) -> String {
    const NUMBERS: [&str; 9] = [
        "0",
        "1",
        "2",
        "7",
        "(-1)",
        "(-7)",
        "4294967296",
        "9223372036854775807",
        "(-9223372036854775807)",
    ];
    if depth == 0 {
        return if dice.chance(2) {
            dice.pick(atoms)
        } else {
            dice.pick(&NUMBERS)
        }
        .to_owned();
    }
    let [left, right] = [(); 2].map(|()| {
        let depth = dice.below(depth);
        integer_expression(dice, depth, atoms)
    });
    match dice.below(5) {
        0 => format!(
            "(if {left} {} {right} then {right} else pick {left})",
            dice.pick(&["<", "<=", ">", ">=", "==", "/="])
        ),
        1 => format!(
            "(if (T {left} 1 2, [{left}]) == (T {right} 1 2, [{right}]) then 1 else fst ({right}, {left}))"
        ),
        _ => format!(
            "({left} {} {right})",
            dice.pick(&["+", "-", "*", "`div`", "`mod`", "`quot`", "`rem`"])
        ),
    }
}

/// Also has what the other random programs lack: many arguments, passed on in any order, and many constructors.
#[test]
fn integers_and_wide_rules_give_the_steppers_value_or_error() {
    for_all(250, |dice| {
        let names: Vec<String> = (0..dice.pick(&[3, 8, 15]))
            .map(|at| format!("x{at}"))
            .collect();
        let atoms: Vec<&str> = names.iter().map(String::as_str).collect();
        let passed: Vec<String> = names
            .iter()
            .map(|_| {
                let depth = dice.below(8) / 7;
                if depth == 0 {
                    dice.pick(&names)
                } else {
                    integer_expression(dice, 1, &atoms)
                }
            })
            .collect();
        let (all, next) = (names.join(" "), passed.join(" "));
        let rules: String = (0..7)
            .map(|at| {
                format!(
                    "f C{at} {all} = f C{} {next}\n",
                    at + 1 + dice.below(7 - at)
                )
            })
            .collect();
        let text = format!(
            "data C = C0 | C1 | C2 | C3 | C4 | C5 | C6 | C7\ndata T = T Int Int Int\n\
             pick n = case n of {{ 0 -> 5; 7 -> 6; 4294967296 -> 7; _ -> 8 }}\n{rules}f C7 {all} = [{}, {}]\n",
            integer_expression(dice, 2, &atoms),
            names.join(", ")
        );
        let theory = try_load("wide.curry", &text)
            .ok()
            .unwrap_or_else(|| panic!("{text}"));
        let goal = format!(
            "f C0 {}",
            (1..=names.len())
                .map(|number| number.to_string())
                .collect::<Vec<_>>()
                .join(" ")
        );
        let narrower = narrower(
            &theory,
            &term(&theory, &goal),
            "strategy residuation sharing on numerals integer search dfs",
        )?;
        let (expected, _) = by_stepper(&narrower, MOST_STEPS)?;
        for tuning in TUNINGS {
            assert_eq!(by_machine(&narrower, tuning), expected, "{text}");
        }
        Some(())
    });
}
