//! First-order Curry.

mod common;

use common::{Desk, Run, project};

fn features(goal: &str) -> Run {
    Desk::new().json(&[
        "solve",
        &project("tests/fixtures/features.curry"),
        goal,
        "--answers",
        "all",
    ])
}

#[track_caller]
fn gives(goal: &str, values: &[&str]) {
    let run = features(goal);
    let mut found: Vec<String> = run
        .values()
        .iter()
        .map(|value| value.replace('\'', ""))
        .collect();
    found.sort();
    assert_eq!(found, values, "{goal}\n{}", run.err);
}

#[test]
fn declarations_and_expressions() {
    gives("sort [3, 1, 2, 1]", &["[1, 2, 3]"]);
    gives("1 `plus` 2 * 3 :+: End +++ End", &[":+:(7, End)"]);
    gives(
        "[describe 0, describe (-4), describe 10, describe 5]",
        &["[Red, Green, Red, Blue]"],
    );
    gives(
        "(next Red, next Blue, second [1, 2], second [1])",
        &["(Green, Red, Just(2), Nothing)"],
    );
    gives("scale 1 [1 .. 3]", &["[2, 4, 6]"]);
    gives("halves [10, 8 .. 2]", &["(2, [6, 4, 2])"]);
    gives(
        "(same 1 1, reverse [1], Prelude.reverse [1, 2], lastOf [1, 2])",
        &["(true, [], [2, 1], 2)"],
    );
    gives(
        "(2 * 2 ^ 3 ^ 2, divMod (-7) 2, quotRem (-7) 2, gcd (-4) 6, lcm 4 6)",
        &["(1024, (-4, 1), (-3, -1), 2, 12)"],
    );
    gives("shared_let 2", &["(2, 4)"]);
    gives("parity 3", &["(true, -3)"]);
    gives("let twice x = x + x; y = 3 in twice y", &["6"]);
    gives(
        "[(-7) `div` 2, (-7) `mod` 2, quot (-7) 2, rem (-7) 2, -7 `div` 2]",
        &["[-4, 1, -3, -1, -3]"],
    );
}

#[test]
fn choices_are_made_once() {
    gives("shared", &["(0, 0)", "(1, 2)"]);
    gives("unshared", &["0", "1", "1", "2"]);
    gives("flexible c where c free", &["1", "2"]);
    let desk = Desk::with(&[(
        "p.curry",
        "ins x ys = x : ys\nins x (y : ys) = y : ins x ys\nperm [] = []\nperm (x : xs) = ins x (perm xs)",
    )]);
    assert_eq!(
        desk.json(&["solve", "p.curry", "perm [1, 2, 3, 4]", "--answers", "all"])
            .values()
            .len(),
        24
    );
}

#[test]
fn what_is_rigid_waits() {
    for goal in [
        "next c",
        "c + 1",
        "if c then 1 else 2",
        "ensureNotFree c",
        "c == 1",
    ] {
        assert_eq!(
            features(&format!("{goal} where c free"))
                .says(1, &[])
                .lines()[0]["suspended"],
            1,
            "{goal}"
        );
    }

    gives("(c + 1 =:= d & c =:= 2) &> d where c, d free", &["3"]);
    let lines = features("solve (colour /= Red) where colour free").lines();
    assert_eq!(
        [&lines[0]["answer"]["colour"], &lines[1]["answer"]["colour"]],
        ["'Green'", "'Blue'"]
    );
}

#[test]
fn arithmetic_errors_are_errors() {
    features("9223372036854775807 + 1").says(2, &["overflow"]);
    features("1 `div` 0").says(2, &["division by zero"]);
    features("Red < Green").says(2, &["not an integer"]);
    features("9223372036854775808").says(2, &["64 bits"]);
    gives("-9223372036854775808", &["-9223372036854775808"]);
}

