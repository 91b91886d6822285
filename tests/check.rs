//! `check`, `:list` and `:type`.

mod common;

use common::{Desk, Run, repl};
use serde_json::{Value, json};

fn check(program: &str) -> Run {
    Desk::with(&[("p.flp", program)]).run(&["check", "p.flp"])
}

fn object(program: &str) -> Value {
    Desk::with(&[("p.flp", program)])
        .json(&["check", "p.flp"])
        .object()
}

#[test]
fn verdicts() {
    let (yes, no) = (Some(true), Some(false));
    let groups = "e * X -> X\nX * e -> X\ninv(X) * X -> e\ninv(inv(X)) -> X\n";
    let completed = format!("{groups}inv(e) -> e\nX * inv(X) -> e\n");
    // The program, whether it is confluent, and whether it terminates.
    let cases = [
        (groups, no, yes),
        (&completed, yes, yes),
        (
            "ack(0, N) -> s(N)\nack(s(M), 0) -> ack(M, s(0))\nack(s(M), s(N)) -> ack(M, ack(s(M), N))\n",
            yes,
            yes,
        ),
        (
            "even(0) -> true\neven(s(N)) -> odd(N)\nodd(s(N)) -> even(N)\n",
            yes,
            yes,
        ),
        // Locally confluent only.
        ("b -> a\nb -> c\nc -> b\nc -> d\n", no, no),
        // Huet's: no critical pair, and not confluent.
        ("f(X, X) -> a\nf(X, g(X)) -> b\nc -> g(c)\n", None, no),
        // Toyama's: the loop needs two copies that part ways.
        (
            "f(a, b, X) -> f(X, X, X)\ng(X, Y) -> X\ng(X, Y) -> Y\n",
            no,
            None,
        ),
        ("f -> [a | f]\nf -> [b | f]\n", no, no),
        ("f(X) -> g(s(X))\ng(s(s(X))) -> h(f(s(X)))\n", yes, no),
        ("f -> g(_Free)\ng(a) -> f\n", None, None),
        // Only the imported rules that are reached count.
        ("import choice\nf(X) -> X\n", yes, yes),
        ("import choice\nf -> a ? b\n", no, yes),
        // The built-in rules count.
        ("f(true) -> f(a == a)\n", yes, no),
        ("f(X /\\ Y) -> a\n", no, yes),
        ("f(X == Y) -> f(true)\nf(true) -> true\n", no, yes),
        ("f(X == Y) -> a\nf(Z) -> a\n", None, yes),
        ("set numerals integer\nf(false) -> f(a === b)\n", yes, None),
        ("set numerals integer\nf(2) -> f(1 + 1)\n", yes, None),
        ("set numerals integer\nf -> 1 + 1\nf -> 2\n", yes, yes),
    ];
    for (program, confluent, terminating) in cases {
        let found = object(program);
        let verdicts = json!([found["confluent"], found["terminating"]]);
        assert_eq!(verdicts, json!([confluent, terminating]), "{program}");
    }
}

#[test]
fn a_verdict_shows_its_proof() {
    check("add(A, 0) -> A\nadd(A, s(N)) -> add(s(A), N)\n").says(
        0,
        &[
            "add > s",
            "in the order 2, 1",
            "weakly orthogonal",
            "innermost",
        ],
    );
    check("f(a) -> b\nf(X) -> c\n").says(
        0,
        &["does not join", "two normal forms", "f(a) gives b and c"],
    );
    check("from(N) -> [N | from(s(N))]\n").says(
        0,
        &[
            "own instance, at 2",
            "for normalized",
            "covers rewrite, basic",
        ],
    );
    assert_eq!(
        object("f -> g\nf -> a\ng -> a\n")["critical_pairs"][0]["joins"],
        true
    );
}

#[test]
fn a_long_chain_of_calls_is_ordered() {
    let rule = |n: usize| format!("f{n}(s(X)) -> c(f{n}(X), f{}(X))\n", n + 1);
    let found = object(&(0..10_000).map(rule).collect::<String>());
    assert_eq!(
        json!([found["confluent"], found["terminating"]]),
        json!([true, true])
    );
}

#[test]
fn typed_rules_come_before_the_prelude() {
    let own = repl("twice(X) -> (X, X)\n:list\n:check\n");
    own.says(
        0,
        &[
            "1 rule, simple uniform",
            ":list all",
            "do not depend on sharing",
        ],
    );
    assert!(!own.out.contains(" * "), "{}", own.out);
    let all = repl("twice(X) -> (X, X)\n:list all\n").out;
    assert!(all.rfind("twice(X)") < all.find(" * "), "{all}");
}

#[test]
fn sharing_is_blamed_on_a_rule_of_the_user() {
    check("import nat\nimport choice\nmine: twice(X) -> X * X\ncoin -> 0 ? s(0)\n")
        .says(0, &["mine copies an argument"]);
}

#[test]
fn types_of_terms_and_names() {
    repl(":type ++\n:type s\n:type [s(X) | Ys]\n:type (X, [])\n").says(
        0,
        &[
            "++ :: list(A), list(A) -> list(A)",
            "s :: nat -> nat",
            "Ys :: list(nat)",
            "(X, []) :: (A, list(B))",
        ],
    );
    let desk = Desk::with(&[(
        "p.flp",
        "half(0) -> 0\nhalf(s(s(N))) -> s(half(N))\nodd -> [[], true]\n",
    )]);
    desk.pipe(&["p.flp"], ":type half\n")
        .says(0, &["half :: sort1 -> sort1", "data sort1 = 0 | s(sort1)"]);
    let refused = desk.pipe(&["p.flp"], ":type odd\n");
    assert!((refused.out + &refused.err).contains("has the type"));
}

#[test]
fn check_gives_the_types_of_own_operations() {
    let typed = "import nat\ntwice(X) -> X + X\nnone -> []\n";
    assert_eq!(
        object(typed)["types"],
        json!({"twice": "nat -> nat", "none": "list(A)"})
    );
    check(typed).says(0, &["twice :: nat -> nat"]);
    assert_eq!(object("odd -> [[], true]\n").get("types"), None);
}

#[test]
fn list_shows_own_declarations() {
    let run = repl("data coin = heads | tails\n:list\n");
    run.says(0, &["data coin = heads | tails\nNo rules.\n:list all"]);
    assert!(!run.out.contains("data nat"), "{}", run.out);
}
