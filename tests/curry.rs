//! Curry: what its constructs mean, on both engines.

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
        &["(128, (-4, 1), (-3, -1), 2, 12)"],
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

/// Each goal has these values, in the notation of `show`.
#[track_caller]
fn means(program: &str, goals: &[(&str, &[&str])]) {
    let desk = Desk::with(&[("p.curry", program)]);
    for (goal, expected) in goals {
        for engine in ["machine", "stepper"] {
            let run = desk.json(&[
                "solve",
                "p.curry",
                goal,
                "--answers",
                "all",
                "--engine",
                engine,
            ]);
            let lines = run.lines();
            let mut values: Vec<&str> = lines
                .iter()
                .filter_map(|line| line["shown"]["value"].as_str())
                .collect();
            values.sort_unstable();
            assert_eq!(values, *expected, "{goal} on the {engine}\n{}", run.err);
            assert_eq!(
                run.end(),
                "exhausted",
                "{goal} on the {engine}\n{}",
                run.err
            );
        }
    }
}

#[test]
fn functions_are_values() {
    means(
        "coin = 0 ? 10\ncompose = foldr (.) id\nadd3 a b c = a + b + c\npick b = if b then (+) else (*)\n\
         data P = P Int Bool deriving Show\n",
        &[
            ("compose [(+ 1), (2 *), \\n -> n - 3] 5", &["5"]),
            ("zipWith3 id [add3 1] [2] [3]", &["[6]"]),
            ("(pick True 2 5, pick False 2 5)", &["(7,10)"]),
            ("map (P 1) [True]", &["[P 1 True]"]),
            ("map (+ coin) [1, 2]", &["[1,2]", "[11,12]"]),
            (
                "map (\\n -> n + coin) [1, 2]",
                &["[1,12]", "[1,2]", "[11,12]", "[11,2]"],
            ),
            (
                "(\\f -> f 1 2 3 4 5) (\\a b c d e -> [a, b, c, d, e])",
                &["[1,2,3,4,5]"],
            ),
        ],
    );
}

#[test]
fn a_class_is_resolved_at_each_type() {
    means(
        "class Sized a where\n  size :: a -> Int\n  size _ = 1\n  empty :: a\n\
         instance Sized Bool where empty = False\n\
         instance Sized a => Sized [a] where { size = sum . map size; empty = [] }\n\
         class Functor f => Pointed f where point :: a -> f a\n\
         instance Pointed Maybe where point = Just\n\
         both x = (twice x, twice 1.5) where twice y = y + y\n\
         data Nest a = Flat a | Deep (Nest [a])\n\
         total :: Sized a => Nest a -> Int\ntotal (Flat x) = size x\ntotal (Deep n) = total n\n",
        &[
            ("size [[True, empty], empty]", &["2"]),
            ("fmap not (point True) :: Maybe Bool", &["Just False"]),
            ("both 2", &["(4,3.0)"]),
            ("total (Deep (Deep (Flat [[True], [True, False]])))", &["3"]),
        ],
    );
}

#[test]
fn local_values_are_lazy_shared_and_may_be_recursive() {
    means(
        "newtype N = N Int\nskip (N _) = 1\nflipped True = False\nflipped False = True\n",
        &[
            (
                "let fibs = 0 : 1 : zipWith (+) fibs (tail fibs) in fibs !! 20",
                &["6765"],
            ),
            (
                "let ring = (1 ? 2) : ring in take 2 ring",
                &["[1,1]", "[2,2]"],
            ),
            ("let x = True ? flipped x in x", &["True"]),
            ("let (a, b) = (b + 1, 2) in a", &["3"]),
            ("(\\ ~(a, _) -> 1) failed + skip failed", &["2"]),
        ],
    );
}

#[test]
fn a_case_takes_its_first_match_even_among_literals() {
    means(
        "f s n = case (s, n) of\n  (\"no\", _) -> 0\n  (_ : _, 1) | null s -> 1\n  ('n' : _, m) | m > 5 -> m\n  _ -> -1\n",
        &[(
            "[f \"no\" failed, f \"x\" 1, f \"nu\" 7, f \"nu\" 1, f \"\" 9]",
            &["[0,-1,7,-1,-1]"],
        )],
    );
}

