//! Oriented conditions: the left side rewrites to an instance of the right.

mod common;

use common::Desk;

const ARI: &str = "(format CTRS oriented)
(fun a 0) (fun b 0) (fun ok 0) (fun s 1) (fun c 2) (fun g 1) (fun ones 0)
(fun any 1) (fun positive 0) (fun twin 1) (fun known 1) (fun later 1)
(rule (g b) b)
(rule ones (s ones))
(rule (any x) ok (= (g x) y))
(rule positive ok (= ones (s y)))
(rule (twin x) z (= x (c z z)))
(rule (known x) y (= (c (g b) (s a)) (c x y)))
(rule (later x) y (= x (c y z)) (= (g y) b))";

/// A goal, and all its values.
const MEANING: [(&str, &[&str]); 8] = [
    ("any(a)", &["ok"]),
    ("positive", &["ok"]),
    ("twin(c(g(b), b))", &["b"]),
    ("twin(c(a, b))", &[]),
    ("known(b)", &["s(a)"]),
    ("known(a)", &[]),
    ("later(c(b, g(a)))", &["b"]),
    ("later(c(a, b))", &[]),
];

#[track_caller]
fn assert_meaning(desk: &Desk, file: &str, flags: &[&str]) {
    for (goal, values) in MEANING {
        let run = desk.json(&[&["solve", file, goal, "--timeout", "20"], flags].concat());
        assert_eq!(run.values(), values, "{goal} in {file} with {flags:?}");
        assert_eq!(run.end(), "exhausted");
    }
}

#[test]
fn a_condition_evaluates_only_what_its_pattern_demands() {
    let desk = Desk::with(&[("p.ari", ARI)]);
    assert_meaning(&desk, "p.ari", &[]);
    for strategy in ["needed", "lazy", "parallel"] {
        assert_meaning(
            &desk,
            "p.ari",
            &["--engine", "stepper", "--strategy", strategy],
        );
    }
}

#[test]
fn a_goals_variable_is_bound_to_data_only() {
    let run = Desk::with(&[("p.ari", ARI)]).json(&["solve", "p.ari", "known(X)"]);
    assert_eq!(run.lines()[0]["answer"]["X"], "b");
}

#[test]
fn conversion_keeps_the_meaning() {
    let desk = Desk::with(&[("p.ari", ARI)]);
    for format in ["flp", "ari", "trs"] {
        let file = format!("converted.{format}");
        desk.write(&file, desk.run(&["convert", "p.ari", "--to", format]).out);
        assert_meaning(&desk, &file, &[]);
    }
}

#[test]
fn a_strict_equation_that_becomes_lazy_is_reported() {
    let program = "g(b) -> b\nf(X) -> ok if g(X) == Y where Y free\nh(X) -> ok if g(X) == X";
    Desk::with(&[("p.flp", program)])
        .run(&["convert", "p.flp", "--to", "ari"])
        .says(0, &["so R2 may apply more often"]);
}
