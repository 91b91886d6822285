//! Each lesson is stepped to its end, and must come out as in `tests/lessons`. `NARROWS_BLESS=1` rewrites those.

mod common;

use common::{Desk, Run, assert_translates, project, repl, texts_in, untimed};

/// What a lesson prints, from its first paragraph to its last.
fn output(number: usize, text: &str, language: &str) -> String {
    let enters = "\n".repeat(text.matches("\n\n").count());
    let run = Desk::new().pipe(
        &["--language", language],
        &format!(":lesson {number}\n{enters}"),
    );
    untimed(&format!("{}{}", run.out, run.err))
}

#[test]
fn the_lessons_run_as_recorded() {
    let recordings = texts_in("tests/lessons");
    let lessons = texts_in("lessons");
    assert_eq!((lessons.len(), recordings.len()), (14, 14));
    for (index, (name, text)) in lessons.iter().enumerate() {
        let screen = output(index + 1, text, "en");
        assert!(screen.contains("The end."), "{screen}");
        if std::env::var_os("NARROWS_BLESS").is_some() {
            std::fs::write(project(&format!("tests/lessons/{name}")), &screen).unwrap();
        } else {
            assert_eq!(screen, recordings[index].1, "{name}");
        }
    }
}

#[test]
fn both_languages_run_the_same_commands_in_the_same_paragraphs() {
    assert_translates("lessons/es", "lessons");
    let echoes = |screen: &str| -> Vec<String> {
        let is_echo = |line: &&str| {
            line.split(' ')
                .next()
                .is_some_and(|word| word.ends_with('>'))
        };
        screen.lines().filter(is_echo).map(str::to_owned).collect()
    };
    let recordings = texts_in("tests/lessons");
    for (index, (name, text)) in texts_in("lessons/es").iter().enumerate() {
        let screen = output(index + 1, text, "es");
        assert!(screen.contains("\nFin. "), "{screen}");
        assert!(!echoes(&screen).is_empty());
        assert_eq!(echoes(&screen), echoes(&recordings[index].1), "{name}");
    }
}

#[test]
fn the_locale_decides_unless_a_language_is_chosen() {
    let (english, spanish) = ("Lazy narrowing", "Narrowing perezoso");
    for (variables, flags, title) in [
        (&[("LANG", "es_ES.UTF-8")][..], &[][..], spanish),
        (&[("LC_MESSAGES", "es")], &[], spanish),
        (&[("LANG", "et_EE"), ("LANGUAGE", "ca:es:en")], &[], spanish),
        (&[("LANG", "es_MX"), ("LANGUAGE", "en:es")], &[], english),
        (&[("LANG", "es_ES"), ("LC_ALL", "C")], &[], english),
        (&[("LANG", "esu_US")], &[], english),
        (&[("LANG", "es_ES")], &["--language", "en"], english),
        (&[("LC_ALL", "C")], &["--language", "es"], spanish),
    ] {
        let desk = Desk::new();
        let mut command = desk.command(flags);
        Run::of(
            command.envs(variables.iter().copied()),
            ":lesson\n:lesson 3",
        )
        .says(0, &[&format!("3  {title}"), &format!("┃ {title}")]);
    }
}

#[test]
fn a_session_keeps_a_chosen_language_and_not_the_locale_s() {
    let desk = Desk::new();
    let lines = ":lesson 1\n:lesson stop\n:save unchosen\n:set language es\n:save chosen";
    Run::of(desk.command(&[]).env("LANG", "es_ES"), lines).says(0, &["Vuelves a lo que"]);
    assert!(!desk.read("unchosen").contains("language"));
    desk.pipe(&[], ":restore unchosen\n:lesson")
        .says(0, &["Lazy narrowing"]);
    desk.pipe(&[], ":restore chosen\n:lesson")
        .says(0, &["Narrowing perezoso"]);
}

#[test]
fn a_lesson_goes_on_in_a_new_language_which_outlasts_it() {
    repl(":lesson 3\n:set language es\n\n:lesson stop\n:lesson").says(
        0,
        &[
            "┃ Lazy narrowing",
            "┃ Quien decide",
            "Vuelves a lo que",
            "Residuación",
        ],
    );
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
        ":link https://example.org/",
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
