//! Transformations and partial evaluation, through the binary.

mod common;

use common::{Desk, project};

fn transform(name: &str, program: &str) -> common::Run {
    Desk::with(&[("p.flp", program)]).run(&["transform", name, "p.flp"])
}

#[test]
fn what_cannot_be_transformed_is_refused_with_its_reason() {
    transform("simple-uniform", "f(a, X) -> a; f(X, b) -> a")
        .says(2, &["inductively sequential", "R1, R2"]);
    transform("uniform", "f(a) -> X where X free").says(2, &["extra variables", "R1"]);
    transform("uniform", "f(a, X) -> a; f(X, b) -> a").says(1, &["cycle", "f_1(a, X)"]);
    transform("flatten", "f(c(a)) -> a; a == a -> true").says(2, &["built-in"]);
    let wide = format!(
        "f({}) -> a; f({}) -> b",
        ["a"; 40].join(", "),
        ["_"; 40].join(", ")
    );
    transform("echahed", &wide).says(3, &["size limit"]);
    transform(
        "complete",
        &format!("constructors b/0; f({}) -> a", ["a"; 40].join(", ")),
    )
    .says(3, &["size limit"]);
}

#[test]
fn a_result_that_falls_short_says_so() {
    transform("flatten", "f(c(a)) -> a; f(c(b)) -> b").says(0, &["not uniform"]);
    transform("flatten", "f(c(a, X)) -> a").says(0, &["stricter"]);
    transform("generalize", "f(c(a, X)) -> a; f(c(Y, b)) -> a")
        .says(0, &["does not satisfy the principle"]);
}

#[test]
fn new_names_clash_with_nothing_and_the_result_loads() {
    let desk = Desk::with(&[(
        "p.flp",
        "infixl 6 <+>\ns(s(X)) <+> Y -> op_1(Y)\n?- s(s(op_2)) <+> a",
    )]);
    desk.write(
        "q.flp",
        &desk
            .run(&["transform", "simple-uniform", "p.flp"])
            .says(0, &["op_3"])
            .out,
    );
    assert_eq!(desk.json(&["solve", "q.flp"]).values(), ["op_1(a)"]);
}

#[test]
fn specialization_respects_sharing() {
    let (desk, coin) = (Desk::new(), project("examples/coin.flp"));
    desk.run(&["specialize", &coin, "twice(coin)", "--unfold", "one-step"])
        .says(0, &[]);
    for (sharing, values) in [("on", 2), ("off", 4)] {
        let result = desk
            .json(&["specialize", &coin, "twice(coin)", "--sharing", sharing])
            .object();
        desk.write("r.flp", result["program"].as_str().unwrap());
        assert_eq!(
            desk.json(&["solve", "r.flp", result["entry"].as_str().unwrap()])
                .values()
                .len(),
            values
        );
    }
    desk.write(
        "p.flp",
        "coin -> a | b; f(0, X) -> p(X, X); f(s(N), X) -> f(N, g(X, coin)); g(a, Y) -> Y",
    );
    desk.run(&["specialize", "p.flp", "f(N, X)", "--unfold", "embedding"])
        .says(2, &["depend on sharing", "sharing on"]);
}

#[test]
fn specialization_ends_on_huge_and_endless_computations() {
    let ackermann = "ack(0, N) -> s(N); ack(s(M), 0) -> ack(M, s(0)); ack(s(M), s(N)) -> ack(M, ack(s(M), N)); up(X) -> up(p(X, X))";
    let desk = Desk::with(&[("p.flp", ackermann)]);
    for call in [
        "ack(s^5(0), s^5(0))",
        "ack(M, N)",
        "ack(s^100000(0), N)",
        "up(X)",
    ] {
        desk.run(&["specialize", "p.flp", call]).says(0, &["?- "]);
    }
}

#[test]
fn a_used_program_is_saved_and_can_be_taken_back() {
    let desk = Desk::new();
    desk.pipe(
        &[],
        ":example resultant\n:goal f(0)\n:specialize f(X)\n:use\n:save s",
    )
    .says(0, &["The goal is now f_1(X)"]);
    desk.pipe(&[], ":restore s\n:list\n:undo\n:goal")
        .says(0, &["f_1(0) → 0", "#0  f(0)"]);
    desk.pipe(&[], ":example resultant\n:transform complete\nh -> 0\n:use")
        .says(2, &["has changed"]);
    desk.pipe(&[], ":example leq\n:strategy uniform")
        .says(0, &["the transformation uniform would make it apply"]);
}

#[test]
fn a_case_on_numbers_is_no_obstacle_and_stays_curry() {
    let source = "f n = case n of { 0 -> True; _ -> False }";
    let desk = Desk::with(&[("p.curry", source)]);
    for name in ["echahed", "complete", "simple-uniform"] {
        desk.write(
            "q.curry",
            &desk.run(&["transform", name, "p.curry"]).says(0, &[]).out,
        );
        assert_eq!(
            desk.json(&["solve", "q.curry", "[f 0, f 1]"]).values(),
            ["[true, false]"]
        );
    }
}

#[test]
fn specializing_keeps_an_error_for_run_time() {
    let desk = Desk::with(&[("p.curry", "f True = 1\nf False = error \"no such\"")]);
    desk.write(
        "q.curry",
        &desk.run(&["specialize", "p.curry", "f x where x free"]).out,
    );
    assert!(
        desk.read("q.curry")
            .contains("f_1 False = error \"no such\"")
    );
}
