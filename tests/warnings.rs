//! The warnings for a beginner's slips: each names its line and its mend, and can be told that the text is meant.

mod common;

use common::{Desk, Run, project, repl};

fn check(program: &str) -> Run {
    Desk::with(&[("p.flp", program)]).run(&["check", "p.flp"])
}

#[track_caller]
fn warns(program: &str, words: &[&str]) {
    let run = check(program);
    assert_eq!(
        run.says(0, words).err.matches("warning:").count(),
        1,
        "{}",
        run.err
    );
}

#[track_caller]
fn is_quiet(program: &str) {
    assert_eq!(check(program).says(0, &[]).err, "");
}

#[test]
fn a_forgotten_import() {
    let twice = "twice(Xs) -> reverse(Xs) ++ Xs";
    warns(
        twice,
        &["`reverse` and `++`", "p.flp:1:14", "`import list`"],
    );
    is_quiet(&format!("import list\n{twice}"));
    is_quiet(&format!("constructors reverse/1, '++'/2\n{twice}"));
    warns(
        "f(X) -> if(X, a, b)",
        &["`import bool`", "`constructors 'if'/3`"],
    );
    warns("f(X) -> X /= a", &["`import eq`"]);
    is_quiet("double(X) -> X + X\nleft(X + Y) -> X");
    is_quiet("limit -> max");
}

#[test]
fn a_catch_all_rule() {
    let zero = "zero(0) -> true";
    let other = "zero(N) -> false";
    warns(
        &format!("{zero}\n{other}"),
        &[
            "R2 also applies where R1",
            "p.flp:2:1",
            "cases that are left",
        ],
    );
    is_quiet(&format!("{other}\n{zero}"));
    warns("same(X, X) -> true\nsame(X, Y) -> false", &["`===`"]);
    warns(
        "f([X | Xs]) -> a if X\nf([X | Xs]) -> b",
        &["opposite condition"],
    );
    is_quiet("coin -> 0 | s(0)\nf(X) -> a\nf(Y) -> b");
    is_quiet("f(0) -> 0\nf(X) -> X");
    is_quiet("has(X, [X | _]) -> true\nhas(X, [_ | Xs]) -> has(X, Xs)");
}

#[test]
fn an_equation_of_which_false_is_expected() {
    for (rhs, tester) in [
        ("not(X == a)", "`not`"),
        ("if(X == a, b, c)", "`if`"),
        ("X == a \\/ X == b", "`\\/`"),
        ("not(true /\\ X == a)", "`not`"),
        ("b | c if not(X == a)", "`not`"),
        ("own(X == a)\nown(false) -> b", "`own`"),
    ] {
        let program = format!("import bool\nf(X) -> {rhs}");
        warns(
            &program,
            &["`==` is never false", tester, "p.flp:2:", "`import eq`"],
        );
        is_quiet(&program.replace("==", "=:="));
        is_quiet(&format!("import eq\n{}", program.replace("==", "===")));
    }
    warns(
        "import bool\nsame(X, Y) -> X == Y\nf(X) -> not(same(X, a))",
        &["`same` is never false", "p.flp:3:13"],
    );
    is_quiet("import bool\nsame(X, Y) -> X == Y\nf(X) -> not(same(X, a) =:= true)");
    is_quiet("import bool\nf(X, Y) -> X == a /\\ (Y \\/ X == b) if X == Y");
    is_quiet(
        "or(X, true) -> true\nor(true, X) -> true\nor(false, false) -> false\nf(X) -> or(X == a, X == b)",
    );
}

#[test]
fn goals_are_warned_too() {
    assert!(repl("not(1 == 2)").err.contains("`==` is never false"));
    assert_eq!(repl("not(1 === 2)").says(0, &["true"]).err, "");
    let run = Desk::with(&[("p.flp", "f -> a")]).run(&["solve", "p.flp", "length([a])"]);
    run.says(0, &["`length`", "import list"]);
}

#[test]
fn if_then_else() {
    for program in [
        "f(X) -> if X then a else b",
        "f(X) -> if(X) then a else b",
        "f(X) -> s(if X then a else b)",
        "f(X) -> a if X else b",
        "f(X) -> if X\n  then a\n  else b",
    ] {
        check(program).says(2, &["no `if … then … else`", "`if(C, X, Y)`", "p.flp:1:"]);
    }
    is_quiet("f(then) -> else if g(else)\ng(else) -> true");
}

#[test]
fn the_examples_and_the_papers_programs_get_none_of_them() {
    for folder in ["examples", "tests/cases/programs"] {
        for name in common::files_in(folder) {
            let run = Desk::new().run(&["check", &project(&format!("{folder}/{name}"))]);
            for words in ["not imported", "also applies", "never false"] {
                assert!(!run.says(0, &[]).err.contains(words), "{}", run.err);
            }
        }
    }
}
