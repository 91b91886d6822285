//! Why a goal has no answer: `diagnose`, the cause that a search prints, and the warning about sharing.

mod common;

use common::{Desk, Run, project, repl, solve};
use serde_json::{Value, json};

const INSERTION: &str = "import nat
set numerals peano
sort([]) -> []
sort([X | Xs]) -> ins(X, sort(Xs))
ins(X, [Y | Ys]) -> [X, Y | Ys] if X <= Y
ins(X, [Y | Ys]) -> [Y | ins(X, Ys)] if X > Y
";

const PERMUTATION: &str = "import nat
import choice
set numerals peano
sorted([]) -> true
sorted([X]) -> true
sorted([X, Y | Ys]) -> sorted([Y | Ys]) if X <= Y
keep(Xs) -> Xs if sorted(Xs)
psort(Xs) -> keep(permutation(Xs))
";

const STRATEGIES: [&str; 11] = [
    "unrestricted",
    "rewrite",
    "basic",
    "innermost",
    "outermost",
    "lazy",
    "needed",
    "weakly-needed",
    "parallel",
    "residuation",
    "babel",
];

fn diagnose(name: &str, program: &str, goal: &str, flags: &[&str]) -> Value {
    let run = Desk::with(&[(name, program)]).json(&[&["diagnose", name, goal], flags].concat());
    assert_eq!(run.status, 0, "{}", run.err);
    run.object()
}

/// `no-rule half: half(s(0))`
fn first(diagnosis: &Value) -> String {
    let [kind, operation, call] =
        ["kind", "operation", "call"].map(|field| diagnosis["causes"][0][field].as_str().unwrap());
    format!("{kind} {operation}: {call}")
}

fn solve_as_text(program: &str, goal: &str, flags: &[&str]) -> Run {
    Desk::with(&[("p.flp", program)]).run(&[&["solve", "p.flp", goal], flags].concat())
}

#[test]
fn each_kind_is_found_under_every_strategy() {
    let cases = [
        (
            "g(a) -> b\nf(a) -> a\nh(a) -> a",
            "h(f(g(a)))",
            "no-rule f: f(b)",
        ),
        ("g(a) -> b", "g(a) == a", "unequal ==: b == a"),
        (
            "ok(a) -> false\nkeep(X) -> X if ok(X)",
            "[keep(a)]",
            "guard keep: keep(a)",
        ),
        (
            "p(X) -> q(X)\nq(X) -> p(X)\nuse(a) -> a",
            "use(p(a))",
            "loop p: p(a)",
        ),
        ("f(X) -> g(f(X))\ng(a) -> a", "f(a)", "loop f: f(a)"),
        ("up(X) -> up(s(X))", "up(0)", "growth up: up(0)"),
    ];
    for strategy in STRATEGIES {
        for (program, goal, expected) in cases {
            let found = diagnose(
                "p.flp",
                program,
                goal,
                &["--strategy", strategy, "--depth", "12"],
            );
            assert_eq!(first(&found), expected, "{strategy}");
            let is_endless = expected.starts_with("loop") || expected.starts_with("growth");
            assert_eq!(found["complete"], !is_endless, "{strategy} {goal}");
        }
    }
}

#[test]
fn a_call_that_doubles_is_still_seen_to_grow() {
    let found = diagnose("p.flp", "f(X) -> f((X, X))", "f(a)", &["--depth", "100"]);
    assert_eq!(first(&found), "growth f: f(a)");
}

#[test]
fn the_call_at_fault_is_under_the_bindings_of_the_calls_around_it() {
    let program = "f(a, a) -> a\ng(b) -> a";
    let found = diagnose("p.flp", program, "f(X, g(X))", &[]);
    let cause = json!({"kind": "no-rule", "operation": "g", "call": "g(a)", "count": 1, "node": 0,
        "rules": [{"rule": "R2", "needs": "b", "position": [1]}]});
    let whole = json!({"goal": "f(X, g(X))", "answers": 0, "complete": true, "causes": [cause]});
    assert_eq!(found, whole);
}

#[test]
fn a_missing_case_comes_before_the_failures_that_are_meant() {
    let program = PERMUTATION.replace("sorted([X]) -> true\n", "");
    let found = diagnose("p.flp", &program, "psort([2, 0, 1])", &["--sharing", "on"]);
    assert_eq!(first(&found), "no-rule sorted: sorted([s(s(0))])");
    let causes = found["causes"].as_array().unwrap();
    assert_eq!(causes[1]["kind"], "guard");
    assert_eq!(causes.last().unwrap()["operation"], "insert_later");
}

