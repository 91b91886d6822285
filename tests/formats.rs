//! The competitions' formats, and conversion.

mod common;

use common::{Desk, Run, project};

fn solve(fixture: &str, goal: &str) -> Run {
    Desk::new().json(&[
        "solve",
        &project(&format!("tests/fixtures/{fixture}")),
        goal,
        "--answers",
        "1",
    ])
}

fn check(name: &str, text: &str) -> Run {
    Desk::with(&[(name, text)]).run(&["check", name])
}

#[test]
fn a_files_symbols_are_its_own() {
    assert_eq!(
        solve("division.ari", "'div mod'(s^5(0), s(s(0)))").values(),
        ["pair(s(s(0)), s(0))"]
    );
    assert_eq!(
        solve("division.ari", "Minus(s(0), s(0)) == yes").values(),
        ["pair(0, yes)"]
    );
    assert_eq!(
        solve("division.ari", "Minus(X, s(0)) =:= 0").lines()[0]["answer"]["X"],
        "s(0)"
    );
    assert_eq!(
        solve("even.trs", "even(s(0) + s(0))")
            .says(0, &["STRATEGY"])
            .values(),
        ["true"]
    );
    assert_eq!(solve("even.trs", "0 == spare").values(), ["spare & 0"]);
}

#[test]
fn rec_goals_have_one_value_and_files_include_others() {
    let desk = Desk::with(&[(
        "more.rec",
        "REC-SPEC More : Maximum Maximum\nOPNS\n twice : Nat -> Nat\nRULES\n twice(n) -> add(n, n)\nEVAL\n twice(S(Z))\nEND-SPEC",
    )]);
    desk.write(
        "maximum.rec",
        std::fs::read(project("tests/fixtures/maximum.rec")).unwrap(),
    );
    for engine in ["auto", "stepper"] {
        assert_eq!(
            desk.json(&[
                "solve",
                "maximum.rec",
                "--answers",
                "all",
                "--engine",
                engine
            ])
            .values(),
            ["'S'('S'('Z'))", "'Z'"]
        );
        assert_eq!(
            desk.json(&["solve", "more.rec", "--engine", engine])
                .values(),
            ["'S'('S'('Z'))"]
        );
    }
}

#[test]
fn what_is_unsupported_is_refused_by_name() {
    check("p.ari", "(format ETRS)\n(fun f 2 :theory AC)")
        .says(2, &["`ETRS` is not supported", "p.ari:1:9"]);
    check("p.ari", "(format CTRS join)").says(2, &["CTRS join"]);
    check("p.ari", "(format TRS :number 2)").says(2, &[":number"]);
    check("p.ari", "(format TRS)\n(fun f 1 :replacement-map ())")
        .says(2, &[":replacement-map", "p.ari:2:"]);
    check("p.ari", "(format TRS)\n(fun f 1)\n(rule (f x) (g x))")
        .says(2, &["`g` is a variable", "p.ari:3:"]);
    check("p.ari", "(format TRS)\n(fun f 1)\n(rule (f x x) x)").says(2, &["two arities"]);
    check(
        "p.ari",
        "(format CTRS oriented)(fun f 1)(rule (f x) x (= x (f x)))",
    )
    .says(0, &["not a constructor term"]);
    check("p.trs", "(VAR x)(THEORY (AC f))(RULES f(x) -> x)").says(2, &["THEORY"]);
    check("p.trs", "(VAR x)\n(RULES f(x) ->= x)").says(2, &["relative", "p.trs:2:13"]);
    check("p.trs", "(VAR x)(RULES x + 0 -> x)").says(2, &["cannot stand here"]);
    check("p.rec", "REC-SPEC P\nMETA\nprint\nEND-META\nEND-SPEC").says(2, &["META"]);
    check(
        "p.rec",
        "REC-SPEC P\nOPNS\n f : -> N\nRULES\n f -> g\nEND-SPEC",
    )
    .says(2, &["`g` is not declared", "p.rec:5:7"]);
}

#[test]
fn a_file_under_another_extension_says_so() {
    let files = [
        "tests/fixtures/division.ari",
        "tests/fixtures/even.trs",
        "tests/fixtures/maximum.rec",
        "examples/antoy.curry",
        "examples/leq.flp",
    ];
    for file in files {
        let (text, own) = (
            std::fs::read_to_string(project(file)).unwrap(),
            file.rsplit('.').next().unwrap(),
        );
        for other in ["ari", "trs", "rec", "curry", "flp"]
            .into_iter()
            .filter(|other| *other != own)
        {
            check(&format!("p.{other}"), &text)
                .says(2, &[&format!("give it the extension .{own}")]);
        }
    }
}

