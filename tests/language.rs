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

const NAT: &str = "data nat = 0 | s(nat)\n";

#[test]
fn forms_of_type_declarations() {
    let typed = include_str!("fixtures/typed.flp");
    assert_eq!(solve(typed, "both", &[]).values(), ["(s(0), true)"]);
    // Neither `data` nor `::` is taken from a program that has its own.
    assert_eq!(
        solve("data -> a\nf(data) -> b", "data", &[]).values(),
        ["a"]
    );
    let desk = Desk::with(&[
        ("op.flp", "infixr 5 ::"),
        ("p.flp", "import nat\nimport \"op.flp\"\na :: b -> c"),
    ]);
    assert_eq!(desk.json(&["solve", "p.flp", "a :: b"]).values(), ["c"]);
    desk.pipe(&["p.flp"], "b :: a -> done\nb :: a\n")
        .says(0, &["\ndone\n"]);
}

#[test]
fn a_faulty_declaration_has_its_place() {
    for (text, words) in [
        (
            "data t = c(nta)",
            &["no type `nta`", "p.flp:2:12", "did you mean `nat`"][..],
        ),
        ("data t = c(list)", &["takes 1 argument, not 0"]),
        ("data t = c(A)", &["`A` is not a parameter"]),
        ("data t(A, A) = c", &["a parameter twice"]),
        ("data t = c | c", &["`c` is declared twice"]),
        ("data t = 0", &["`0` is declared twice", "first here"]),
        ("data t = true", &["built-in type `bool`"]),
        ("data list(A) = nil", &["`list` is built in"]),
        ("data T = c", &["lower-case"]),
        ("data t = Red | Green", &["lower-case", "p.flp:2:10"]),
        (
            "data t = c\nc -> 0",
            &["`c` is an operation", "it has this rule"],
        ),
        (
            "data nat = s(nat) | 0",
            &["two different", "data nat = 0 | s(nat)"],
        ),
        ("f :: nat", &["no rules"]),
        (
            "f :: (nat, nat) -> nat\nf(X, Y) -> X",
            &["has 2 arguments, but its signature has 1"],
        ),
        ("f :: nat -> nat -> nat\nf(X, Y) -> X", &["one arrow"]),
        ("f :: [nat]\nf -> []", &["`list(A)`"]),
        ("f :: nat\nf :: bool\nf -> 0", &["two signatures"]),
        ("f -> zero", &["`zero` has no rules and no `data`"]),
        ("f(X) -> X + X", &["import nat"]),
    ] {
        check(&format!("{NAT}{text}")).says(2, words);
    }
}

#[test]
fn a_type_error_shows_both_types_and_their_origins() {
    let program = format!("{NAT}f(0) -> true\nf(s(N)) -> N");
    let words = [
        "`N` has the type `nat`, but the result of `f` must be `bool`",
        "p.flp:3:12",
    ];
    check(&program).says(2, &words).says(
        2,
        &[
            "`bool` comes from here",
            "`nat` comes from this declaration",
        ],
    );
    assert_eq!(
        solve(&program, "f(s(0))", &["--types", "off"]).values(),
        ["0"]
    );
    let desk = Desk::with(&[("p.flp", NAT), ("u.flp", "f(0) -> true\nf(s(N)) -> s(N)")]);
    desk.run(&["solve", "p.flp", "[0, s(true)]"])
        .says(2, &["goal:1:7", "the argument of `s`"]);
    desk.run(&["check", "u.flp", "--types", "on"])
        .says(0, &["warning", "is the sort of"]);
    common::repl("f :: nat -> nat\nf(X) -> X\nf(true)\n").says(0, &["warning", "\ntrue\n"]);
}

#[test]
fn the_preludes_types_give_way() {
    let replaced = format!("import nat\n{NAT}true + X -> X");
    assert_eq!(solve(&replaced, "true + false", &[]).values(), ["false"]);
    assert_eq!(
        solve("import list\ns(X) -> X", "length([a])", &[]).values(),
        ["0"]
    );
    let integers =
        "import list\nset numerals integer\nf :: list(int) -> int\nf(Xs) -> head(Xs) + 1";
    assert_eq!(solve(integers, "f([4])", &[]).values(), ["5"]);
}

#[test]
fn boolean_equality_leaves_a_programs_own_names() {
    let value = |program: &str, goal: &str| solve(program, goal, &[]).values();
    assert_eq!(
        value("import eq", "(a === a, a ≠ a, a /== b)"),
        ["(true, false, true)"]
    );
    assert_eq!(value("import eq\nset numerals integer", "1 /= 2"), ["true"]);
    assert_eq!(
        value("import eq\nX === Y -> mine", "(a === b, a /= b)"),
        ["(mine, true)"]
    );
    assert_eq!(value("import eq\nleft(X /= Y) -> X", "left(a /= b)"), ["a"]);
    assert_eq!(
        value("import eq\ninfixl 4 ===", "a === b === false"),
        ["true"]
    );
}
