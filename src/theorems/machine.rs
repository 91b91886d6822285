//! The machine against the stepper.

use std::rc::Rc;
use std::time::Duration;

use super::narrowing::problem;
use super::random::{Dice, Patterns, Shape, for_all};
use super::{load, narrower, sorted, term};
use crate::explore::Search;
use crate::limits::{Budget, within};
use crate::machine::{Machine, Tuning};
use crate::program::{Answer, Progress, answer_variables};
use crate::strategy::Narrower;
use crate::term::{Term, canonical};

/// The interpreter and the machine code, each with a collector that rarely runs and with one that always does.
const TUNINGS: [Tuning; 4] = [
    Tuning {
        nursery: 1 << 15,
        warm_up: i64::MAX,
    },
    Tuning {
        nursery: 16,
        warm_up: i64::MAX,
    },
    Tuning {
        nursery: 1 << 15,
        warm_up: 0,
    },
    Tuning {
        nursery: 16,
        warm_up: 0,
    },
];

fn output(narrower: &Narrower, answer: &Answer) -> Term {
    canonical(&Term::tuple([
        answer.value.clone(),
        answer.bindings.apply(&answer_variables(&narrower.goal)),
    ]))
}

/// The outputs in order and the number of suspensions, if the search ends soon.
fn by_stepper(narrower: &Rc<Narrower>) -> Option<(Vec<Term>, usize)> {
    let (mut search, mut outputs) = (Search::new(narrower.clone()), Vec::new());
    while search.end().is_none() {
        if let Progress::Answer(answer) = search.advance() {
            (answer.value.size()
                + answer
                    .bindings
                    .bindings()
                    .iter()
                    .map(|(_, term)| term.size())
                    .sum::<usize>()
                < 200)
                .then_some(())?;
            outputs.push(output(narrower, &answer));
        }
        (search.steps < 200).then_some(())?;
    }
    Some((outputs, search.suspensions.count))
}

fn by_machine(narrower: &Narrower, tuning: Tuning, most: usize) -> (Vec<Term>, usize) {
    let mut machine = Machine::new(
        &narrower.program,
        &narrower.goal,
        &narrower.settings,
        narrower.strategy.name,
        tuning,
    )
    .unwrap();
    let mut outputs = Vec::new();
    while machine.end().is_none() && outputs.len() < most && machine.steps() < 20_000_000 {
        if let Progress::Answer(answer) = machine.advance() {
            outputs.push(output(narrower, &answer));
        }
    }
    (outputs, machine.suspended)
}

fn settings(dice: &mut Dice) -> String {
    let (strategy, equality) = (
        dice.pick(&["needed", "residuation"]),
        dice.pick(&["accelerated", "accelerated", "strict"]),
    );
    format!(
        "strategy {strategy} equality {equality} sharing {} {}",
        dice.pick(&["on", "off"]),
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
        let (deep, fair) = (
            narrower(&theory, &goal, &format!("{words} search dfs"))?,
            narrower(&theory, &goal, &words)?,
        );
        // A few steps can copy a term until it fills the memory.
        let expected = within(
            Budget::new(Some(Duration::from_secs(1)), usize::MAX),
            || by_stepper(&deep),
        )
        .ok()??;
        for tuning in TUNINGS {
            assert_eq!(
                by_machine(&deep, tuning, usize::MAX),
                expected,
                "{text}\n{goal:?}\n{words}"
            );
            let found = by_machine(&fair, tuning, usize::MAX);
            assert_eq!(
                (sorted(found.0), found.1),
                (sorted(&expected.0), expected.1),
                "{text}\n{goal:?}\n{words}"
            );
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
        let narrower = narrower(&theory, &goal, &words)?;
        let mut search = Search::new(narrower.clone());
        let early = (0..25).filter_map(|_| {
            if let Progress::Answer(answer) = search.advance() {
                Some(output(&narrower, &answer))
            } else {
                None
            }
        });
        let mut missing: Vec<Term> = early.collect();
        let had_some = !missing.is_empty();
        let mut machine = Machine::new(
            &narrower.program,
            &narrower.goal,
            &narrower.settings,
            narrower.strategy.name,
            Tuning {
                nursery: 256,
                warm_up: dice.pick(&[0, i64::MAX]),
            },
        )
        .unwrap();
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
        had_some.then_some(())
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
        TUNINGS
            .into_iter()
            .for_each(|tuning| assert_eq!(by_machine(&narrower, tuning, usize::MAX).0.len(), 4));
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
        let theory = super::try_load("wide.curry", &text)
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
        let expected =
            within(Budget::new(None, usize::MAX), || by_stepper(&narrower)).transpose()?;
        for tuning in TUNINGS {
            assert_eq!(
                within(Budget::new(None, usize::MAX), || by_machine(
                    &narrower,
                    tuning,
                    usize::MAX
                )),
                expected,
                "{text}"
            );
        }
        Some(())
    });
}
