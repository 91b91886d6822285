//! Long substitutions, and conjunctions.

use super::*;

/// A program whose one step binds so many variables, and the goal that takes it.
fn binding(desk: &Desk, variables: usize) -> String {
    let names: Vec<String> = (1..=variables).map(|number| format!("X{number}")).collect();
    let zeros = vec!["0"; variables];
    desk.write("wide.flp", format!("f({}) -> true", zeros.join(", ")));
    format!("f({})", names.join(", "))
}

#[test]
fn a_wide_derivation_is_broken_into_lines() {
    let desk = desk();
    let goal = binding(&desk, 150);
    let arguments = ["solve", "wide.flp", &goal];
    let svg = draw(&desk, &arguments, "wide.svg");
    let (_, width) = svg.split_once(" width=\"").unwrap();
    let width: f64 = width.split('"').next().unwrap().parse().unwrap();
    assert!(width < 1200.0, "{width}");
    assert_eq!(
        svg.matches(">X150<").count(),
        2,
        "in the step and in the answer"
    );
    if has_latex() {
        assert_eq!(typeset(&desk, &arguments).matches("X150/0").count(), 2);
        let goal = binding(&desk, 3000);
        assert_has(&typeset(&desk, &["solve", "wide.flp", &goal]), &["X100/0"]);
    }
}

#[test]
fn a_conjunction_has_more_room_than_an_equation() {
    let desk = desk();
    let goal = ["solve", "leq.flp", "X == 'a & b' & Y == 0"];
    assert_has(&draw(&desk, &goal, "both.svg"), &["≈ 'a &amp; b'  &amp;  "]);
    assert_has(&draw(&desk, &goal, "both.tikz"), &[r"\;\;\mathrel{\&}\;\;"]);
    if has_latex() {
        assert_has(&typeset(&desk, &goal), &["&Y≈0"]);
    }
}

#[test]
fn a_derivation_taller_than_a_page_is_cut_and_marked() {
    let desk = desk();
    let zeros = vec!["0"; 300].join(", ");
    desk.write("tall.flp", format!("f([{zeros}]) -> true"));
    let calls = (0..20).map(|call| {
        let names: Vec<String> = (0..300).map(|own| format!("X{call}a{own}")).collect();
        format!("f([{}])", names.join(", "))
    });
    let goal = calls.collect::<Vec<_>>().join(" & ");
    if has_latex() {
        let text = typeset(&desk, &["solve", "tall.flp", &goal]);
        assert_has(&text, &["true", "Cutoffat"]);
    }
}
