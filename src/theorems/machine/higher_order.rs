//! The machine against the stepper, on Curry with functions as values, choices and set functions.

use std::cell::RefCell;

use super::engines::{Results, assert_agreement, by_stepper, curry_narrower};
use super::higher_order_programs::Generator;
use crate::program::End;
use crate::source::Diagnostics;
use crate::term::Term;
use crate::theorems::random::for_all;
use crate::theorems::try_load;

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

fn assert_distribution(samples: &[Results]) {
    let expect = |least: usize, what: &str, holds: &dyn Fn(&Results) -> bool| {
        let percent = 100 * samples.iter().filter(|sample| holds(sample)).count() / samples.len();
        println!("{percent}% of {} cases {what}", samples.len());
        assert!(percent >= least, "only {percent}% of the cases {what}");
    };
    expect(60, "have an answer", &|sample| !sample.outputs.is_empty());
    expect(50, "have a choice inside the set", &|sample| {
        sets(sample).any(|set| length(set) >= 2)
    });
    expect(15, "have a choice outside the set", &|sample| {
        sets(sample).any(|set| sets(sample).next() != Some(set))
    });
    expect(5, "bind the goal's variable", &|sample| {
        sample.outputs.iter().any(Term::is_ground)
    });
    expect(1, "suspend", &|sample| sample.suspended > 0);
    expect(1, "end in an error", &|sample| {
        matches!(sample.end, End::Error(_))
    });
}

fn loaded<T>(result: Result<T, Diagnostics>, case: &str) -> T {
    result.unwrap_or_else(|errors| panic!("{case}\n{:?}", errors.shown().0[0].message))
}

#[test]
fn higher_order_goals_with_set_functions_have_the_steppers_answers() {
    let samples = RefCell::new(Vec::new());
    for_all(50, |dice| {
        let mut generator = Generator::new(dice);
        let program = generator.program();
        let theory = loaded(try_load("random.curry", &program), &program);
        let before = samples.borrow().len();
        for _ in 0..GOALS_PER_PROGRAM {
            let text = generator.goal();
            let case = format!("{program}{text}");
            let [deep, fair] =
                ["dfs", "fair"].map(|order| loaded(curry_narrower(&theory, &text, order), &case));
            if let Some((results, _)) = by_stepper(&deep, MOST_STEPS) {
                assert_agreement(&deep, &fair, &results, &case);
                samples.borrow_mut().push(results);
            }
        }
        (samples.borrow().len() > before).then_some(())
    });
    assert_distribution(&samples.borrow());
}
