//! Saved sessions.

mod common;

use common::{Desk, project, repl};

const LOOK: &str = ":list\n:set\n:tree all\n:choices\n:step\n:undo\n";

#[test]
fn a_session_comes_back_whole_without_its_files() {
    let desk = Desk::with(&[
        ("p.flp", "import \"q.flp\"\nimport nat"),
        ("q.flp", "double(X) -> X + X"),
    ]);
    let work =
        "f(X) -> X <= double(X)\n:strategy lazy\n:goal f(X)\n:run 3\n:tree 2\n:goto 4\n:save s\n";
    let before = desk.pipe(&["p.flp"], &format!("{work}{LOOK}"));
    ["p.flp", "q.flp"]
        .iter()
        .for_each(|name| std::fs::remove_file(desk.path(name)).unwrap());
    let after = desk.pipe(&[], &format!(":restore s\n:save t\n{LOOK}"));
    assert_eq!(
        after.says(0, &[]).out.split_once("in t.").unwrap().1,
        before.out.split_once("in s.").unwrap().1
    );
    assert_eq!(desk.read("s"), desk.read("t"));
}

#[test]
fn format_1_opens() {
    let run = Desk::new().pipe(
        &[],
        &format!(
            ":restore {}\n:path\n:undo",
            project("tests/fixtures/format-1.session")
        ),
    );
    run.says(
        0,
        &[
            "#3  s(M1) ≤ s(M1 + s(M1))",
            "composed substitution {X/s(M1)}",
            "Took back: double(X) -> X + X",
        ],
    );
}

#[test]
fn format_1_keeps_the_tree_that_it_had_without_types() {
    let desk = Desk::new();
    let file = project("tests/fixtures/format-1-strict.session");
    let tree = [
        "Types are off",
        "#5  X1 ≈ Y1",
        "{X/true, Y/true} ⇝ #2",
        "{X1/[], Y1/[]} ⇝ #12",
        "#19  (X3 ≈ Y3 ∧ X4 ≈ Y4) ∧ X2 ≈ Y2",
    ];
    desk.pipe(&[], &format!(":restore {file}\n:save s\n:tree all"))
        .says(0, &tree);
    assert!(desk.read("s").starts_with("narrows session 2\n"));
    desk.pipe(&[], ":restore s\n:tree all").says(0, &tree);

    let typed = desk.pipe(&[], ":restore s\n:set types on\n:tree 2");
    let (_, after) = typed.says(0, &[]).out.split_once("#0").unwrap();
    assert!(after.contains("{X/0, Y/0}") && !after.contains("X/true"));
}

#[test]
fn format_1_gets_types_where_they_change_nothing() {
    let file = project("tests/fixtures/format-1.session");
    let desk = Desk::new();
    let run = desk.pipe(&[], &format!(":restore {file}\n:save s"));
    assert!(!run.says(0, &[]).out.contains("types"));
    assert!(!desk.read("s").contains("types off"));
}

#[test]
fn format_2_opens() {
    let file = project("tests/fixtures/format-2.session");
    let run = repl(&format!(":restore {file}\n:tree all\n1 /= 2"));
    run.says(0, &["#3  X1 ≈ Y1", "{X/0, Y/0} ⇝ #2", "true\n1 answer"]);
    assert!(!run.out.contains("X/true") && !run.out.contains("Types are off"));
}

#[test]
fn format_3_opens() {
    let file = project("tests/fixtures/format-3.session");
    let desk = Desk::new();
    let words = [
        "#3  let s1 = O ? S O in",
        "#4  add O O : map double []",
        "Took back: double x = add x x",
    ];
    desk.pipe(&[], &format!(":restore {file}\n:save s\n:path\n:undo"))
        .says(0, &words);
    assert_eq!(desk.read("s"), fixture("format-3"));
}

