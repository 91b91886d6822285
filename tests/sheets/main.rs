//! `narrows sheet` and `narrows mark`.

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code, reason = "the theorems use the rest")]
#[path = "../../src/theorems/random.rs"]
mod random;
mod random_sheets;

use common::Desk;
use serde_json::Value;

const LAZY_TREE: &str = "> :example leq\n> :strategy lazy\n? tree 2 X <= X + X\n";
const REVERSE: &str =
    "> :load p.flp\n? program rev hiding onto\n? goal rev([])\n? goal rev([a, b])\n";
const LISTS: &str = "constructors a/0, b/0\napp([], L) -> L\napp([E | R], L) -> [E | app(R, L)]\n\
    rev(L) -> onto(L, [])\nonto([], A) -> A\nonto([E | R], A) -> onto(R, [E | A])\n";

/// Marks files by the desk's `sheet.txt`.
fn marks(desk: &Desk, files: &[impl AsRef<[u8]>]) -> Vec<Value> {
    let names: Vec<String> = (0..files.len())
        .map(|index| format!("{index}.txt"))
        .collect();
    for (name, bytes) in names.iter().zip(files) {
        std::fs::write(desk.path(name), bytes).unwrap();
    }
    let mut arguments = vec!["mark", "sheet.txt"];
    arguments.extend(names.iter().map(String::as_str));
    let run = desk.json(&arguments);
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn points(row: &Value) -> Vec<u64> {
    let questions = row["questions"].as_array().unwrap().iter();
    questions
        .map(|question| question["points"].as_u64().unwrap())
        .collect()
}

/// Each case is an answer to the only question, its points, and a part of its remarks.
fn check(files: &[(&str, &str)], cases: &[(&str, u64, &str)]) {
    let answers: Vec<String> = cases
        .iter()
        .map(|(answer, ..)| format!("? 1\n{answer}"))
        .collect();
    for (row, (answer, expected, remark)) in marks(&Desk::with(files), &answers).iter().zip(cases) {
        assert_eq!(points(row), [*expected], "{answer}\n{row}");
        assert!(row.to_string().contains(remark), "{answer}\n{row}");
    }
}

#[test]
fn one_slip_in_a_tree_costs_once() {
    let with =
        |rest: &str| format!("1: R1 at root {{X/0}}\n2: R4 at 2 {{X/0}}\n2.1: R1 at root\n{rest}");
    check(
        &[("sheet.txt", LAZY_TREE)],
        &[
            (
                &with("7.4: R3 at root ~> K <= K + s(K)\n7: R5 at 2 {X/s(K)}"),
                5,
                "",
            ),
            (&with("R5 at 2 {X/s(K)}\n  R3 at root"), 5, ""),
            (
                &with("3: R5 at 2 {X/s(K)} ~> s(K) <= s(K + K)\n3.1: R3 at root ~> K <= K + K"),
                4,
                "follows correctly",
            ),
            (&with("3: R5 at 2\n3.1: R3 at root"), 4, "bind"),
            (&with("3: R5 at 2 {X/s(K)} ~> true"), 3, "missing"),
            (
                &with("3: R5 at 2 {X/s(K)}\n3.1: R3 at root\n4: R2 at root {X/s(K)}"),
                4,
                "no unifier",
            ),
            (
                &with("3: R5 at 2 {X/s(K)}\n3.1: R3 at root\n3.1.1: R1 at root {K/0}"),
                5,
                "below depth 2",
            ),
            ("true", 0, ""),
            ("", 0, "not answered"),
        ],
    );
}

#[test]
fn any_definitional_tree_is_right() {
    let program = "f(a, a) -> a\nf(a, b) -> b\nf(b, a) -> b\nf(b, b) -> a\n";
    let leaves = "f(a, a) R1\nf(a, b)\nR3: f(b, a) -> b\nf(b, b) R4\n";
    check(
        &[
            ("sheet.txt", "> :load p.flp\n? deftree f\n"),
            ("p.flp", program),
        ],
        &[
            (
                &format!("{leaves}f(P, Q) at 1\nf(a, Q) at 2\nf(b, Q)"),
                7,
                "",
            ),
            (
                &format!("{leaves}f(P, Q) at 2\nf(P, a) at 1\nf(P, b)"),
                7,
                "",
            ),
            (
                &format!("{leaves}f(P, Q) at 2\nf(P, a) at 1\nf(b, Q)"),
                6,
                "missing",
            ),
        ],
    );
}

#[test]
fn a_wrong_answer_is_told_why() {
    check(
        &[("sheet.txt", "> :example leq\n? answers 1 X <= Y\n")],
        &[
            ("{X/0}\nfalse {X/s(A), Y/0}", 2, ""),
            ("true {X/0, Y/0}\nfalse {X/s(A), Y/0}", 1, "binds more"),
            ("true {X/0}\ntrue {X/s(A), Y/0}", 1, "the value is false"),
            (
                "true {X/0}\nfalse {X/s(A), Y/0}\ntrue {X/s(0), Y/s(B)}",
                1,
                "takes 2 steps",
            ),
        ],
    );
}

#[test]
fn a_program_is_marked_by_the_teachers_goals_within_limits_and_without_files() {
    let files = [
        ("sheet.txt", REVERSE),
        ("p.flp", LISTS),
        ("mine.flp", "own(L) -> L\n"),
    ];
    check(
        &files,
        &[
            ("rev([]) -> []\nrev([E | R]) -> app(rev(R), [E])", 2, ""),
            ("rev(L) -> L", 1, "which is wrong"),
            ("rev([]) -> []\nrev([E | R]) -> rev([E | R])", 1, "limit"),
            ("rev(L) -> onto(L, [])", 0, "onto"),
            (
                "import \"mine.flp\"\nrev(L) -> own(L)",
                0,
                "grants no files",
            ),
            ("rev(L) -> L\napp(A, B) -> A", 0, "the sheet's own"),
            ("rev(L) -> ", 0, "line 2: the program does not load"),
        ],
    );
    let paper = Desk::with(&files).run(&["sheet", "sheet.txt"]).out;
    assert!(paper.contains("app(") && !paper.contains("onto"), "{paper}");
}

#[test]
fn a_program_in_curry_is_marked_by_properties() {
    let program = "import Test.Prop\n\nrev :: [a] -> [a]\nrev [] = []\nrev (x:xs) =\n  rev xs ++ [x]\n\n\
        turns :: [Bool] -> Bool -> Prop\nturns xs x = rev (xs ++ [x]) -=- x : rev xs\n";
    let sheet = "> :load p.curry\n? [4] program rev\n? property turns\n? goal rev [1]\n";
    check(
        &[("sheet.txt", sheet), ("p.curry", program)],
        &[
            ("rev = foldl (flip (:)) []", 4, ""),
            ("rev :: [a] -> [a]\nrev xs = xs", 2, "`turns` fails for"),
        ],
    );
}

#[test]
fn a_file_may_be_saved_in_any_way_and_an_unreadable_one_stops_no_other() {
    let desk = Desk::with(&[("sheet.txt", "> :example leq\n? demand X <= X + X\n")]);
    let text = "name: Íñigo\r\n? 1\r\n2 % ¿sí?\r\n".replace("2 %", "none %");
    let demanded = desk.run(&["sheet", "sheet.txt", "--key"]).out;
    let text = text.replace("none", demanded.lines().last().unwrap());
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = [
        b"\0\0\x01binary".to_vec(),
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "").into_bytes(),
        text.chars().map(|own| own as u8).collect(),
        [&[0xff, 0xfe], &utf16[..]].concat(),
        utf16,
    ];
    let rows = marks(&desk, &files);
    assert!(rows[0]["error"].is_string() && rows[0]["points"] == 0);
    for row in &rows[1..] {
        assert_eq!(
            (row["name"].as_str(), points(row)),
            (Some("Íñigo"), vec![1]),
            "{row}"
        );
    }
}

