//! `:term`, and the notation of terms whose positions are counted.

mod common;

use common::{Desk, Run, project, repl};

const OR: &str = r"(true \/ true \/ true) \/ X \/ false";
const OR_COUNTED: &str = "(true ∨ (true ∨ true)) ∨ (X ∨ false)";

/// What the last `:term` printed, for a goal of a program.
fn drawn(program: &str, lines: &str) -> String {
    let run = Desk::with(&[("p.flp", program)]).pipe(&["p.flp"], lines);
    let out = &run.says(0, &[]).out;
    out[out.rfind("\n#").unwrap() + 1..].to_owned()
}

fn example(name: &str, lines: &str) -> Run {
    Desk::new().pipe(&[&project(&format!("examples/{name}"))], lines)
}

#[test]
fn a_shared_call_is_drawn_once_and_its_copies_each() {
    let program = "coin -> 0\ncoin -> s(0)\ntwice(X) -> p(s(X), X)";
    let term = |sharing| {
        drawn(
            program,
            &format!(":set sharing {sharing}\n:goal twice(coin)\n:step\n:term"),
        )
    };
    // The strategy reaches the redex at 1.1, and it is marked where its node is drawn.
    assert_eq!(
        term("on"),
        "#1  let S1 = coin in p(s(S1), S1)
p  at Λ
├─ s  at 1
│  └─ same node as 2  at 1.1
└─ coin  at 2, redex of R1, R2
"
    );
    assert_eq!(
        term("off"),
        "#1  p(s(coin), coin)
p  at Λ
├─ s  at 1
│  └─ coin  at 1.1, redex of R1, R2
└─ coin  at 2
"
    );
}

#[test]
fn a_part_keeps_its_positions_and_a_power_opens_from_its_own() {
    let term = |top| {
        drawn(
            "f(X, Y) -> s(X)",
            &format!(":goal f(0, f(s^6(X), 0))\n:term {top}"),
        )
    };
    assert!(term("2").ends_with("\nf  at 2\n├─ s^6(X)  at 2.1\n└─ 0  at 2.2\n"));
    assert!(term("2.1").ends_with("└─ X  at 2.1.1.1.1.1.1.1\n"));
    assert_eq!(term("root"), term(""));
}

#[test]
fn a_wrong_position_is_refused() {
    repl(":term").says(2, &["there is no goal yet"]);
    for (typed, words) in [
        ("3", "has no position 3"),
        ("1.1", "has no position 1.1"),
        ("0", "is no position"),
        ("1.", "is no position"),
        ("99999999999", "is no position"),
        ("s(X)", ":goal"),
    ] {
        repl(&format!(":goal X + Y\n:term {typed}")).says(2, &[words]);
    }
}

#[test]
fn a_huge_term_is_cut_in_text_and_in_every_picture() {
    let wide = format!("w({})", vec!["0"; 100_000].join(", "));
    let long = format!("[{}]", vec!["0"; 50_000].join(", "));
    let chain = vec!["0"; 50_000].join(" + ");
    for goal in [&wide, &long, &chain, "s^100000(0)"] {
        let desk = Desk::with(&[("p.flp", &format!("set types off\n0 + X -> s(X)\n?- {goal}"))]);
        let exports = ["svg", "dot", "tex", "html"].map(|format| format!(":export t.{format}\n"));
        let run = desk.pipe(
            &["p.flp"],
            &format!(":goals 1\n:term\n{}", exports.concat()),
        );
        run.says(0, &[" symbols", ":term POSITION"]);
        assert!(run.out.lines().count() < 250);
        assert_eq!(run.out.matches("it is cut off").count(), exports.len());
    }
}

#[test]
fn a_graph_of_an_exponential_tree_is_drawn_whole() {
    let goal = format!("{}coin{}", "d(".repeat(20), ")".repeat(20));
    let program = "set sharing on\ncoin -> 0\nd(X) -> p(X, X)";
    let term = drawn(program, &format!(":goal {goal}\n:run 20\n:term"));
    assert_eq!(term.matches("same node as").count(), 20, "{term}");
    assert_eq!(term.matches("─ coin").count(), 1);
}

#[test]
fn a_construct_of_curry_numbers_its_arguments() {
    repl(":curry\n:goal let y = 2 in map (\\x -> x + y) [1]\n:term")
        .says(0, &["├─ \\x -> x + $1  at 1\n│  └─ 2  at 1.1\n└─ :  at 2"]);
}

#[test]
fn nested_operators_keep_their_brackets_where_positions_are_counted() {
    for command in [":tree 0", ":path", ":why", ":term", ":quiz"] {
        let run = example("parallel-or.flp", &format!(":goal {OR}\n{command}"));
        assert!(
            run.out.matches(OR_COUNTED).count() >= 2,
            "{command}: {run:?}"
        );
    }
    repl(":goal 1 + 2 - 3").says(0, &["#0  (1 + 2) - 3"]);
    repl(":curry\n:goal 1 ? 2 ? 3").says(0, &["#0  1 ? (2 ? 3)"]);
}

#[test]
fn a_line_is_not_spent_on_the_brackets_before_a_deep_redex() {
    let goal = vec!["0"; 1000].join(" + ");
    let heading = drawn("0 + X -> X", &format!(":goal {goal}\n:term"));
    assert!(
        heading.lines().next().unwrap().ends_with(") + 0) + 0"),
        "{heading}"
    );
}

#[test]
fn rules_answers_and_json_have_no_further_brackets() {
    let desk = Desk::with(&[("p.flp", "f(X) -> X + X + X\ng -> a")]);
    desk.pipe(&["p.flp"], ":list\nf(a)")
        .says(0, &["f(X) → X + X + X", "\na + a + a\n"]);
    desk.run(&["solve", "p.flp", "f(a)"])
        .says(0, &["a + a + a"]);
    desk.run(&["convert", "p.flp", "--to", "flp"])
        .says(0, &["X + X + X"]);
    let tree = desk.json(&["tree", "p.flp", "f(a)"]).object();
    assert_eq!(tree["nodes"][1]["term"], "a + a + a");
}

#[test]
fn the_quiz_takes_a_term_of_curry_with_those_brackets_or_without() {
    let desk = Desk::with(&[(
        "p.curry",
        "f :: Int -> Int\nf x = g x + x + x\n  where g y = y\n",
    )]);
    for typed in ["g 1 + 1 + 1", "(g 1 + 1) + 1"] {
        desk.pipe(&["p.curry"], &format!(":quiz f 1\n{typed}"))
            .says(0, &["Right"]);
    }
}

#[test]
fn the_constructor_of_lists_is_never_quoted() {
    let desk = Desk::with(&[("p.flp", "f([X | Xs]) -> f(Xs)")]);
    let run = desk.pipe(&["p.flp"], ":goal f([a])\n:why\n:term\n:check\n:deftree f");
    run.says(0, &["the constructor [_|_]", "└─ [_|_]  at 1"]);
    assert!(!run.out.contains("[|]"), "{}", run.out);
}

#[cfg(target_os = "linux")]
#[test]
fn the_view_shows_the_term_of_its_node() {
    let desk = Desk::new();
    let mut pty = common::pty::Pty::start(&desk, (80, 24), &[&project("examples/leq.flp")]);
    pty.enter(":goal X <= X + X")
        .enter(":step 2")
        .enter(":view");
    pty.wait("the view", vt100::Screen::alternate_screen)
        .press("t");
    pty.wait_for("Term, at #2").wait_for("M1  at 2.1.2.1");
}
