//! The machine against the stepper, on Curry with functions as values, choices and set functions.

use std::cell::RefCell;

use super::engines::{Results, TUNINGS, by_machine, by_stepper, curry_narrower};
use super::higher_order_programs::{Generator, Logic};
use crate::program::End;
use crate::source::Diagnostics;
use crate::strategy::Narrower;
use crate::term::Term;
use crate::theorems::random::for_all;
use crate::theorems::{sorted, try_load};

const MOST_STEPS: usize = 1500;
const GOALS_PER_PROGRAM: usize = 3;

/// The set of each answer.
fn sets(results: &Results) -> impl Iterator<Item = &Term> {
    results
        .outputs
        .iter()
        .map(|output| &output.args()[0].args()[0])
}

fn length(list: &Term) -> usize {
    std::iter::successors(Some(list), |rest| rest.args().get(1)).count() - 1
}

/// What a case has turned out to be like.
struct Sample {
    results: Results,
    has_same_order: bool,
}

/// A set's search may need both a variable and an argument from outside. The machine narrows the variable at once, and
/// the stepper only with a step. So the answers can come in another order, and one suspension can be several.
fn assert_same_answers(narrower: &Narrower, expected: &Results, case: &str) {
    for tuning in TUNINGS {
        let found = by_machine(narrower, tuning);
        assert_eq!(found.end, expected.end, "{case}\n{tuning:?}");
        if expected.end == End::Exhausted {
            let [found, expected] =
                [&found, expected].map(|own| (sorted(&own.outputs), own.suspended > 0));
            assert_eq!(found, expected, "{case}\n{tuning:?}");
        }
    }
}

fn assert_distribution(samples: &[Sample]) {
    type Property = fn(&Sample) -> bool;
    let expected: [(usize, &str, Property); 7] = [
        (60, "have an answer", |own| !own.results.outputs.is_empty()),
        (50, "have a choice inside the set", |own| {
            sets(&own.results).any(|set| length(set) >= 2)
        }),
        (15, "have a choice outside the set", |own| {
            sets(&own.results).any(|set| sets(&own.results).next() != Some(set))
        }),
        (3, "bind the goal's variable", |own| {
            own.results.outputs.iter().any(Term::is_ground)
        }),
        (1, "suspend", |own| own.results.suspended > 0),
        (1, "end in an error", |own| {
            matches!(own.results.end, End::Error(_))
        }),
        (95, "have the stepper's order too", |own| own.has_same_order),
    ];
    let mut rare = Vec::new();
    for (least, what, holds) in expected {
        let percent = 100 * samples.iter().filter(|sample| holds(sample)).count() / samples.len();
        println!("{percent}% of {} cases {what}", samples.len());
        rare.extend((percent < least).then_some(what));
    }
    assert!(rare.is_empty(), "too few cases {rare:?}");
}

fn loaded<T>(result: Result<T, Diagnostics>, case: &str) -> T {
    result.unwrap_or_else(|errors| panic!("{case}\n{:?}", errors.shown().0[0].message))
}

#[test]
fn higher_order_goals_with_set_functions_have_the_steppers_answers() {
    let samples = RefCell::new(Vec::new());
    for_all(25, |dice| {
        let mut generator = Generator::new(dice, Logic::WithUnknowns);
        let program = generator.program();
        let theory = loaded(try_load("random.curry", &program), &program);
        let before = samples.borrow().len();
        for _ in 0..GOALS_PER_PROGRAM {
            let text = generator.goal();
            let case = format!("{program}{text}");
            let [deep, fair] =
                ["dfs", "fair"].map(|order| loaded(curry_narrower(&theory, &text, order), &case));
            if let Some((results, _)) = by_stepper(&deep, MOST_STEPS) {
                assert_same_answers(&deep, &results, &case);
                assert_same_answers(&fair, &results, &case);
                let has_same_order = by_machine(&deep, TUNINGS[0]) == results;
                samples.borrow_mut().push(Sample {
                    results,
                    has_same_order,
                });
            }
        }
        (samples.borrow().len() > before).then_some(())
    });
    assert_distribution(&samples.borrow());
}

/// These goals go through the middle form, which must leave each choice, failure and error in its place.
#[test]
fn ground_goals_have_the_steppers_answers_in_their_order() {
    let ends = RefCell::new(Vec::new());
    for_all(30, |dice| {
        let mut generator = Generator::new(dice, Logic::Ground);
        let program = generator.program();
        let theory = loaded(try_load("random.curry", &program), &program);
        for _ in 0..GOALS_PER_PROGRAM {
            let text = generator.ground_goal();
            let case = format!("{program}{text}");
            let deep = loaded(curry_narrower(&theory, &text, "dfs"), &case);
            if let Some((results, _)) = by_stepper(&deep, MOST_STEPS) {
                for tuning in TUNINGS {
                    assert_eq!(by_machine(&deep, tuning), results, "{case}\n{tuning:?}");
                }
                ends.borrow_mut().push((results.outputs.len(), results.end));
            }
        }
        Some(())
    });
    let ends = ends.borrow();
    assert!(ends.iter().filter(|(answers, _)| *answers > 1).count() > ends.len() / 10);
    assert!(ends.iter().any(|(_, end)| matches!(end, End::Error(_))));
}