#[test]
fn a_students_text_stays_text_in_a_spreadsheet() {
    let desk = Desk::with(&[
        ("sheet.txt", LAZY_TREE),
        ("=a.txt", "name: =1+1;@b,\"c\"\n? 1\n"),
    ]);
    let csv = desk
        .run(&["mark", "sheet.txt", "=a.txt", "--format", "csv"])
        .out;
    let row = "'=a.txt,\"'=1+1;'@b,\"\"c\"\"\",0,5,0,question 1: not answered.";
    assert_eq!(csv, format!("file,name,points,of,q1,remarks\n{row}\n"));
}

#[test]
fn a_mistake_in_a_sheet_is_reported_with_its_line() {
    for (line, message) in [
        ("? tre 2 X", "did you mean `tree`"),
        ("? tree X + Y", "a number of steps"),
        ("? deftree nope", "no operation"),
        ("? goal 1", "right after"),
        ("? 1 classes", "a student's file"),
        ("> :save s", "a sheet cannot run"),
    ] {
        let run = Desk::with(&[("s.txt", &format!("# S\n{line}\n"))]).run(&["sheet", "s.txt"]);
        assert!(
            run.status == 2 && run.err.contains("s.txt:2: ") && run.err.contains(message),
            "{run:?}"
        );
    }
}

