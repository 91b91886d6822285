//! The machine against the stepper, on goals that succeed, branch and compute.

use std::cell::RefCell;
use std::rc::Rc;

use super::engines::{Results, assert_agreement, by_stepper};
use super::typed_programs::Generator;
use crate::load::read_goal;
use crate::program::End;
use crate::strategy::{Narrower, Problem};
use crate::term::{Symbol, Term};
use crate::theorems::random::for_all;
use crate::theorems::{settings, try_load};

const MOST_STEPS: usize = 1500;

/// What a case has turned out to be like.
struct Sample {
    results: Results,
    steps: u64,
}

impl Sample {
    fn shows(&self, is_wanted: impl Fn(Symbol) -> bool) -> bool {
        self.results
            .outputs
            .iter()
            .flat_map(Term::symbols)
            .any(is_wanted)
    }

    fn shows_integer(&self, is_wanted: impl Fn(i64) -> bool) -> bool {
        self.shows(|symbol| symbol.as_integer().is_some_and(&is_wanted))
    }
}

fn assert_distribution(samples: &[Sample]) {
    let expect = |least: usize, what: &str, holds: &dyn Fn(&Sample) -> bool| {
        let percent = 100 * samples.iter().filter(|sample| holds(sample)).count() / samples.len();
        println!("{percent}% of {} cases {what}", samples.len());
        assert!(percent >= least, "only {percent}% of the cases {what}");
    };
    expect(80, "have an answer", &|sample| {
        !sample.results.outputs.is_empty()
    });
    expect(50, "have four answers or more", &|sample| {
        sample.results.outputs.len() >= 4
    });
    expect(50, "take 50 steps or more", &|sample| sample.steps >= 50);
    expect(50, "give a negative integer", &|sample| {
        sample.shows_integer(|value| value < 0)
    });
    expect(20, "give an integer of two cells", &|sample| {
        sample.shows_integer(|value| value.abs() >= 1 << 32)
    });
    expect(2, "give a wide constructor", &|sample| {
        sample.shows(|symbol| symbol.arity() > 4)
    });
    expect(1, "end in an error", &|sample| {
        matches!(sample.results.end, End::Error(_))
    });
}

#[test]
fn typed_goals_have_the_steppers_answers_in_machine_code_and_interpreted() {
    let samples = RefCell::new(Vec::new());
    for_all(200, |dice| {
        let words = format!(
            "numerals integer strategy residuation sharing {} {}",
            dice.pick(&["on", "on", "off"]),
            dice.select()
        );
        let mut generator = Generator::new(dice);
        let program = generator.program();
        let goal = generator.goal();
        let case = format!("{program}{goal}\n{words}");
        let theory = try_load("typed.curry", &program).unwrap_or_else(|_| panic!("{case}"));
        // A goal in Curry brings the rules of its own local functions and instances.
        let goal = read_goal(&theory, &goal).unwrap_or_else(|_| panic!("{case}"));
        let problem = Problem::new(&goal.program, &goal.term);
        let narrower = |words: &str| Narrower::new(&problem, &settings(words)).ok().map(Rc::new);
        let deep = narrower(&format!("{words} search dfs"))?;
        let fair = narrower(&words)?;
        let (results, steps) = by_stepper(&deep, MOST_STEPS)?;
        assert_agreement(&deep, &fair, &results, &case);
        samples.borrow_mut().push(Sample { results, steps });
        Some(())
    });
    assert_distribution(&samples.borrow());
}
