//! What the machine promises beyond the stepper's answers: fairness, constant space, and no work thrown away.

mod common;

use common::{Desk, Run, solve};

const NAT: &str = "set numerals peano
0 <= N -> true; s(M) <= 0 -> false; s(M) <= s(N) -> M <= N
count(0, K) -> K; count(s(N), K) -> count(N, count(N, K))
spin -> spin
";

fn machine(rules: &str, goal: &str, flags: &[&str]) -> Run {
    solve(
        &format!("{NAT}{rules}"),
        goal,
        &[
            &["--engine", "machine", "--stats", "on", "--timeout", "50"],
            flags,
        ]
        .concat(),
    )
}

fn steps(run: &Run) -> u64 {
    run.lines().last().unwrap()["stats"]["steps"]
        .as_u64()
        .unwrap()
}

#[test]
fn the_fair_search_gets_past_endless_branches() {
    for (rules, goal) in [
        ("left -> spin | a", "left"),
        ("left -> left | a", "left"),
        ("left -> b if spin; left -> a", "left"),
        ("left -> b if spin; left -> a if count(18, true)", "left"),
        ("left -> a if left == b; left -> a", "left"),
        (
            "bushy -> bushy | bushy; left -> bushy | k; k -> b if k == a; k -> a",
            "left",
        ),
        (
            "bushy -> bushy | bushy; left -> bushy | count(12, a) | bushy",
            "left",
        ),
        (
            "bushy -> bushy | spin | bushy; left -> bushy | k; k -> b if spin; k -> a if count(2, true)",
            "left",
        ),
        (
            "no -> false; busy -> b if no; busy -> busy; left -> busy | k; k -> b if spin; k -> a",
            "left",
        ),
        (
            "no -> false; busy -> b if no; busy -> busy; left -> k | busy; k -> b if spin; k -> a if count(2, true)",
            "left",
        ),
        (
            "no(true) -> false; deep -> no(deep); left -> b if deep; left -> a",
            "left",
        ),
        (
            "no(true) -> false; deep -> no(deep); left -> b if deep; left -> a if count(9, true)",
            "left",
        ),
        ("gen -> s(gen) | 0; is(3, 4) -> a", "is(gen, gen)"),
        (
            "up -> 0 | s(up); late(s(0), X) -> a; late(0, X) -> count(X, failed)",
            "count(12, late(up, up))",
        ),
        (
            "t -> n(t, t) | l; is(n(n(l, n(l, l)), n(l, l))) -> a; all(l) -> true; all(n(X, Y)) -> all(X) /\\ all(Y); f(X) -> is(X) if all(X); set sharing on",
            "f(t)",
        ),
        (
            "e(x, y) -> true; e(y, x) -> true; e(y, z) -> true; p(X, Y) -> true if p(X, Z) /\\ e(Z, Y) where Z free; p(X, Y) -> e(X, Y)",
            "p(x, z) => a",
        ),
    ] {
        assert_eq!(
            machine(rules, goal, &["--answers", "1", "--memory", "200"]).values(),
            ["a"],
            "{rules}"
        );
    }
    assert_eq!(
        machine("gen -> s(gen) | 0", "gen", &["--answers", "300"])
            .values()
            .len(),
        300
    );
}

#[test]
fn tail_calls_and_chains_of_thunks_take_constant_space() {
    for (rules, goal, values) in [
        ("", "count(22, a)", 1),
        ("coin -> a | b", "count(21, coin)", 2),
        (
            "coin -> a | b; after(a) -> count(21, a); after(b) -> b",
            "after(coin)",
            2,
        ),
    ] {
        for sharing in ["on", "off"] {
            assert_eq!(
                machine(rules, goal, &["--memory", "24", "--sharing", sharing])
                    .values()
                    .len(),
                values,
                "{goal}"
            );
        }
    }
    let stream = "from(N) -> [N | from(N)]; grow(0, L) -> [a | L]; grow(s(N), L) -> grow(N, grow(N, L)); end([X]) -> X; end([X, Y | L]) -> end([Y | L])";
    assert_eq!(
        machine(stream, "end(grow(21, [b]))", &["--memory", "24"]).values(),
        ["b"]
    );
}

