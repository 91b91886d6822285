//! Huge and endless input ends in a result or a named limit.

mod common;

#[cfg(unix)]
use common::Run;
use common::{Desk, repl, solve};

#[test]
fn a_term_a_million_deep() {
    let program = "dec(s(X)) -> X\nid(X) -> X";
    assert_eq!(
        solve(program, "dec(s^1000000(0))", &[]).values()[0].len(),
        3 * 999_999 + 1
    );
    assert_eq!(
        solve(
            program,
            "s^1000000(X) == s^1000000(a)",
            &["--strategy", "lazy"]
        )
        .lines()[0]["answer"]["X"],
        "a"
    );
    repl("f(0) -> 0\n:goal f^200000(X)\n:why\n:step\n:path").says(0, &["f^199999(0)"]);
}

#[test]
fn nesting_and_length() {
    let nested = |depth: usize| format!("f -> {}a{}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(solve(&nested(50_000), "f", &[]).values()[0].len(), 100_001);
    assert!(
        solve(&nested(50_001), "f", &[])
            .says(2, &["nesting limit"])
            .err
            .len()
            < 2000
    );
    assert_eq!(
        solve(&format!("f -> [a{}]", ", a".repeat(99_999)), "f", &[]).values()[0].len(),
        300_000
    );
}

#[test]
fn runaway_goals() {
    assert_eq!(
        solve("f(X) -> f(s(X))", "f(0)", &["--memory", "20"])
            .says(3, &[])
            .end(),
        "memory"
    );
    assert_eq!(
        solve(
            "f(X) -> f(X)",
            "f(0)",
            &["--memory", "20", "--timeout", "0.3"]
        )
        .says(3, &[])
        .end(),
        "timeout"
    );
    assert_eq!(
        solve("f(X) -> f(X)", "f(0)", &["--depth", "9"])
            .says(3, &[])
            .end(),
        "depth"
    );
    repl("f(X) -> f(s(X))\n:set memory 20\nf(0)\n1 + 1")
        .says(0, &["memory limit of 20 MiB", "2\n1 answer"]);
}

#[test]
fn a_file_over_the_limit_changes_nothing() {
    let desk = Desk::with(&[("big.flp", &" ".repeat(17 << 20))]);
    desk.pipe(&[], ":load big.flp\n1 + 1")
        .says(2, &["16 MiB", "2\n1 answer"]);
}

#[cfg(unix)]
#[test]
fn a_limit_on_file_size_fails_the_save_and_loses_nothing() {
    let desk = Desk::new();
    desk.pipe(&[], "f -> a\n:save work").says(0, &[]);
    let before = desk.read("work");
    let mut command = desk.command_after("ulimit -f 1", &[]);
    Run::of(&mut command, ":save work\n1 + 1").says(2, &["cannot write work", "2\n1 answer"]);
    assert_eq!(desk.read("work"), before);
    assert_eq!(std::fs::read_dir(desk.path(".")).unwrap().count(), 1);
}

/// macOS does not hold a process to `ulimit -v`.
#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses_ends_only_the_goal() {
    let program = "long(X) -> long(s(X))\nwide(X) -> wide(a(X)) | wide(b(X))";
    let desk = Desk::with(&[("p.flp", program)]);
    for engine in ["stepper", "machine"] {
        for goal in ["long(0)", "wide(0)"] {
            let arguments = ["p.flp", "--engine", engine];
            let mut command = desk.command_after("ulimit -v 250000", &arguments);
            Run::of(&mut command, &format!("{goal}\nsurvived")).says(
                0,
                &["the system gives no more memory", "survived\n1 answer"],
            );
        }
    }
}

fn solve_curry(program: &str, goal: &str) -> common::Run {
    Desk::with(&[("p.curry", program)]).json(&["solve", "p.curry", goal])
}

/// The texts for the numbers below `size`, one after the other.
fn each(size: usize, text: impl Fn(usize) -> String) -> String {
    (0..size).map(text).collect()
}

#[test]
fn nesting_in_curry() {
    let nested = |depth: usize| format!("f = {}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(solve_curry(&nested(50_000), "f").values(), ["1"]);
    let refused = solve_curry(&nested(50_001), "f");
    assert!(refused.says(2, &["nesting limit"]).err.len() < 2000);
}

#[test]
fn long_lists_and_chains_in_curry() {
    const SIZE: usize = 5000;
    let chained = |separator: &str| each(SIZE, |n| format!("x{} = id x{n}{separator}", n + 1));
    for program in [
        format!("f = length [1{}]", ", 1".repeat(SIZE - 1)),
        format!("f = length \"{}\"", "a".repeat(SIZE)),
        format!("f = 0{}", " + 1".repeat(SIZE)),
        format!("f = {}{SIZE}", "id $ ".repeat(SIZE)),
        format!("f = x{SIZE} where {}x0 = {SIZE}", chained("; ")),
        format!(
            "f = let x0 = {SIZE} in let {}y = x{SIZE} in y",
            chained(" in let ")
        ),
        format!("f = {}{SIZE}", "if False then 0 else ".repeat(SIZE)),
    ] {
        assert_eq!(solve_curry(&program, "f").values(), [SIZE.to_string()]);
    }
}

#[test]
fn local_data_that_doubles_is_shared() {
    let values = each(100, |n| format!("x{} = N x{n} x{n}; ", n + 1));
    let program = format!("data T = L | N T T\nf x0 = x100 where {values}\nisNode (N _ _) = 1");
    assert_eq!(solve_curry(&program, "isNode (f L)").values(), ["1"]);
}

#[test]
fn a_curry_type_that_doubles_is_refused() {
    let doubled = |line: fn(usize, usize) -> String| each(60, |n| line(n + 1, n));
    for program in [
        format!(
            "f0 x = (x, x)\n{}",
            doubled(|own, last| format!("f{own} = f{last} . f{last}\n"))
        ),
        format!(
            "x0 = \"\"\n{}",
            doubled(|own, last| format!("x{own} = (x{last}, x{last})\n"))
        ),
        format!(
            "f = \\x0 -> {}x60",
            doubled(|own, last| format!("let x{own} = (x{last}, x{last}) in "))
        ),
        format!(
            "type T0 = Int\n{}f :: T60 -> T60\nf = id",
            doubled(|own, last| format!("type T{own} = (T{last}, T{last})\n"))
        ),
    ] {
        assert!(solve_curry(&program, "1").says(2, &["too large"]).err.len() < 10_000);
    }
}