#[test]
fn a_misspelt_goal_is_warned_of() {
    let run =
        Desk::with(&[("s.txt", "> :example leq\n? tree 1 dek(0 + 0)\n")]).run(&["sheet", "s.txt"]);
    assert!(
        run.status == 0 && run.err.contains("did you mean `dec`"),
        "{run:?}"
    );
}

#[test]
fn a_step_in_curry_may_have_the_names_of_the_tree_or_others() {
    let program = "data N = Z | S N\nadd Z n = n\nadd (S m) n = S (add m n)\n";
    let sheet = "> :load p.curry\n? tree 1 add x Z where x free\n";
    let answer =
        |name| format!("R1 at root {{x/Z}}\nR2 at root {{x/S {name}}} ~> S (add {name} Z)");
    check(
        &[("sheet.txt", sheet), ("p.curry", program)],
        &[(&answer("m1"), 2, ""), (&answer("k"), 2, "")],
    );
}

#[test]
fn an_unclosed_brace_in_a_step_is_reported() {
    let steps = [
        r"\xrightarrow{",
        r"\xrightarrow{[R_1, \{X/0\}] true",
        "R1 at root {X/0",
    ];
    check(
        &[("sheet.txt", LAZY_TREE)],
        &steps.map(|step| (step, 0, "`{` is not closed")),
    );
}

#[test]
fn missing_steps_are_listed_in_the_order_of_the_tree() {
    let desk = Desk::with(&[("sheet.txt", LAZY_TREE)]);
    let row = marks(&desk, &["? 1\nR4 at 2 {X/0}"])[0].to_string();
    let places = ["R1 at Λ {X/0}", "R1 at Λ ⇝", "R5 at 2"].map(|step| row.find(step).expect(&row));
    assert!(places.is_sorted(), "{row}");
}

#[test]
fn a_long_question_is_broken_into_lines_in_the_blank_file() {
    let desk = Desk::with(&[("s.txt", "> :example leq\n? classes\n")]);
    let blank = desk.run(&["sheet", "s.txt", "--blank"]).out;
    assert!(
        blank.contains("% Say which") && blank.contains("points)"),
        "{blank}"
    );
    assert!(
        blank.lines().all(|line| line.chars().count() <= 100),
        "{blank}"
    );
}