#[test]
fn what_is_not_first_order_is_refused_by_name_at_its_place() {
    for (line, name) in [
        ("f = g", "partial application"),
        ("f = (+ 1)", "partial application"),
        ("f h = h 1", "higher-order"),
        ("f xs = map g xs", "higher-order"),
        ("f = \\x -> x", "lambdas"),
        ("class C a where\n  m :: a", "type classes"),
        ("instance Eq T", "type classes"),
        ("data T = T { field :: Int }", "records"),
        ("f xs = [x | x <- xs]", "comprehensions"),
        ("f = \"text\"", "strings"),
        ("f = 'c'", "characters"),
        ("f = 1.5", "floating-point"),
        ("main = print 1", "I/O"),
        ("main = do g 1", "I/O"),
        ("import Data.List", "imports"),
        ("f = let xs = 1 : xs in xs", "recursive local values"),
        ("f (g x) = x", "functional patterns"),
        ("g'default _ = 0", "default rules"),
        ("f = seq 1 2", "strictness"),
        ("f x = x =:<= 1", "functional patterns"),
        ("f x = y", "not defined"),
        ("f x = (x", "never closed"),
    ] {
        Desk::with(&[("p.curry", &format!("g x = x\n{line}\n"))])
            .run(&["check", "p.curry"])
            .says(2, &[name, "p.curry:2:"]);
    }
}

#[test]
fn a_specialized_program_keeps_arithmetic_and_sharing() {
    let desk = Desk::with(&[(
        "p.curry",
        "power x n = if n == 0 then 1 else x * power x (n - 1)\nd x = x + x\nf y = d (y ? 1)",
    )]);
    for (call, goal, values) in [
        ("power x 3", "power_1(2)", &["8"][..]),
        ("f y", "f_1(5)", &["10", "2"]),
    ] {
        desk.write(
            "r.flp",
            desk.json(&["specialize", "p.curry", call]).object()["program"]
                .as_str()
                .unwrap(),
        );
        assert_eq!(desk.json(&["solve", "r.flp", goal]).values(), values);
        desk.write("r.curry", &desk.run(&["specialize", "p.curry", call]).out);
        assert_eq!(desk.json(&["solve", "r.curry", goal]).values(), values);
    }
}

#[test]
fn conversion_to_flp_keeps_the_values() {
    let desk = Desk::new();
    desk.write(
        "f.flp",
        &desk
            .run(&[
                "convert",
                &project("tests/fixtures/features.curry"),
                "--to",
                "flp",
            ])
            .says(0, &[])
            .out,
    );
    assert_eq!(
        desk.json(&[
            "solve",
            "f.flp",
            "(sort([2, '-1']), describe(5), solve_this(X))"
        ])
        .values(),
        ["(['-1', 2], 'Blue', solve_this(X))"]
    );
    assert_eq!(
        desk.json(&["solve", "f.flp", "X /== 'Red' => X"]).values(),
        ["'Green'", "'Blue'"]
    );
    desk.run(&["convert", "f.flp", "--to", "ari"])
        .says(1, &["arithmetic"]);
}

#[test]
fn a_wide_local_pattern_is_lazy_and_shared() {
    let each = |text: fn(usize) -> String| (1..130).map(text).collect::<Vec<_>>().join(", ");
    let names = each(|number| format!("x{number}"));
    let numbers = each(|number| number.to_string());
    let program = format!(
        "parts = ([x0, {names}], x0) where (x0, {names}) = (0 ? 7, {numbers})\n\
         unused = True where (x0, {names}) = failed\n"
    );
    let desk = Desk::with(&[("p.curry", &program)]);
    for engine in ["machine", "stepper"] {
        let values = |goal| {
            desk.json(&["solve", "p.curry", goal, "--engine", engine])
                .values()
        };
        let expected = [0, 7].map(|first| format!("([{first}, {numbers}], {first})"));
        assert_eq!(values("parts"), expected);
        assert_eq!(values("unused"), ["true"]);
    }
}

#[test]
fn a_case_keeps_the_order_of_alternatives_that_ask_nothing_of_a_part() {
    let program = "data T = A | B | C\n\
                   f x y = case (x, y) of\n  (A, A) -> 1\n  (_, B) -> 2\n  (A, _) -> 3\n  (B, B) -> 4\n  (B, _) -> 5\n  _ -> 6\n";
    let goal = "[f A A, f A B, f A C, f B B, f B C, f C B, f C A]";
    let run = Desk::with(&[("p.curry", program)]).json(&["solve", "p.curry", goal]);
    assert_eq!(run.values(), ["[1, 2, 3, 2, 5, 2, 6]"]);
}
