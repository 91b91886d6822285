//! What driving makes of the classic kinds of problem.

mod common;

use common::Desk;

const LISTS: &str = "cat([], Ys) -> Ys; cat([X | Xs], Ys) -> [X | cat(Xs, Ys)]\n";
const INTEGERS: &str = "set numerals integer; cond(true, X, Y) -> X; cond(false, X, Y) -> Y\n";

fn residual(program: &str, call: &str) -> Vec<String> {
    let result = Desk::with(&[("p.flp", program)])
        .json(&["specialize", "p.flp", call])
        .object();
    let lines = result["program"].as_str().unwrap().lines();
    lines
        .filter(|line| line.contains(" -> "))
        .map(str::to_owned)
        .collect()
}

fn explanation(program: &str, call: &str, words: &[&str]) {
    Desk::with(&[("p.flp", program)])
        .run(&["specialize", "p.flp", call, "--explain"])
        .says(0, words);
}

#[test]
fn a_name_for_a_composition_does_not_hide_it() {
    let rules = residual(
        &format!("{LISTS}three(A, B, C) -> cat(cat(A, B), C)"),
        "three(A, B, C)",
    );
    assert!(
        rules.contains(&"three_1([X | Xs], B, C) -> [X | three_1(Xs, B, C)]".to_owned()),
        "{rules:?}"
    );
}

#[test]
fn a_static_loop_is_unrolled_whichever_way_it_counts() {
    let down = format!("{INTEGERS}raise(X, N) -> cond(N <= 0, 1, X * raise(X, N - 1))");
    assert_eq!(
        residual(&down, "raise(X, 2)"),
        ["raise_1(X) -> X * (X * 1)"]
    );
    let up = format!("{INTEGERS}add(X, I) -> cond(I > 2, X, I + add(X, I + 1))");
    assert_eq!(residual(&up, "add(X, 1)"), ["add_1(X) -> 1 + (2 + X)"]);
}

#[test]
fn a_long_pattern_gives_a_matcher_that_never_goes_back() {
    let pattern: Vec<&str> = (0..60_u32)
        .map(|index| ["a", "b"][index.count_ones() as usize % 2])
        .collect();
    let call = format!("match([{}], S)", pattern.join(", "));
    let rules = residual(include_str!("../examples/kmp.flp"), &call);
    assert!(
        rules.len() >= 2 * pattern.len() && rules.len() <= 4 * pattern.len(),
        "{rules:?}"
    );
    assert!(
        rules
            .iter()
            .all(|rule| !rule.split(" -> ").nth(1).unwrap().contains('[')),
        "{rules:?}"
    );
}

#[test]
fn an_equation_on_local_variables_is_solved() {
    let program = format!("{LISTS}last(Xs) -> X if cat(Ys, [X]) == Xs where X, Ys free");
    let rules = residual(&program, "last(Xs)");
    assert!(rules.iter().all(|rule| !rule.contains("==")), "{rules:?}");
    explanation(
        &program,
        "last(Xs)",
        &["solved for a local variable", "arguments are data"],
    );
}

#[test]
fn alternatives_that_inspect_one_variable_get_one_tree() {
    let program = "f(X) -> g(X) | h(X); g(a) -> b; g(b) -> b; h(b) -> b; h(c) -> a";
    let mut rules = residual(program, "f(X)");
    rules.sort();
    assert_eq!(
        rules,
        ["f_1(a) -> b", "f_1(b) -> b", "f_1(b) -> b", "f_1(c) -> a"]
    );
    explanation(program, "f(X)", &["Subset construction"]);
}

#[test]
fn an_accumulator_is_generalized_and_an_idle_one_dropped() {
    let program = "f([], A, B) -> A; f([X | Xs], A, B) -> f(Xs, [X | A], s(B))";
    explanation(
        program,
        "f(Xs, [], z)",
        &["generalized to", "Argument filtering: 1 parameter"],
    );
}

#[test]
fn a_case_is_not_folded_into_its_own_call() {
    let program = "f([X | Xs]) -> X | f(Xs)";
    assert_eq!(
        residual(program, "f(L)"),
        ["f_1([X | Xs]) -> X", "f_1([X | Xs]) -> f_1(Xs)"]
    );
}

#[test]
fn a_conditional_can_stand_in_the_argument_of_another() {
    let nested = format!(
        "{INTEGERS}f(A, B) -> g(A, cond(B > 0, 1, 2) + 1); g(A, C) -> cond(A > 0, C * C, 0)"
    );
    assert_eq!(
        residual(&nested, "cond(A > 9, f(A, B), 0)")[0]
            .matches("cond(")
            .count(),
        4
    );
}