#[test]
fn a_value_may_be_called_none() {
    let under = |question: &str, cases: &[(&str, u64, &str)]| {
        let program = "f(0) -> none\nf(0) -> nada\ng(0) -> none\n";
        let sheet = format!("> :load p.flp\n{question}\n");
        check(&[("sheet.txt", &sheet), ("p.flp", program)], cases);
    };
    under(
        "? answers 1 f(0)",
        &[("none\nnada", 2, ""), ("nada", 1, "missing: none")],
    );
    under("? answers 1 f(none)", &[("none", 1, "")]);
    under("? program g\n? goal g(0)", &[("g(0) ->\n  none", 1, "")]);
}

#[test]
fn a_huge_term_is_refused_before_it_is_built() {
    let refusal = "over 10000 symbols";
    for (question, answer) in [
        ("? tree 1 X + 0", "R1 at root {X/s^9999999(0)}"),
        ("? tree 1 X + 0", r"R1 at root {X/0} ~> s^{9999999}(0)"),
        ("? answers 1 X + 0", "9999999 {X/0}"),
        ("? answers 1 X + 0", "6000 + 6000 {X/0}"),
        ("? deftree +", "s^9999999(0) + N"),
        (
            "> f(X) -> X\n? program f\n? goal f(0)",
            "f(X) -> s^9999999(X)",
        ),
    ] {
        check(&[("sheet.txt", question)], &[(answer, 0, refusal)]);
    }
}

#[test]
fn a_runaway_answer_stops_neither_the_next_answer_nor_the_next_file() {
    let sheet = "> f(X) -> X\n? program f\n? goal f(0)\n? goal f(1)\n? answers 1 0 + 0\n";
    let files = ["f(X) -> f(X)", "f(X) -> X"].map(|rule| format!("? 1\n{rule}\n? 2\n0\n"));
    let rows = marks(&Desk::with(&[("sheet.txt", sheet)]), &files);
    assert_eq!([points(&rows[0]), points(&rows[1])], [[0, 1], [2, 1]]);
}

#[test]
fn no_listing_gives_a_solution_away() {
    let sheet = "> :load p.flp\n? deftree app\n? program rev hiding onto\n? goal rev([])\n\
        > two(L) -> app(L, L)\n? tree 1 two([])\n";
    let desk = Desk::with(&[("s.txt", sheet), ("p.flp", LISTS)]);
    for format in ["text", "latex", "html"] {
        let paper = desk.run(&["sheet", "s.txt", "--format", format]).out;
        assert!(
            paper.contains("two(L)") && !paper.contains("onto"),
            "{paper}"
        );
    }
    let program = "rev [] = []\nrev (x:xs) = rev xs ++ [x]\nflop True = False\n";
    let sheet = "> :load p.curry\n? deftree flop\n? program rev\n? goal rev [1]\n";
    let paper = Desk::with(&[("s.txt", sheet), ("p.curry", program)])
        .run(&["sheet", "s.txt"])
        .out;
    assert!(
        paper.contains("flop True") && !paper.contains("++"),
        "{paper}"
    );
}

#[test]
fn a_question_that_needs_a_solution_is_refused() {
    for question in ["? tree 1 rev([])", "? deftree onto", "? classes"] {
        let sheet = format!("{REVERSE}{question}\n");
        let run = Desk::with(&[("s.txt", &sheet), ("p.flp", LISTS)]).run(&["sheet", "s.txt"]);
        assert!(
            run.status == 2 && run.err.contains("give away question 1"),
            "{run:?}"
        );
    }
}

#[test]
fn a_number_needs_no_colon_and_a_value_may_follow_a_plain_arrow() {
    let tree = "1 R1 at root {X/0}\n2 R4 en 2 {X/0}\n2.1 R1 en raíz\n3 R5 at 2 {X/s(K)}\n\
        3.1 \\xrightarrow{[\\Lambda, R_3]} K \\leq K + s(K)";
    check(&[("sheet.txt", LAZY_TREE)], &[(tree, 5, "")]);
    check(
        &[("sheet.txt", "> :example leq\n? answers 1 X <= Y\n")],
        &[("{X/0} → true\n{X/s(A), Y/0} -> false", 2, "")],
    );
}
