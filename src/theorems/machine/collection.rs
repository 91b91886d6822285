//! What the collector does only for large data: it lays out long runs, and works in slices.

use std::time::Duration;

use super::engines::{TUNINGS, by_machine, curry_narrower, machine};
use crate::limits::{self, Budget, Stop};
use crate::machine::SEGMENT;
use crate::program::{End, Progress};
use crate::strategy::Narrower;
use crate::term::Term;
use crate::theorems::random::for_all;
use crate::theorems::{load, narrower, term, try_load};

const NUMERALS: &str = "\
add(0, N) -> N
add(s(M), N) -> s(add(M, N))
sub(M, 0) -> M
sub(0, s(N)) -> 0
sub(s(M), s(N)) -> sub(M, N)
base(0) -> a
base(s(N)) -> base(N)
after(a, X) -> X
both(M, N) -> after(base(M), after(base(N), (sub(M, N), sub(N, M), sub(M, M))))
below(0) -> 0
below(s(N)) -> below(N)
below(s(N)) -> s(N)
";

fn values(narrower: &Narrower) -> impl Iterator<Item = Vec<Term>> {
    TUNINGS.into_iter().map(|tuning| {
        let outputs = by_machine(narrower, tuning).outputs;
        outputs.iter().map(|own| own.args()[0].clone()).collect()
    })
}

#[test]
fn a_descent_counts_each_node_of_numerals_that_are_part_constant_and_part_computed() {
    let theory = load(NUMERALS);
    for_all(20, |dice| {
        let [a, b, c, d] = [(); 4].map(|()| dice.pick(&[0, 40, 1022]) + dice.below(4));
        let goal = term(
            &theory,
            &format!("both(add(s^{a}(0), s^{b}(0)), add(s^{c}(0), s^{d}(0)))"),
        );
        let [more, less] = [(a + b).saturating_sub(c + d), (c + d).saturating_sub(a + b)];
        let expected = [term(&theory, &format!("(s^{more}(0), s^{less}(0), 0)"))];
        let narrower = narrower(&theory, &goal, "sharing on")?;
        for found in values(&narrower) {
            assert!(found == expected, "{a} + {b} and {c} + {d}");
        }
        Some(())
    });
}

#[test]
fn a_run_that_is_a_cycle_is_copied_once() {
    let program = "data N = Z | S N\nminus (S m) (S n) = minus m n\nminus m Z = m\n\
                   nat :: Int -> N\nnat k = if k == 0 then Z else S (nat (k - 1))\n\
                   isZ Z = False\nisZ (S _) = True\n";
    let theory = try_load("cycle.curry", program).expect("it loads");
    let goal = "let x = S (S (S x)) in isZ (minus x (nat 200))";
    let narrower = curry_narrower(&theory, goal, "dfs").expect("it is a goal");
    for found in values(&narrower) {
        assert_eq!(found, [term(&theory, "True")]);
    }
}

#[test]
fn a_search_goes_on_wherever_a_limit_has_stopped_a_collection() {
    let theory = load(NUMERALS);
    let goal = term(&theory, "base(below(add(s^300(0), 0)))");
    let narrower = narrower(&theory, &goal, "sharing on search dfs").expect("it applies");
    let mut machine = machine(&narrower, TUNINGS[1]);
    let (mut answers, mut stops_without_a_step) = (0, 0);
    loop {
        let steps = machine.steps();
        let spent = Budget::new(Some(Duration::ZERO), usize::MAX);
        match limits::within(spent, || machine.advance()) {
            Err(stop) => {
                assert_eq!((stop, machine.steps()), (Stop::Timeout, steps));
                stops_without_a_step += 1;
            }
            Ok(Progress::Answer(answer)) => {
                assert_eq!(answer.value, term(&theory, "a"));
                answers += 1;
            }
            Ok(Progress::Ended(end)) => break assert_eq!(end, End::Exhausted),
            Ok(_) => {}
        }
    }
    assert_eq!(answers, 301);
    assert!(stops_without_a_step > 1000, "{stops_without_a_step}");
}

#[test]
fn no_choice_point_is_lost_on_a_stack_of_several_segments() {
    let theory = load(
        "pick(s(N)) -> pick(N)\npick(s(N)) -> tag(N)\npick(s(N)) -> none(N)\n\
         none(a) -> a\ntag(0) -> zero\ntag(s(N)) -> more\n",
    );
    const DEPTH: usize = 3 * SEGMENT + 1;
    let goal = term(&theory, &format!("pick(s^{DEPTH}(0))"));
    for search in ["dfs", "fair"] {
        let settings = format!("sharing on search {search}");
        let narrower = narrower(&theory, &goal, &settings).expect("it applies");
        for tuning in TUNINGS {
            let mut machine = machine(&narrower, tuning);
            let mut found = Vec::new();
            while machine.end().is_none() {
                if let Progress::Answer(answer) = machine.advance() {
                    found.push(answer.value);
                }
            }
            let zero = term(&theory, "zero");
            let zeros = found.iter().filter(|&value| *value == zero).count();
            assert_eq!((found.len(), zeros), (DEPTH, 1), "{search}");
        }
    }
}
