//! The `.flp` language: what it reads, and what it says of mistakes.

mod common;

use common::{Desk, Run, solve};

fn check(program: &str) -> Run {
    Desk::with(&[("p.flp", program)]).run(&["check", "p.flp"])
}

#[test]
fn forms_of_rules() {
    for (program, goal, values) in [
        ("f := a; g → f. h -> g", "h", &["a"][..]),
        ("f(X) ->\n a\n | b\n if X ≈ 0", "f(0)", &["a", "b"]),
        (
            "f(X) -> Y ⇐ X =:= s(Y) where Y free",
            "f(s^2(0))",
            &["s(0)"],
        ),
        (
            "if(true, X, Y) -> X\nset(X) -> X",
            "set(if(true, a, b))",
            &["a"],
        ),
        (
            "año(X) -> 'a b'([X, _y | X], (X, X))",
            "an\u{303}o('it\\'s')",
            &["'a b'([it's, _y1 | it's], (it's, it's))"],
        ),
        (
            "infixr 6 <+>\nX <+> Y -> p(X, Y)",
            "a <+> b <+> c",
            &["p(a, p(b, c))"],
        ),
        (
            "import nat\nset numerals peano",
            "'+'(1, 2) * 2 − 5",
            &["s(0)"],
        ),
        ("f(_, _) -> a", "f(b, c)", &["a"]),
        ("constructors +/2\nf -> a + b", "f", &["a + b"]),
        (
            "true /\\ X -> mine",
            "p(a, f) == p(a, f) /\\ true",
            &["mine"],
        ),
        (
            "true /\\ X -> mine\nf -> a",
            "p(a, f) == p(a, f)",
            &["mine"],
        ),
    ] {
        assert_eq!(solve(program, goal, &[]).values(), values, "{program}");
    }
}

#[test]
fn labels_use_up_numbers() {
    let desk = Desk::with(&[("p.flp", "import bool\nL: f -> a | b\nM: f -> c\nf -> d | e")]);
    desk.pipe(&["p.flp"], ":list")
        .says(0, &["bool.R1:", "L.1:", "L.2:", "M:", "R4:", "R5:"]);
}

#[test]
fn mistakes_have_a_place_and_a_remedy() {
    for (program, words) in [
        ("f(X) = X", ["p.flp:1:6", "`->`"]),
        ("a -> b\nf(X -> X", ["p.flp:2:2", "missing `)`"]),
        ("f -> [a, b)\ng -> a", ["p.flp:1:11", "expected `]`"]),
        ("f(X) -> f(X, X)", ["1 argument here", "2 arguments here"]),
        ("f -> failed(a)", ["p.flp:1:6", "built in"]),
        ("F(X) -> X", ["p.flp:1:1", "write `f`"]),
        ("f -> a < b < c", ["p.flp:1:12", "brackets"]),
        ("f -> 'a", ["p.flp:1:6", "never closed"]),
        ("f(X) -> X where X free", ["p.flp:1:17", "not free"]),
        ("set search deep", ["p.flp:1:12", "fair, bfs or dfs"]),
        ("f ->", ["p.flp:1:3", "missing"]),
        ("L: f -> a\nL: g -> a", ["p.flp:2:1", "labelled `L`"]),
        ("f -> s^10000001(0)", ["p.flp:1:6", "10,000,000"]),
    ] {
        check(program).says(2, &words);
    }
}

#[test]
fn likely_slips_are_warnings() {
    for (program, words) in [
        ("double(x) -> p(x, x)", "a variable starts with a capital"),
        (
            "length([]) -> 0\nlength([X | L]) -> s(lenght(L))",
            "did you mean `length`?",
        ),
        ("f(g(X)) -> X\ng(X) -> X", "inside a pattern"),
        ("f(Xs) -> Xz", "did you mean `Xs`?"),
    ] {
        check(program).says(0, &["warning", words]);
    }
}

#[test]
fn ten_errors_are_shown_and_the_rest_counted() {
    let run = check(&"f = a\n".repeat(13));
    assert_eq!(
        run.says(2, &["3 more errors"])
            .err
            .matches("error:")
            .count(),
        10
    );
}

#[test]
fn imports() {
    let desk = Desk::with(&[
        (
            "top.flp",
            "import \"lib/left.flp\"\nimport \"lib/base.flp\"\nset search bfs\ng -> mine",
        ),
        ("lib/left.flp", "import \"base.flp\"\nf -> p(g, h)"),
        ("lib/base.flp", "set answers 1\ng -> theirs\nh -> a | b"),
        ("loop.flp", "import \"./loop.flp\""),
    ]);
    assert_eq!(
        desk.json(&["solve", "top.flp", "f"]).values(),
        ["p(mine, a)"]
    );
    assert_eq!(
        desk.json(&["solve", "top.flp", "f", "--answers", "all"])
            .values(),
        ["p(mine, a)", "p(mine, b)"]
    );
    desk.run(&["check", "loop.flp"]).says(2, &["cycle"]);
}

#[test]
fn files_as_people_save_them() {
    let text = "% café\nmáximo(X) -> fin(X - a')\n?- máximo(b)\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<u8>>()
    };
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', "\r\n")
            .replace(' ', "\u{a0}\t")
            .trim_end()
            .into(),
        text.replace("->", "⟶")
            .replace(" - ", " − ")
            .replace('\'', "’")
            .replace("fi", "ﬁ")
            .into_bytes(),
    ] {
        let desk = Desk::new();
        desk.write("p.flp", bytes);
        assert_eq!(desk.json(&["solve", "p.flp"]).values(), ["fin(b - a')"]);
    }
}

#[test]
fn a_users_text_cannot_drive_the_terminal() {
    assert!(
        !check("f -> 'a\x1b[2J' % \x1b[2J")
            .says(2, &["cannot stand here"])
            .err
            .contains('\x1b')
    );
}

#[test]
fn a_source_line_is_shown_with_its_own_number() {
    let program = format!("f(a) -> a\n{}g -> f(a, a)\n", "\n".repeat(10));
    let desk = Desk::with(&[("p.flp", &program)]);
    desk.run(&["check", "p.flp"]).says(
        2,
        &[
            "p.flp:12:6 ",
            " 12 │ g -> f(a, a)",
            "p.flp:1:1 ",
            "  1 │ f(a) -> a",
        ],
    );
    desk.run(&["check", "p.flp", "--color", "always", "--ascii"])
        .says(2, &["p.flp:12:6 ", "12 |"]);
}
