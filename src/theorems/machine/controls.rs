//! Curry's controls on the machine, in the cases that random programs do not reach.

use super::engines::{TUNINGS, by_machine, curry_narrower, machine};
use crate::machine::{Machine, Tuning};
use crate::program::{End, Progress};
use crate::term::Term;
use crate::theorems::{term, try_load};

const PROGRAM: &str = "\
import Control.Search.SetFunctions
import Control.Search.Unsafe
from :: Int -> Int
from n = n ? from (n + 1)
loop :: Int
loop = loop
lastOf :: [Int] -> Int
lastOf (_ ++ [x]) = x
nested :: Int -> Int
nested n = if n == 0 then 0 else 1 + selectValue (set1 nested (n - 1))
";

/// Each goal has these values in this order, and its search ends.
#[track_caller]
fn assert_values(cases: &[(&str, &[&str])]) {
    let theory = try_load("controls.curry", PROGRAM).expect("it loads");
    for &(goal, values) in cases {
        let expected: Vec<Term> = values.iter().map(|value| term(&theory, value)).collect();
        let narrower = curry_narrower(&theory, goal, "dfs").expect("it is a goal");
        for tuning in TUNINGS {
            let results = by_machine(&narrower, tuning);
            let found: Vec<Term> = results
                .outputs
                .iter()
                .map(|output| output.args()[0].clone())
                .collect();
            assert_eq!(
                (&found, results.end),
                (&expected, End::Exhausted),
                "{goal}\n{tuning:?}"
            );
        }
    }
}

fn started(goal: &str, order: &str) -> Machine {
    let theory = try_load("controls.curry", PROGRAM).expect("it loads");
    machine(
        &curry_narrower(&theory, goal, order).expect("it is a goal"),
        Tuning::USUAL,
    )
}

fn next_event(machine: &mut Machine) -> Progress {
    loop {
        match machine.advance() {
            Progress::Working => assert!(machine.steps() < 100_000_000, "nothing comes"),
            event => return event,
        }
    }
}

fn next_text(machine: &mut Machine) -> Option<String> {
    match next_event(machine) {
        Progress::Answer(answer) => answer.value.as_text(),
        _ => None,
    }
}

#[test]
fn a_choice_that_inspects_its_own_value_is_consistent() {
    assert_values(&[
        ("let x = True ? not x in x", &["True"]),
        ("let x = not x ? False in (x, x)", &["(False, False)"]),
        ("let xs = (0 ? 1) : xs in take 2 xs", &["[0, 0]", "[1, 1]"]),
    ]);
}

#[test]
fn arguments_and_sets_are_lazy() {
    assert_values(&[
        ("lastOf [failed, loop, 3]", &["3"]),
        ("isEmpty (set1 (const 1) loop)", &["False"]),
        ("selectValue (set0 (1 ? loop))", &["1"]),
        ("selectValue (set0 (1 ? error \"later\"))", &["1"]),
        ("selectValue (set1 (1 ?) loop)", &["1"]),
        ("selectValue (set1 (1 ?) failed)", &["1"]),
        ("selectValue (set1 (1 ?) (2 ? 3))", &["1"]),
        ("take 3 (allValues (from 0))", &["[0, 1, 2]"]),
    ]);
}

#[test]
fn a_pattern_is_never_bound_to_a_term_that_holds_it() {
    assert_values(&[
        ("xs =:<= (1 : xs) &> 1 where xs free", &[]),
        ("xs =:<= id (1 : xs) &> 1 where xs free", &[]),
        ("xs =:<= const [1] xs &> xs where xs free", &["[1]"]),
    ]);
}

#[test]
fn what_an_argument_does_is_outside_the_set() {
    assert_values(&[
        ("isEmpty (set1 negate failed)", &[]),
        (
            "sortValues (set1 (\\x -> x ? x + 1) (1 ? 5))",
            &["[1, 2]", "[5, 6]"],
        ),
        ("sortValues (set1 solve b) where b free", &["[]", "[True]"]),
        ("sortValues (set1 allValues (0 ? 1))", &["[[0]]", "[[1]]"]),
        (
            "let y = 0 ? 1 in sortValues (set1 (y +) (10 * y))",
            &["[0]", "[11]"],
        ),
        (
            "let y = 0 ? 1 in sortValues (set1 (y +) y)",
            &["[0]", "[2]"],
        ),
        ("nested 50", &["50"]),
    ]);
}

#[test]
fn a_set_of_a_lazy_list_takes_linear_time() {
    let mut machine = started("show (foldValues (+) 0 (set1 anyOf [1 .. 2000]))", "dfs");
    assert_eq!(next_text(&mut machine).as_deref(), Some("2001000"));
    assert!(machine.steps() < 200 * 2000, "{}", machine.steps());
}

#[test]
fn an_endless_set_function_leaves_other_branches_their_turn() {
    let mut machine = started(
        "show (isEmpty (set0 loop)) ? show (length [1 .. 9999])",
        "fair",
    );
    assert_eq!(next_text(&mut machine).as_deref(), Some("9999"));
}

#[test]
fn the_other_branches_go_on_after_an_error_in_a_set() {
    let mut machine = started("selectValue (set0 (error \"first\")) ? \"second\"", "dfs");
    let Progress::Ended(End::Error(error)) = next_event(&mut machine) else {
        panic!("the error comes first")
    };
    assert_eq!(error.to_string(), "first (`error` called at goal:1:20)");
    machine.recover();
    assert_eq!(next_text(&mut machine).as_deref(), Some("second"));
}
