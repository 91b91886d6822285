//! Each lesson is stepped to its end, and must come out as in `tests/lessons`. `NARROWS_BLESS=1` rewrites those.

mod common;

use common::{Desk, project, repl};

#[test]
fn the_lessons_run_as_recorded() {
    let mut names: Vec<String> = std::fs::read_dir(project("lessons"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    assert_eq!(names.len(), 14);
    for (name, number) in names.iter().zip(1..) {
        let read = |folder: &str| {
            std::fs::read_to_string(project(&format!("{folder}/{name}")))
                .unwrap()
                .replace("\r\n", "\n")
        };
        let run = repl(&format!(
            ":lesson {number}\n{}",
            "\n".repeat(read("lessons").matches("\n\n").count())
        ));
        let screen = format!("{}{}", run.out, run.err);
        assert!(screen.contains("The end."), "{screen}");
        if std::env::var_os("NARROWS_BLESS").is_some() {
            std::fs::write(project(&format!("tests/lessons/{name}")), &screen).unwrap();
        }
        assert_eq!(screen, read("tests/lessons"), "{name}");
    }
}

#[test]
fn a_student_may_type_in_between_and_gets_their_program_back() {
    let run = repl(
        "mine -> s(0)\n:set answers 1\n:lesson 1\ndec(s(0)) <= 0\n:nonsense\n\n:lesson stop\nmine + X == 3",
    );
    run.says(
        2,
        &[
            "true\n1 answer",
            "Rewriting replaces",
            "Back to what you had",
            "true  {X/2}",
        ],
    );
}

#[test]
fn a_teacher_s_lesson_finds_its_files_beside_it() {
    let desk = Desk::with(&[
        ("week/p.flp", "f(a) -> b"),
        (
            "week/own.txt",
            "# Mine\r\n> :load p.flp\r\n\r\n\r\nNow solve.\r\n> f(X)\r\n",
        ),
    ]);
    desk.pipe(&[], ":lesson week/own.txt\n\n")
        .says(0, &["Mine", "Now solve.", "b  {X/a}", "The end."]);
}

#[test]
fn a_lesson_writes_no_file_and_starts_no_program() {
    for command in [
        ":save out",
        ":sa out",
        "  :export out.svg",
        ":edit",
        ":restore x",
        ":lesson own.txt",
    ] {
        let desk = Desk::with(&[("own.txt", &format!("# Mine\n> X + Y == 1\n>{command}"))]);
        desk.pipe(&[], ":lesson own.txt")
            .says(2, &["own.txt:3: a lesson cannot run"]);
        assert!(!desk.path("out").exists());
    }
    repl(":lesson 99\n:lesson 0\n:lesson none.txt\n:lesson stop").says(
        2,
        &[
            "numbered 1 to 14",
            "cannot read none.txt",
            "no lesson was started",
        ],
    );
}
