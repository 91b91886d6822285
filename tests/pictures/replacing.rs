//! Which files `:export` replaces.

use crate::common::{Desk, Run, project};

const NAMES: [&str; 4] = ["a.svg", "a.dot", "a.tex", "a.html"];
/// As the first release wrote them.
const UNSTAMPED: [&str; 5] = [
    "tree.svg",
    "tree.dot",
    "tree.tex",
    "derivation.tex",
    "tree.html",
];

fn export(desk: &Desk, goal: &str, argument: &str) -> Run {
    desk.pipe(
        &[],
        &format!(":example leq\n:goal {goal}\n:export {argument}"),
    )
}

#[track_caller]
fn assert_replaced(name: &str, text: &str) {
    let desk = Desk::with(&[(name, text)]);
    export(&desk, "Other + 0", name).says(0, &["Wrote the"]);
    assert!(desk.read(name).contains("Other"));
}

#[track_caller]
fn assert_kept(name: &str, text: &str) {
    let desk = Desk::with(&[(name, text)]);
    let way_out = format!(":export {name} force");
    export(&desk, "Other + 0", name).says(2, &["is left as it is", &way_out]);
    assert_eq!(desk.read(name), text);
}

/// An export is replaced, and no longer once there is a line of the user's anywhere in it.
fn assert_replaced_unless_changed(name: &str, text: &str) {
    assert_replaced(name, text);
    assert_replaced(name, &text.replace('\n', "\r\n"));
    let lines: Vec<&str> = text.lines().collect();
    for at in [0, 2, lines.len() / 2, lines.len() - 1, lines.len()] {
        let mut changed = lines.clone();
        changed.insert(at, "Week 3: lazy narrowing");
        assert_kept(name, &changed.join("\n"));
    }
}

#[test]
fn an_export_is_replaced_unless_it_was_changed() {
    for name in NAMES {
        let desk = Desk::new();
        export(&desk, "X <= X + X", name).says(0, &[]);
        assert_replaced_unless_changed(name, &desk.read(name));
    }
}

#[test]
fn so_is_one_of_the_first_release() {
    for name in UNSTAMPED {
        let text = std::fs::read_to_string(project(&format!("tests/pictures/unstamped/{name}")));
        assert_replaced_unless_changed(name, &text.unwrap().replace('\r', ""));
    }
}

#[test]
fn so_is_a_picture_from_the_shell_and_an_empty_file() {
    let program = project("examples/leq.flp");
    let run = Desk::new().run(&["deftree", &program, "+", "--format", "svg"]);
    assert_replaced("a.svg", &run.out);
    assert_replaced("a.svg", "");
}

#[test]
fn a_document_with_a_pasted_figure_is_kept_unless_one_insists() {
    let figure = include_str!("unstamped/tree.tex");
    let start = figure.find("% The figure starts").unwrap();
    let end = figure.find("\\pdfpagewidth").unwrap();
    let slides = format!(
        "\\documentclass{{article}}\n\\usepackage{{amsmath,amssymb,tikz}}\n\\begin{{document}}\n{}\\end{{document}}\n",
        &figure[start..end]
    );
    assert_kept("slides.tex", &slides);

    let desk = Desk::with(&[("my slides.tex", &slides)]);
    export(&desk, "Other + 0", "my slides.tex force")
        .says(0, &["Wrote the tree to my slides.tex."]);
    assert!(desk.read("my slides.tex").contains("Other"));
}

#[test]
fn a_file_that_is_no_text_is_kept() {
    let desk = Desk::new();
    desk.write("a.svg", [0x1f, 0x8b, 0xff]);
    export(&desk, "X + 0", "a.svg").says(2, &["is left as it is"]);
    assert_eq!(
        std::fs::read(desk.path("a.svg")).unwrap(),
        [0x1f, 0x8b, 0xff]
    );
}