#[test]
fn nesting_is_limited_in_every_format() {
    let nest = |open: &str, depth: usize| format!("{}a{}", open.repeat(depth), ")".repeat(depth));
    for (depth, status) in [(49_000, 0), (51_000, 2)] {
        let words: &[&str] = if status == 0 { &[] } else { &["nesting limit"] };
        check(
            "p.ari",
            &format!(
                "(format TRS)(fun f 0)(fun a 0)(fun s 1)(rule f {})",
                nest("(s ", depth)
            ),
        )
        .says(status, words);
        check("p.trs", &format!("(RULES f -> {})", nest("s(", depth))).says(status, words);
        check("p.curry", &format!("f a = {}", nest("Just (", depth))).says(status, words);
    }
}

#[test]
fn conversion_keeps_the_answers_and_says_what_it_cannot_keep() {
    let desk = Desk::with(&[(
        "p.flp",
        "f(X, Y) -> p(X == Y & g(X), [Y]); g(a) -> true; g(b) -> failed\n?- f(a, a)",
    )]);
    for (format, goal, value) in [
        ("ari", "f(a, Z)", "p(true, cons(a, nil))"),
        ("trs", "f(a, Z)", "p(true, cons(a, nil))"),
        ("curry", "f A z", "'P'(true, ['A'])"),
    ] {
        let file = format!("q.{format}");
        desk.write(
            &file,
            &desk
                .run(&["convert", "p.flp", "--to", format])
                .says(0, &["Renamed", "the goal"])
                .out,
        );
        assert_eq!(desk.json(&["solve", &file, goal]).values(), [value]);
    }
    desk.write("n.flp", "f(X, X) -> X");
    desk.run(&["convert", "n.flp", "--to", "curry"])
        .says(1, &["twice", "R1"]);
    desk.write(
        "d.flp",
        &desk
            .run(&[
                "convert",
                &project("tests/fixtures/division.ari"),
                "--to",
                "flp",
            ])
            .says(0, &["== to equal"])
            .out,
    );
    assert_eq!(
        desk.json(&["solve", "d.flp", "'div mod'(s(0), s(0))"])
            .values(),
        ["pair(s(0), 0)"]
    );
}

/// A program in each format, with a place for a comment and one for the constant that `f` gives.
const TEMPLATES: [(&str, &str); 5] = [
    ("p.flp", "% NOTE\nf -> 'NAME'\n"),
    (
        "p.ari",
        "; NOTE\n(format TRS) (fun f 0) (fun NAME 0) (rule f NAME)\n",
    ),
    ("p.trs", "(COMMENT NOTE)\n(RULES f -> NAME)\n"),
    (
        "p.rec",
        "# NOTE\nREC-SPEC P\nSORTS S\nCONS NAME : -> S\nOPNS f : -> S\nRULES f -> NAME\nEND-SPEC\n",
    ),
    ("p.curry", "{- NOTE -}\ndata T = NAME\nf = NAME\n"),
];

/// Solves `f` in each format, with the comment and the name in these bytes.
fn encoded(note: &[u8], name: &[u8]) -> impl Iterator<Item = Run> {
    TEMPLATES.into_iter().map(move |(file, template)| {
        let (start, rest) = template.split_once("NOTE").unwrap();
        let parts: Vec<&[u8]> = rest.split("NAME").map(str::as_bytes).collect();
        let desk = Desk::new();
        desk.write(file, [start.as_bytes(), note, &parts.join(name)].concat());
        desk.json(&["solve", file, "f"])
    })
}

#[test]
fn western_names_are_read_from_windows_1252() {
    for (note, name) in [
        ("¿qué año?", "Ñú"),
        ("„groß“, 5 µs × 2", "Größe"),
        ("« un café\u{a0}» à l’œil…", "Été"),
        ("", "Aáéíóúñ"),
        ("þú", "Ação"),
    ] {
        let [note_bytes, name_bytes] =
            [note, name].map(|text| encoding_rs::WINDOWS_1252.encode(text).0);
        for run in encoded(&note_bytes, &name_bytes) {
            assert_eq!(run.values(), [format!("'{name}'")], "{run:?}");
        }
    }
}

#[test]
fn utf8_in_a_name_is_not_read_as_windows_1252() {
    for name in ["Tú", "Aà", "Ša", "Aλ", "A数"] {
        for run in encoded(b"caf\xe9", name.as_bytes()) {
            run.says(2, &["line 1 is not UTF-8, though line"]);
        }
    }
    for run in encoded("café →".as_bytes(), b"T\xfa") {
        assert_eq!(run.values(), ["'Tú'"], "{run:?}");
    }
}

#[test]
fn another_encoding_is_refused_in_names_and_passed_over_in_comments() {
    for (encoding, note, name) in [
        (encoding_rs::KOI8_R, "сложение натуральных чисел", "Nноль"),
        (
            encoding_rs::WINDOWS_1251,
            "сложение натуральных чисел",
            "Nда",
        ),
        (encoding_rs::SHIFT_JIS, "自然数の足し算を定義する", "N零"),
        (encoding_rs::GBK, "自然数的加法模型，使用归纳定义", "N零"),
        (
            encoding_rs::ISO_8859_2,
            "sčítání přirozených čísel",
            "Nčíslo",
        ),
        (
            encoding_rs::ISO_8859_7,
            "πρόσθεση φυσικών αριθμών",
            "Nμηδέν",
        ),
    ] {
        let [note, name] = [note, name].map(|text| encoding.encode(text).0);
        for run in encoded(&note, &name) {
            run.says(
                2,
                &["line 1 is not UTF-8, and does not look like Windows-1252"],
            );
        }
        for run in encoded(&note, b"Zero") {
            assert_eq!(run.values(), ["'Zero'"], "{run:?}");
        }
    }
}