#[test]
fn curry_programs_are_diagnosed_by_their_own_functions() {
    let program = "first (x : _) = x\npos n | n > 0 = n\nspin n = spin n\nup n = up (n + 1)\n\
                   name n = case n of\n  0 -> True\n";
    for (goal, expected) in [
        ("first []", "no-rule first"),
        ("pos 0", "guard pos"),
        ("name 1", "no-rule name"),
        ("x + 1 =:= 2 where x free", "suspended +"),
        ("spin 1", "loop spin"),
        ("up 1", "growth up"),
        ("div 1 0", "error div"),
    ] {
        let found = first(&diagnose("p.curry", program, goal, &["--depth", "40"]));
        assert_eq!(found.split(':').next(), Some(expected), "{goal}");
    }
}

#[test]
fn a_search_without_an_answer_names_the_cause_on_either_engine() {
    for engine in ["stepper", "machine"] {
        let run = solve_as_text(INSERTION, "sort([3])", &["--engine", engine]);
        assert_eq!(run.status, 1);
        let cause = "`ins(3, [])` has no rule: each of R3, R4 needs `[Y | Ys]` at position 2";
        assert!(run.out.contains(cause), "{}", run.out);
        assert_eq!(run.out.lines().count(), 3);
    }
    assert_eq!(solve(INSERTION, "sort([3])", &[]).lines().len(), 1);
    let stopped = solve_as_text("f(X) -> f(X)", "f(a)", &["--depth", "50"]);
    assert_eq!(stopped.status, 3);
    assert!(
        stopped
            .out
            .contains("`f(a)` loops: it leads to itself (#1)")
    );
}

#[test]
fn an_equation_is_told_by_the_parts_that_differ() {
    for (goal, words) in [
        ("[0, 1] == [0, 2]", "`1` clashes with `2`"),
        ("X == [X]", "`X` occurs in `[X]`"),
    ] {
        let run = solve_as_text(INSERTION, goal, &[]);
        assert!(run.out.contains(words), "{}", run.out);
    }
}

#[test]
fn the_node_of_a_cause_can_be_gone_to_and_why_points_to_it() {
    let run = repl("g(a) -> b\nf(a) -> a\nf(g(a))\n:why\n:goto 1\n");
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(
        run.out.matches("`f(b)` has no rule").count(),
        2,
        "{}",
        run.out
    );
    assert!(run.out.contains("#1  f(b)    failure"), "{}", run.out);
}

#[test]
fn a_tree_marks_variants_of_ancestors_and_not_of_cousins() {
    let desk = Desk::with(&[("p.flp", "f(s(X)) -> f(X)\nc -> d | d\nd -> a")]);
    let endless = desk.run(&["tree", "p.flp", "f(Y)", "--depth", "2"]);
    assert_eq!(endless.out.matches("variant of #0").count(), 2);
    assert!(!desk.run(&["tree", "p.flp", "c"]).out.contains("variant"));
}

#[test]
fn a_copied_choice_is_warned_of_until_sharing_is_set() {
    for goal in [
        "psort([2, 0, 1])",
        "keep(permutation([2, 0, 1]))",
        "psort([7, 3, 1, 5, 0, 6, 2, 4])",
    ] {
        let warned = solve_as_text(PERMUTATION, goal, &["--answers", "1", "--depth", "9"]);
        assert!(
            warned.err.contains("R4 (p.flp:7) copies `Xs`"),
            "{}",
            warned.err
        );
    }
    for value in ["on", "off"] {
        assert_eq!(
            solve(PERMUTATION, "psort([1, 0])", &["--sharing", value]).err,
            ""
        );
        let declared = format!("set sharing {value}\n{PERMUTATION}");
        assert_eq!(solve(&declared, "psort([1, 0])", &[]).err, "");
    }
}

#[test]
fn no_warning_comes_where_nothing_copied_can_choose() {
    for goal in ["permutation([1, 0])", "psort([1])", "2 * 2 ? 1"] {
        assert_eq!(solve(PERMUTATION, goal, &[]).err, "", "{goal}");
    }
    let guarded =
        format!("{INSERTION}ins(X, []) -> [X]\nboth(X) -> (X, X)\nmain -> both(sort([1, 0]))");
    assert_eq!(solve(&guarded, "main", &[]).err, "");
    for name in common::files_in("examples") {
        let path = project(&format!("examples/{name}"));
        let run = Desk::new().json(&["solve", &path, "--depth", "8"]);
        assert!(!run.err.contains("sharing"), "{}", run.err);
    }
}
