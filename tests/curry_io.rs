//! Curry's actions, on both engines.

mod common;

use common::{Desk, Run};

const ENGINES: [&str; 2] = ["stepper", "machine"];
const PROGRAM: &str = r#"
greet = do
  putStr "Name? "
  name <- getLine
  putStrLn ("Hello, " ++ name)
try action = catch action print
lastOf xs | _ ++ [x] =:= xs = x where x free
broken = error "no good"
spin :: Int -> Int
spin n = spin n
"#;

fn desk() -> Desk {
    Desk::with(&[("p.curry", PROGRAM)])
}

fn on_both(goal: &str, input: &str, flags: &[&str]) -> [Run; 2] {
    ENGINES.map(|engine| {
        let arguments = ["solve", "p.curry", goal, "--engine", engine];
        desk().pipe(&[&arguments, flags].concat(), input)
    })
}

#[track_caller]
fn writes(goal: &str, input: &str, output: &str) {
    for run in on_both(goal, input, &[]) {
        assert_eq!((run.status, &*run.out), (0, output), "{goal}\n{}", run.err);
    }
}

#[test]
fn standard_output_has_only_what_an_action_writes() {
    writes("greet", "Ada\r\n", "Name? Hello, Ada\n");
    writes("putStr \"a\" >> putChar 'b'", "", "ab");
    writes(
        "sequence [getChar, getChar] >>= print >> getLine >>= print",
        "é\nx",
        "\"\\233\\n\"\n\"x\"\n",
    );
    writes("print (lastOf [1, 2, 3])", "", "3\n");
}

#[test]
fn an_action_is_performed_each_time_it_is_run_and_never_else() {
    writes("let a = putChar 'a' in a >> a", "", "aa");
    writes("putChar 'a' `seq` print (length [putChar 'b'])", "", "1\n");
    writes("let x = 1 ? 2 in doSolve (x =:= 2) >> print x", "", "2\n");
}

#[test]
fn a_choice_inside_an_action_is_an_error() {
    for goal in [
        "print (1 ? 2)",
        "print 1 ? print 2",
        "print 1 ? return ()",
        "try (print (1 ? 2))",
    ] {
        for run in on_both(goal, "", &[]) {
            run.says(2, &["a choice inside an action"]);
            assert!(
                run.out.starts_with("1\n") && !run.out.contains("\n2\n"),
                "{run:?}"
            );
        }
    }
}

#[test]
fn catch_takes_errors_of_every_kind_and_failure() {
    writes("try (ioError (userError \"a\"))", "", "user error: a\n");
    writes(
        "try (putStrLn \"a\" >> broken) >> print 1",
        "",
        "a\nuser error: no good\n1\n",
    );
    writes(
        "try (print (1 `div` 0))",
        "",
        "user error: division by zero\n",
    );
    writes(
        "try (print (tail [] ++ [1]))",
        "",
        "fail error: the action has no value\n",
    );
    writes(
        "try (getLine >>= putStr)",
        "",
        "i/o error: the input has ended\n",
    );
    writes(
        "try (readFile \"none\" >>= putStr)",
        "",
        "i/o error: cannot read none: there is no such file\n",
    );
    writes(
        "try (catch broken (\\_ -> error \"again\"))",
        "",
        "user error: again\n",
    );
}

#[test]
fn a_catch_that_is_left_catches_nothing() {
    writes(
        "try (catch (print 1) (\\_ -> print 2) >> failed)",
        "",
        "1\nfail error: the action has no value\n",
    );
    for run in on_both("try (print 1) >> broken", "", &[]) {
        run.says(2, &["no good", "p.curry:8"]);
    }
    for run in on_both("try (print (ensureNotFree x + 1)) where x free", "", &[]) {
        assert!(
            run.out.contains("suspended") && !run.out.contains("fail error"),
            "{run:?}"
        );
    }
}

#[test]
fn files_are_written_added_to_and_read() {
    let goal = r#"writeFile "f" "a" >> appendFile "f" "ü\n" >> readFile "f" >>= putStr"#;
    writes(goal, "", "aü\n");
}

#[test]
fn json_holds_the_output_as_a_string() {
    let json = ["--format", "json"];
    for run in on_both(r#"putStr "}\n{\"a\ESC" >> return 7"#, "", &json) {
        let lines = run.lines();
        assert_eq!(lines[0]["output"], "}\n{\"a\x1b");
        assert_eq!(lines[0]["shown"]["value"], "7");
        assert_eq!((lines.len(), lines[1].get("output")), (2, None));
    }
    for run in on_both("print 1 >> broken", "", &json) {
        assert_eq!(run.object()["output"], "1\n");
        assert_eq!(run.end(), "error");
    }
}

#[test]
fn output_comes_before_the_text_has_ended() {
    for run in on_both(
        "putStr (unlines (map show [1, spin 2]))",
        "",
        &["--timeout", "1"],
    ) {
        assert!(run.says(3, &["timeout"]).out.starts_with("1\n"));
    }
}

#[test]
fn only_solving_performs() {
    let desk = desk();
    let action = r#"writeFile "f" "x""#;
    let script = format!(":goal {action}\n:run 200\n:tree 9\n:compare\n:diagnose\n:why\n");
    desk.pipe(&["p.curry"], &script).says(0, &[]);
    desk.run(&["tree", "p.curry", action, "--depth", "200"])
        .says(0, &[]);
    assert!(!desk.path("f").exists());
    desk.pipe(&["p.curry"], "appendFile \"f\" \"x\"\n:more\n");
    assert_eq!(desk.read("f"), "x");
}

#[test]
fn a_script_gives_an_action_its_next_lines() {
    let run = desk().pipe(
        &["p.curry"],
        "greet\n(Ada\n:load p.curry\ngreet\n  :quit\nprint 1\n",
    );
    run.says(0, &["Hello, (Ada\n", "Hello,   :quit\n1\n"]);
}

#[test]
fn a_lesson_grants_no_files() {
    let desk = desk();
    desk.write(
        "l.lesson",
        "# Files\n> :load p.curry\n> writeFile \"f\" \"x\"\n> readFile \"p.curry\"\n",
    );
    let run = desk.pipe(
        &["p.curry"],
        ":lesson l.lesson\n:lesson stop\nwriteFile \"g\" \"x\"\n",
    );
    assert_eq!(
        run.err.matches("a lesson grants no files").count(),
        2,
        "{run:?}"
    );
    assert!(!desk.path("f").exists() && desk.path("g").exists());
}

#[test]
fn an_error_is_shown_with_its_place() {
    desk()
        .pipe(&["p.curry"], "broken\n")
        .says(2, &["no good", "p.curry:8:10"]);
}