#[test]
fn records_comprehensions_and_do() {
    means(
        "data R = A { key :: Int, tag :: Char } | B { key :: Int }\n",
        &[
            (
                "map (\\r -> key r { key = key r + 1 }) [A { tag = 'a', key = 1 }, B 5]",
                &["[2,6]"],
            ),
            (
                "[t | A { tag = t } <- [B 1, A 2 'x'], let u = t, u > 'a']",
                &["\"x\""],
            ),
            (
                "do { x : _ <- Just [1]; y <- Just 2; return (x + y) }",
                &["Just 3"],
            ),
            ("do { x : _ <- Just \"\"; return x }", &["Nothing"]),
        ],
    );
}

#[test]
fn patterns_may_call_functions_and_rules_may_be_defaults() {
    means(
        "import Control.Search.SetFunctions\n\
         final (_ ++ [x]) = x\nagain (_ ++ [x] ++ _) x = True\nagain'default _ _ = False\nstep n = n ? n + 1\n",
        &[
            ("final [failed, 2]", &["2"]),
            ("again [1, 2] (2 ? 3)", &["False", "True"]),
            ("sortValues (set1 step (0 ? 5))", &["[0,1]", "[5,6]"]),
        ],
    );
}

#[test]
fn conjunction_and_equality_are_curry_s() {
    means(
        "three n | n == 3 = n\ndata C = R | G deriving Eq\na || b = if a then True else b\n",
        &[
            ("True & False", &[]),
            ("three n where n free", &["3"]),
            (
                "x == (y :: C) where x, y free",
                &["False", "False", "True", "True"],
            ),
            ("True || False && False", &["False"]),
        ],
    );
}

#[test]
fn modules_export_and_hide() {
    let desk = Desk::with(&[
        (
            "Lib/Stack.curry",
            "module Lib.Stack (Stack, new, push, top) where\nimport Lib.Base\ndata Stack = S [Int]\nnew = S [zero]\npush x (S s) = S (x : s)\ntop (S (x : _)) = x\n",
        ),
        ("Lib/Base.curry", "module Lib.Base where\nzero = 0\n"),
        (
            "p.curry",
            "import Lib.Stack hiding (top)\nimport qualified Lib.Stack as S\ntop = 7\n",
        ),
        ("Loop.curry", "import Loop\n"),
    ]);
    assert_eq!(
        desk.json(&["solve", "p.curry", "(S.top new, S.top (push top new))"])
            .values(),
        ["(0, 7)"]
    );
    desk.run(&["solve", "p.curry", "S []"])
        .says(2, &["`S` is not defined"]);
    desk.run(&["check", "Loop.curry"])
        .says(2, &["imports itself"]);
}

#[test]
fn an_error_has_its_place_and_its_cause() {
    for (line, words) in [
        (
            "f = length 'a'",
            "`'a'` has the type Char, but [a] is needed",
        ),
        ("f x = map id (x x)", "would have to hold itself"),
        ("f :: a -> a; f x = \"\"", "stands for any type"),
        (
            "f :: a -> String; f x = show x",
            "put `Show a =>` before the type",
        ),
        ("f = map (+ 1) \"a\"", "Num Char"),
        ("f = show . read", "ambiguous"),
        ("f :: Maybe -> Char; f _ = 'a'", "takes 1 argument"),
        (
            "data T = T (Int -> Char) deriving Eq; f = 'a'",
            "Eq (Int -> Char)",
        ),
        ("data T = T; instance Ord T", "Eq T"),
        ("f = 'a' 'b'", "takes no argument"),
        ("f x = y", "not defined"),
        ("f = nub", "import Data.List"),
        ("f external", "not supported"),
        ("import System.IO", "there is no module System.IO"),
    ] {
        Desk::with(&[("p.curry", &format!("\n{line}\n"))])
            .run(&["check", "p.curry"])
            .says(2, &[words, "p.curry:2:"]);
    }
}

#[test]
fn a_first_order_program_runs_in_spite_of_its_types() {
    let desk = Desk::with(&[("p.curry", "data T = A | B\nmixed = [1, A == B]\n")]);
    desk.run(&["solve", "p.curry", "mixed"])
        .says(0, &["warning", "[1, False]"]);
}

#[test]
fn a_type_that_doubles_is_refused() {
    let doublings: String = (1..9)
        .map(|n| format!("f{n} = f{0} . f{0}\n", n - 1))
        .collect();
    Desk::with(&[("p.curry", &format!("f0 x = (x, x)\n{doublings}"))])
        .run(&["check", "p.curry"])
        .says(2, &["too large"]);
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