#[test]
fn a_conversion_writes_no_name_that_its_format_reserves() {
    let program = "theory(prule, Theory) -> 'define-fun'('a b', 'x;y', '(z)', '', '->')\n\
                   'VAR'('RULES') -> 'a==b'\n";
    let desk = Desk::with(&[("p.flp", program)]);
    desk.run(&["convert", "p.flp", "--to", "ari"]).says(
        0,
        &["(rule (|theory| |prule| theory_) (|define-fun| ab xy z op |->|))"],
    );
    desk.run(&["convert", "p.flp", "--to", "trs"]).says(
        0,
        &[
            "theory(prule,theory_) -> define-fun(ab,x;y,z,op,op_1)",
            "vAR(rULES) -> ab_1",
        ],
    );
}

#[test]
fn a_symbol_with_65536_arguments_is_read_and_written_whole() {
    let arguments = vec!["a"; 65_536].join(", ");
    let program = format!("constructors c/65536\nf -> c({arguments})\n");
    let desk = Desk::with(&[("p.flp", &program)]);
    let original = desk.run(&["convert", "p.flp", "--to", "ari"]).out;
    assert!(original.contains("(fun c 65536)"));
    for format in ["ari", "trs", "curry"] {
        let file = format!("p.{format}");
        desk.write(&file, desk.run(&["convert", "p.flp", "--to", format]).out);
        let back = desk.run(&["convert", &file, "--to", "ari"]).out;
        assert!(
            back.to_lowercase().ends_with(&original.to_lowercase()),
            "{format}"
        );
    }
}

/// The text of a conversion, which must load again.
fn converted(fixture: &str, format: &str) -> String {
    let file = project(&format!("tests/fixtures/{fixture}"));
    let text = Desk::new().run(&["convert", &file, "--to", format]).out;
    check(&format!("p.{format}"), &text).says(0, &[]);
    text
}

#[test]
fn sorts_guide_instantiation() {
    let file = project("tests/fixtures/sorted.ari");
    let goal = "twice(X) == twice(Y)";
    let run = Desk::new().json(&["solve", &file, goal, "--equality", "strict"]);
    assert_eq!(run.values(), ["true", "true"]);
    let ill_sorted = "(format MSTRS)(sort a)(sort b)(fun c b)(fun f a)(rule f c)";
    check("p.ari", ill_sorted).says(0, &["warning", "`c` has the type `b`"]);
    check("p.ari", "(format MSTRS)(fun c b)").says(2, &["the sort `b` is not declared"]);
}

#[test]
fn conversion_keeps_types_or_says_that_it_cannot() {
    let text = converted("typed.flp", "flp");
    for line in [
        "import eq",
        "data nat = 0 | s(nat)",
        "size :: tree(A) -> nat",
    ] {
        assert!(text.lines().any(|own| own == line), "{text}");
    }
    assert!(converted("sorted.ari", "flp").contains("data colour = red | green"));
    assert!(converted("sorted.ari", "ari").contains("(fun twice (-> colour "));
    assert!(converted("sorted.ari", "trs").contains("The types are lost"));
    assert!(converted("maximum.rec", "flp").contains(" :: "));
    let untyped = Desk::with(&[("p.flp", "import nat")]);
    assert!(
        !untyped
            .run(&["convert", "p.flp", "--to", "flp"])
            .out
            .contains("data")
    );
}

#[test]
fn higher_order_curry_converts_to_a_program_that_loads() {
    let source = "twice f x = f (f x)\ngoal = twice (map (+ 1)) (filter even [1, 2])";
    let desk = Desk::with(&[("p.curry", source)]);
    desk.write(
        "q.flp",
        &desk.run(&["convert", "p.curry", "--to", "flp"]).out,
    );
    assert_eq!(desk.json(&["solve", "q.flp", "goal"]).values(), ["[4]"]);
}

#[test]
fn no_picture_of_curry_has_a_generated_name() {
    let file = project("tests/fixtures/stepping.curry");
    let goal = "scale (sumTo 1) (insert (size True) [2])";
    for format in ["text", "dot", "svg", "tikz", "html"] {
        let run = Desk::new().run(&["tree", &file, goal, "--depth", "8", "--format", format]);
        run.says(0, &["choose", "go"]);
        for name in ["apply", "_with", "_lambda", "_go", "_bool", "rule1"] {
            assert!(!run.out.contains(name), "{name} in {format}");
        }
    }
}
