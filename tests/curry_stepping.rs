//! Curry on the stepper: its trees, the searches of set functions, and diagnoses.

mod common;

use common::{Desk, Run, project};
use serde_json::Value;

const FILE: &str = "controls.curry";

fn desk() -> Desk {
    let text = std::fs::read_to_string(project("tests/fixtures/controls.curry")).unwrap();
    Desk::with(&[(FILE, &text)])
}

fn typed(lines: &str) -> Run {
    desk().pipe(&[FILE], lines)
}

/// The values that the stepper's search finds, in order. The goal's tree must have as many.
#[track_caller]
fn gives(goal: &str, values: &[&str]) {
    let flags = ["--engine", "stepper", "--search", "dfs", "--timeout", "60"];
    let run = desk().json(&[&["solve", FILE, goal], &flags[..]].concat());
    let lines = run.lines();
    let found: Vec<&str> = lines
        .iter()
        .filter_map(|line| line["shown"]["value"].as_str())
        .collect();
    assert_eq!(found, values, "{goal}\n{}", run.err);
    assert_eq!(run.end(), "exhausted", "{goal}");
    let tree = typed(&format!(":goal {goal}\n:tree 150\n"));
    assert_eq!(tree.out.matches('✓').count(), values.len(), "{}", tree.out);
}

#[test]
fn strictness_has_degrees() {
    gives("const 1 $! [failed]", &["1"]);
    gives("const 1 $!! [failed]", &[]);
    gives("const 1 $!! [x] where x free", &["1"]);
    typed(":goal const 1 $## [x] where x free\n:run 9").says(0, &["waits for x"]);
}

#[test]
fn a_functional_pattern_leaves_its_variables_unevaluated_and_shared() {
    gives(
        "let c = 1 ? 2 in (lastOf [failed, c], c)",
        &["(1,1)", "(2,2)"],
    );
}

#[test]
fn a_rules_variable_is_new_even_if_it_keeps_its_name() {
    let program = "data N = A | B\nhas :: N -> [N] -> Bool\nhas x (_ ++ [x] ++ _) = True";
    let arguments = ["solve", "p.curry", "has A [A, B, A]", "--engine", "stepper"];
    let run = Desk::with(&[("p.curry", program)]).json(&arguments);
    assert_eq!(run.values(), ["true", "true"], "{}", run.err);
}

#[test]
fn a_recursive_value_is_consistent_with_its_choice() {
    gives("let x = True ? not x in x", &["True"]);
    gives("let xs = [1] ? (2 : take 1 xs) in xs", &["[1]", "[2,2]"]);
    gives("let p = (0 ? 1, fst p + 1) in p", &["(0,1)", "(1,2)"]);
}

#[test]
fn the_arguments_of_a_set_function_stay_outside() {
    gives("sortValues (set1 nudge (1 ? 5))", &["[1,2]", "[5,6]"]);
    gives("sortValues (set1 (nudge ? negate) 1)", &["[1,2]", "[-1]"]);
    gives("sortValues (set1 nudge failed)", &[]);
    gives("sortValues (set1 (const 1) failed)", &["[1]"]);
    gives("allValues (nudge (1 ? 5))", &["[1,5,2,6]"]);
    gives("isZero x where x free", &["True", "False"]);
    for equation in ["x =:= y", "y =:= x"] {
        let goal = format!("isEmpty (set1 (\\x -> let y free in {equation}) z) where z free");
        gives(&goal, &["False"]);
    }
}

#[test]
fn a_primitive_is_one_step_and_a_silent_rule_none() {
    typed(":goal map ord \"a\"\n:run 9\n:path").says(0, &["primitive at 1", "Success: 3 steps"]);
    typed(":goal positive 1\n:run 9\n:path").says(0, &["Success: 4 steps"]);
    typed(":goal 1 + error \"no\"").says(0, &["error: no (`error` called at goal:1:5)"]);
}

#[test]
fn stepping_performs_no_action() {
    let desk = desk();
    let lines = ":goal writeFile \"made\" \"a\"\n:run 99\n:tree 99\n:why\n:diagnose";
    desk.pipe(&[FILE], lines)
        .says(0, &["only solving performs"]);
    assert!(!desk.path("made").exists());
}

#[test]
fn a_search_is_entered_saved_and_left() {
    let desk = desk();
    let lines = ":goal isEmpty (set1 nudge (1 ? 5))\n:run 3\n:enter\n:step\n:step 2\n:save s";
    let entered = "In the search of the set function at #3.";
    desk.pipe(&[FILE], lines)
        .says(0, &[":enter shows", entered, "#0  nudge 1"]);
    desk.pipe(&[], ":restore s\n:path\n:leave\n:step").says(
        0,
        &[
            entered,
            "#3  1 + 1",
            "So far: 2 steps",
            "Back in the goal's tree.",
            "set-next",
        ],
    );
}

#[test]
fn only_a_search_can_be_entered_or_left() {
    typed(":enter").says(2, &["there is no goal yet"]);
    typed(":goal nudge 1\n:enter").says(2, &["#0 asks no set function"]);
    typed(":goal allValues (nudge 1)\n:step\n:enter\n:goal nudge 2\n:leave")
        .says(2, &["In the search", "there is no search to leave"]);
}

#[test]
fn a_search_that_never_ends_can_be_entered() {
    typed(":goal isEmpty (set0 nested)\n:run 2\n:enter\n:run 3\n:enter")
        .says(0, &["too long for one step", "at #2, then at #3."]);
}

fn first_cause(goal: &str) -> Value {
    let run = desk().json(&["diagnose", FILE, goal, "--timeout", "60"]);
    run.object()["causes"][0].clone()
}

#[test]
fn a_diagnosis_speaks_of_the_source() {
    for (goal, kind, words) in [
        (
            "lastOf []",
            "mismatch",
            "`lastOf []` does not fit R2: `[]` does not match `_ ++ [x1]`",
        ),
        (
            "twoBack (S Z)",
            "no-rule",
            "comes from R6 (controls.curry:20)",
        ),
        (
            "positive 0",
            "guard",
            "`positive 0` fails the guard of R7: `0 * 2 > 0` is false",
        ),
        (
            "sizeOf Z",
            "no-rule",
            "matches no pattern: R8.1 needs `S Z`",
        ),
        (
            "hole",
            "circular",
            "`x` has no value: it is needed to compute itself",
        ),
        (
            "isEmpty (set1 nudge (head []))",
            "no-rule",
            "`head []` has no rule",
        ),
    ] {
        assert_eq!(first_cause(goal)["kind"], kind, "{goal}");
        typed(&format!(":set timeout 60\n:diagnose {goal}")).says(0, &[words]);
    }
}

#[test]
fn a_diagnosis_looks_into_a_search_that_never_ends() {
    let cause = first_cause("isEmpty (set0 deeper)");
    assert_eq!(cause["kind"], "loop");
    assert_eq!(cause["operation"], "deeper");
}