#[test]
fn without_sharing_a_call_under_evaluation_lets_go_of_its_arguments() {
    let rules = "grow(0, L) -> [a | L]; grow(s(N), L) -> grow(N, grow(N, L))
        app([], Ys) -> Ys; app([X | Xs], Ys) -> [X | app(Xs, Ys)]
        last(L) -> E if app(_, [E]) == L where E free";
    let flags = ["--memory", "12", "--sharing", "off"];
    let run = machine(rules, "last(grow(20, [b]))", &flags);
    assert_eq!(run.values(), ["b"]);
}

#[test]
fn a_failed_guard_keeps_its_work() {
    let rules = "max(X, Y) -> X if Y <= X; max(X, Y) -> Y if s(X) <= Y; deep(0, X) -> X; deep(s(N), X) -> max(deep(N, X), N)";
    for sharing in ["on", "off"] {
        let run = machine(
            rules,
            "deep(40, count(18, 20)) == 39",
            &["--sharing", sharing],
        );
        assert_eq!(run.values(), ["true"]);
        assert!(steps(&run) < 1_000_000, "{}", run.out);
    }
}

#[test]
fn deep_recursion_needs_no_native_stack() {
    assert_eq!(
        machine(
            "id(0) -> 0; id(s(N)) -> up(id(N)); up(0) -> 1; up(s(N)) -> 1",
            "id(s^2000000(0))",
            &[]
        )
        .values(),
        ["s(0)"]
    );
    assert_eq!(machine("f(X) -> X", "f^200000(a)", &[]).values(), ["a"]);
    assert_eq!(
        machine("f(0) -> 0; g(X) -> p(f^100000(X))", "g(0)", &[]).values(),
        ["p(0)"]
    );
}

#[test]
fn a_limit_ends_the_goal_by_name_and_the_repl_goes_on() {
    let desk = Desk::with(&[("p.flp", &format!("{NAT}grow(X) -> grow(s(X))"))]);
    let input = ":set memory 40\ngrow(0)\n:set timeout 0.2\nspin\n:more\n:set stats on\n1 <= 2";
    desk.pipe(&["p.flp"], input).says(
        0,
        &[
            "memory limit of 40 MiB",
            "timeout of 0.2 s",
            "true\n1 answer",
            "steps of the machine",
        ],
    );
}

#[test]
fn the_engine_is_chosen_or_refused_with_its_reason() {
    let engine = |rules: &str, flags: &[&str]| {
        solve(rules, "f(a, b)", flags).lines().last().unwrap()["engine"].clone()
    };
    assert_eq!(engine("f(a, X) -> a", &[]), "machine");
    for flags in [
        ["--depth", "9"],
        ["--search", "bfs"],
        ["--strategy", "lazy"],
        ["--engine", "stepper"],
    ] {
        assert_eq!(engine("f(a, X) -> a", &flags), "stepper");
    }
    assert_eq!(engine("f(a, X) -> a; f(X, b) -> a", &[]), "stepper");
    solve(
        "f(a, X) -> a; f(X, b) -> a",
        "f(a, b)",
        &["--engine", "machine"],
    )
    .says(2, &["or-node"]);
}

#[test]
fn the_library_names_the_memory_limit_while_building_a_goal_or_running_it() {
    let program = narrows::Program::parse("f(X) -> X; grow(X) -> grow(s(X))")
        .unwrap()
        .with("memory", "1")
        .unwrap();
    for goal in ["f(s^300000(f(X)))", "grow(X)"] {
        let error = program
            .solve(goal)
            .and_then(|mut answers| answers.next().unwrap())
            .unwrap_err();
        assert!(
            error.to_string().contains("memory limit of 1 MiB"),
            "{error}"
        );
    }
}