fn fixture(name: &str) -> String {
    let path = project(&format!("tests/fixtures/{name}.session"));
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

#[test]
fn format_4_opens_in_its_lesson_and_has_the_students_own_work() {
    let desk = Desk::with(&[("s", &fixture("format-4"))]);
    desk.pipe(&[], ":restore s\n\n:lesson stop\n:path\n:undo")
        .says(
            0,
            &[
                "#2  0 ≤ 0    Its steps under lazy?",
                "R2 and R3 demand position 2",
                "composed substitution {X/s(M1)}",
                "Took back: double(X) -> X + X",
            ],
        );
}

/// Restores the fixture of format 4 with one field of its lesson changed, and presses Enter.
fn restore_lesson(field: &str, value: serde_json::Value) -> common::Run {
    let text = fixture("format-4");
    let (header, json) = text.split_once('\n').unwrap();
    let mut saved: serde_json::Value = serde_json::from_str(json).unwrap();
    *saved["lesson"].pointer_mut(field).unwrap() = value;
    let desk = Desk::with(&[("s", &format!("{header}\n{saved}"))]);
    let run = desk.pipe(&[], ":restore s\n\n:lesson stop");
    assert!(!desk.path("planted").exists());
    run
}

#[test]
fn a_saved_lesson_is_checked_like_any_other() {
    use serde_json::json;

    let planting =
        json!({"file": {"folder": "", "lines": ["A", "", "B", "", "C", "", "> :save planted"]}});
    restore_lesson("/bookmark/script", planting).says(2, &["a lesson cannot run :save"]);
    restore_lesson("/bookmark/script/built_in", json!(0)).says(2, &["numbered 1 to"]);
    restore_lesson("/own_work/tree/current", json!(99)).says(2, &["damaged", "#99"]);
    for count in ["paragraphs", "commands"] {
        restore_lesson(&format!("/bookmark/place/{count}"), json!(u32::MAX))
            .says(0, &["Back to what you had: 7 rules"]);
    }
}

#[test]
fn other_files_are_refused_and_left_alone() {
    let good = std::fs::read_to_string(project("tests/fixtures/format-1.session")).unwrap();
    for (text, reason) in [
        (&good[..good.len() / 2], "damaged"),
        ("narrows session 2000\n{}", "newer"),
        ("f -> a", "not a saved session"),
    ] {
        let desk = Desk::with(&[("s", text)]);
        let run = desk.pipe(&[], ":restore s\n:save s\n1 + 1");
        assert_eq!(run.says(2, &["2\n1 answer"]).err.matches(reason).count(), 2);
        assert_eq!(desk.read("s"), text);
    }
    let desk = Desk::with(&[("s", &good.replace("\"current\": 3", "\"current\": 99"))]);
    desk.pipe(&[], ":restore s").says(2, &["damaged", "#99"]);
}

#[test]
fn restoring_runs_no_command() {
    let good = std::fs::read_to_string(project("tests/fixtures/format-1.session")).unwrap();
    let desk = Desk::with(&[("s", &good.replace("double(X) -> X + X", ":save planted"))]);
    desk.pipe(&[], ":restore s").says(2, &["damaged"]);
    assert!(!desk.path("planted").exists());
}

#[test]
fn a_failed_save_says_why() {
    Desk::new()
        .pipe(&[], ":save absent/s")
        .says(2, &["cannot write absent/s"]);
}

#[test]
fn an_action_that_fails_changes_nothing() {
    let desk = Desk::with(&[("bad.flp", "f(")]);
    let failing = ":load bad.flp\n:import absent\n:goal f(\n\n:lesson 99\n:restore absent\n:use";
    let script = format!(":set strategy auto\n:goal X + Y\n:step 2\n:save s\n{failing}\n:save t");
    desk.pipe(&[], &script).says(2, &[]);
    assert_eq!(desk.read("s"), desk.read("t"));
}

/// Restores a session that the first-order release saved, with this tree in place of its own.
fn restore_first_order(goal: &str, unfolded: &[usize], current: usize) -> common::Run {
    let text =
        std::fs::read_to_string(project("tests/fixtures/first-order-curry.session")).unwrap();
    let (header, json) = text.split_once('\n').unwrap();
    let mut saved: serde_json::Value = serde_json::from_str(json).unwrap();
    let tried = [unfolded, &[current]].concat();
    saved["goal"] = goal.into();
    saved["tree"] = serde_json::json!({"unfolded": unfolded, "tried": tried, "current": current});
    Desk::with(&[("s", &format!("{header}\n{saved}"))]).pipe(&[], ":restore s\ndouble (S O)")
}

#[test]
fn a_first_order_curry_session_comes_back_whole() {
    let file = project("tests/fixtures/first-order-curry.session");
    let desk = Desk::new();
    let look = ":path\n:undo";
    let words = ["{x/S O}", "Took back: double x = add x x"];
    let run = desk.pipe(&[], &format!(":restore {file}\n:save s\n{look}"));
    assert!(!run.says(0, &words).out.contains("earlier release"));
    assert!(desk.read("s").starts_with("narrows session 3\n"));
    desk.pipe(&[], &format!(":restore s\n{look}"))
        .says(0, &words);
}

#[test]
fn a_step_that_is_silent_now_is_not_counted() {
    restore_first_order("shared", &[0, 1, 2, 3], 5).says(0, &["#5 is now #4", "(1, 1 + 1)"]);
}

#[test]
fn a_derivation_that_is_gone_leaves_its_nearest_ancestor() {
    let notice = "nearest ancestor of #3";
    restore_first_order("second [1, 2]", &[0, 1, 2], 3)
        .says(0, &[notice, "#1  case [1, 2] of", "S (S O)"]);
    restore_first_order("id (2 ^ 2)", &[0, 1, 2], 3).says(0, &[notice, "#1  2 ^ 2"]);
    restore_first_order("absent O", &[0], 1).says(0, &["has no tree now", "S (S O)"]);
}
