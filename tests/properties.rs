//! `narrows test`, `:test` and `:counter`.

mod common;

use common::{Desk, Run};
use serde_json::{Value, json};

const SWAPPED: &str = "swapped :: [Bool] -> [Bool] -> Prop\nswapped xs ys = xs ++ ys -=- ys ++ xs";

fn desk(program: &str) -> Desk {
    Desk::with(&[("p.curry", &format!("import Test.Prop\n{program}\n"))])
}

fn tested(program: &str, flags: &[&str]) -> Run {
    desk(program).json(&[&["test", "p.curry"], flags].concat())
}

fn fields(run: &Run, name: &str) -> Value {
    run.lines().iter().map(|line| line[name].clone()).collect()
}

#[test]
fn each_combinator_holds_and_fails() {
    let pairs = [
        ("1 + 1 -=- 2", "(2 ? 2) -=- 2"),
        ("(1 ? 2 ? 1) <~> (2 ? 1)", "(1 ? 2) <~> 1"),
        ("anyOf [1 ..] ~> (3 ? 2)", "1 ~> (1 ? 2)"),
        ("1 <~ (1 ? 2)", "(1 ? 2) <~ 1"),
        ("(1 ? 2 ? 1) <~~> (1 ? 1 ? 2)", "(1 ? 2 ? 1) <~~> (2 ? 1)"),
        ("2 `is` even", "(2 ? 4) `is` even"),
        ("always (True ? True)", "always (True ? False)"),
        ("eventually (False ? True)", "eventually failed"),
        ("uniquely True", "uniquely (True ? True)"),
        ("failing (not failed)", "failing 1"),
        ("successful 1", "successful (not failed)"),
        ("deterministic 1", "deterministic (1 ? 2)"),
        ("(1 ? 2 ? 1) # 2", "(1 ? 2) # 1"),
        ("(1 ? 2) #< 3", "(1 ? 2) #< 2"),
        ("(1 ? 2) #> 1", "(1 ? 2) #> 2"),
        ("solutionOf not -=- False", "solutionOf not -=- True"),
        ("False ==> always False", "True ==> always False"),
        ("for (2 ? 4) (`is` even)", "forAll [2, 3] (`is` even)"),
        ("return 1 `returns` 1", "return 1 `sameReturns` return 2"),
        ("toError (not (error \"a\"))", "toError True"),
        ("toIOError (readFile \"none\")", "toIOError (return ())"),
        ("not . not <=> (&& True)", "(&& False) <=> (False &&)"),
    ];
    let rules = |(at, (holds, fails))| format!("p{at} = {holds}\nq{at} = {fails}\n");
    let program: String = pairs.into_iter().enumerate().map(rules).collect();
    for engine in ["stepper", "machine"] {
        let run = tested(&program, &["--engine", engine]);
        let expected = ["passed", "failed"].repeat(pairs.len());
        assert_eq!(
            fields(&run, "result"),
            json!(expected),
            "{}{}",
            run.out,
            run.err
        );
    }
}

#[test]
fn the_tests_are_counted() {
    let program = "twice xs = reverse (reverse xs) -=- xs\nsame x y = (x == y) -=- (y == x)\n\
                   positive n = n > 0 ==> collect (even n) (abs n -=- toInt n)";
    let run = tested(program, &[]);
    let first = json!({"property": "twice", "result": "passed", "tests": 100});
    assert_eq!(run.says(0, &[]).lines()[0], first);
    assert_eq!(fields(&run, "tests"), json!([100, 9, 100]));
    assert_eq!(run.lines()[2]["labels"], json!({"False": 50, "True": 50}));
    assert_eq!(
        fields(&tested(program, &["--tests", "5"]), "tests"),
        json!([5, 5, 5])
    );
}

#[test]
fn the_counterexample_is_a_smallest() {
    let program = format!(
        "{SWAPPED}\ndata T = L | N T Int T\nflat t = always (case t of {{N _ n _ -> n >= 0; L -> True}})\n\
         short s = always (length (words s) < 2)\nfirst (x : _) = always x\nquotient n = 1 `div` n -=- 1"
    );
    let run = tested(&program, &["--tests", "1000"]);
    let smallest = json!([
        ["[False]", "[True]"],
        ["N L (-1) L"],
        ["\"a a\""],
        ["[]"],
        ["0"]
    ]);
    assert_eq!(fields(run.says(1, &[]), "counterexample"), smallest);
}

#[test]
fn a_limit_stops_only_its_property() {
    let program = "spin :: Int -> Bool\nspin n = spin n\nendless n = always (n < 2 || spin n)\n\
                   higher f = always (f True)\nfine = always True";
    let run = tested(program, &["--timeout", "3"]);
    assert_eq!(
        fields(run.says(1, &[]), "result"),
        json!(["stopped", "stopped", "passed"])
    );
    assert_eq!(run.lines()[0]["arguments"], json!(["2"]));
}

#[test]
fn the_prompt_steps_through_a_counterexample() {
    let run = desk(SWAPPED).pipe(&["p.curry"], ":test\n:counter\n:run 20\n");
    run.says(
        0,
        &[
            "swapped [False] [True]",
            "[False] ++ [True]",
            "([False, True], [True, False])",
        ],
    );
}
