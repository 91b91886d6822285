//! Lessons at a terminal: one screen at a time, the view, and `--resume`.
#![cfg(target_os = "linux")]

mod common;

use common::pty::Pty;
use common::{Desk, texts_in};
use rexpect::process::Signal;

const PROJECTOR: (u16, u16) = (80, 24);
const HAS_REST: &str = "Enter shows the rest";

/// The screen after a line, once the prompt is back.
#[track_caller]
fn after(pty: &mut Pty, line: &str) -> String {
    pty.enter(line).wait_for_prompt().text()
}

#[track_caller]
fn assert_shows(screen: &str, top: &str, words: &[&str]) {
    assert!(
        screen.starts_with(top),
        "`{top}` is not at the top of:\n{screen}"
    );
    for word in words {
        assert!(screen.contains(word), "no `{word}` in:\n{screen}");
    }
}

/// Every screen of a lesson, from the first to the last.
fn screens(pty: &mut Pty, name: &str) -> Vec<String> {
    let mut screens = vec![after(pty, &format!(":lesson {name}"))];
    let is_last = |screen: &String| screen.contains("The end.") || screen.contains("\nFin. ");
    while !screens.last().is_some_and(is_last) {
        assert!(screens.len() < 100, "{screens:#?}");
        screens.push(after(pty, ""));
    }
    screens
}

fn kill_and_resume(mut pty: Pty, desk: &Desk, setup: &str) -> Pty {
    pty.wait_for_prompt().end_with(Signal::SIGKILL);
    let mut resumed = Pty::start_after(desk, PROJECTOR, setup, &["--resume"]);
    resumed.wait_for_prompt();
    resumed
}

#[test]
fn every_screen_of_the_course_has_its_whole_explanation_at_the_top() {
    assert_explanations_stay("lessons", "en");
}

#[test]
fn so_has_every_screen_in_spanish() {
    assert_explanations_stay("lessons/es", "es");
}

fn assert_explanations_stay(folder: &str, language: &str) {
    let desk = Desk::new();
    let mut pty = Pty::start(&desk, PROJECTOR, &["--language", language]);
    for ((_, text), number) in texts_in(folder).iter().zip(1..) {
        let mut screens = screens(&mut pty, &number.to_string())
            .into_iter()
            .peekable();
        for paragraph in text.split("\n\n") {
            let prose = paragraph.lines().take_while(|line| !line.starts_with('>'));
            let top: String = prose
                .map(|line| format!("┃ {}\n", line.trim_start_matches("# ")))
                .collect();
            let own: String =
                std::iter::from_fn(|| screens.next_if(|screen| screen.starts_with(&top))).collect();
            let commands = paragraph.lines().filter(|line| line.starts_with('>'));
            assert!(!own.is_empty(), "{top}{:?}", screens.peek());
            assert_shows(&own, &top, &commands.collect::<Vec<_>>());
        }
        assert_eq!(screens.next(), None);
    }
}

#[test]
fn a_command_that_is_cut_comes_again_whole() {
    let desk = Desk::with(&[
        ("p.flp", "a -> b; c -> d; e -> f; g -> h"),
        (
            "own.txt",
            "# Mine\nFour rules.\n> :load p.flp\n> :list\n> a\nThat is all.",
        ),
    ]);
    let screens = screens(&mut Pty::start(&desk, (80, 10), &[]), "own.txt");
    let expected = [
        "\
┃ Mine
┃ Four rules.
needed> :load p.flp
4 rules, simple uniform.
needed> :list
R1:  a → b
R2:  c → d
R3:  e → f
Enter shows the rest; :lesson stop leaves. Part 1 of 1.
needed>
",
        "\
┃ Mine
┃ Four rules.
needed> :list
R1:  a → b
R2:  c → d
R3:  e → f
R4:  g → h
Enter goes on, or type anything; :lesson stop leaves. Part 1 of 1.
needed>

",
        "\
┃ Mine
┃ Four rules.
needed> a
b
1 answer; the search ended (needed).
┃ That is all.
The end. :lesson stop brings back your own program.
needed>


",
    ];
    assert_eq!(screens, expected);
}

#[test]
fn long_output_and_long_prose_lose_no_row() {
    let rules: String = (1..=60).map(|n| format!("f{n} -> a\n")).collect();
    let prose: String = (1..=40)
        .map(|n| format!("Sentence {n} of many.\n"))
        .collect();
    let lesson = format!("{prose}\nThe rules.\n> :load p.flp\n> :list\n");
    let desk = Desk::with(&[("p.flp", &rules), ("own.txt", &lesson)]);
    let screens = screens(&mut Pty::start(&desk, PROJECTOR, &[]), "own.txt");
    let all = screens.concat();
    for row in (1..=40)
        .map(|n| format!("Sentence {n} of"))
        .chain((1..=60).map(|n| format!(" f{n} → a")))
    {
        assert_eq!(all.matches(&row).count(), 1, "{row}\n{all}");
    }
    assert_shows(&screens[2], "┃ The rules.\n", &[HAS_REST]);
    assert_shows(&screens[3], "┃ The rules.\nneeded> :list\n", &[]);
    let piped = desk.pipe(&[], ":lesson own.txt\n\n");
    assert!(
        !piped
            .says(0, &["Sentence 40", "f60 → a"])
            .out
            .contains(HAS_REST)
    );
}

#[test]
fn prose_is_broken_anew_for_a_narrow_screen() {
    let desk = Desk::with(&[(
        "own.txt",
        "One two three four five six seven eight nine ten\neleven.",
    )]);
    let screen = after(&mut Pty::start(&desk, (40, 12), &[]), ":lesson own.txt");
    assert_shows(
        &screen,
        "┃ One two three four five six seven\n┃ eight nine ten eleven.\n",
        &[],
    );
}

#[test]
fn the_explanation_stays_in_sight_when_the_window_gets_narrower() {
    let desk = Desk::new();
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    pty.enter(":lesson 3")
        .enter("")
        .wait_for_prompt()
        .resize((30, 24));
    assert_shows(
        &after(&mut pty, "0 + 0"),
        "┃ Linear unification",
        &["1 answer"],
    );
}

const EXERCISE: &str = "┃ Exercise: build the lazy narrowing tree";

fn at_the_quiz_of_lesson_3(pty: &mut Pty) {
    pty.enter(":lesson 3").enter("").enter("");
}

#[test]
fn the_exercise_stays_in_sight_through_a_quiz_and_its_score_is_shown() {
    let desk = Desk::new();
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    at_the_quiz_of_lesson_3(&mut pty);
    for _ in 0..8 {
        assert_shows(
            &after(&mut pty, "R9 at 1"),
            EXERCISE,
            &["there is no rule R9"],
        );
        assert_shows(
            &after(&mut pty, "give up"),
            EXERCISE,
            &["Missing:", "Its steps"],
        );
    }
    assert_shows(&after(&mut pty, ""), "┃ R1 applies", &["Score: 0 of"]);
}

#[test]
fn the_students_own_long_output_is_paged_from_its_first_row() {
    let desk = Desk::new();
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    at_the_quiz_of_lesson_3(&mut pty);
    pty.enter(":goal X <= X + X")
        .enter(":tree 20")
        .wait_for("-- more --");
    assert_shows(&pty.text(), "#0  X ≤ X + X\n", &[]);
    pty.press("q");
    assert_shows(&after(&mut pty, ":goal"), EXERCISE, &["Lesson 3, 3 of"]);
}

#[test]
fn the_view_comes_back_to_the_lesson() {
    let desk = Desk::new();
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    pty.enter(":lesson 5")
        .enter("")
        .enter("")
        .enter(":view lazy")
        .wait_for("q leave");
    let screen = pty.press("Space q").wait_for_prompt().text();
    assert_shows(
        &screen,
        "┃ At an inductive position",
        &["#1  true", "Lesson 5, 3 of"],
    );
    assert_shows(&after(&mut pty, ""), "┃ Look at step 2", &[]);
}

#[test]
fn a_lesson_opens_the_view_only_once_its_explanation_is_read() {
    let desk = Desk::with(&[(
        "own.txt",
        "Press Space.\n> :example leq\n> :goal X <= X + X\n> :view\n> :path\n",
    )]);
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    let top = "┃ Press Space.\n";
    assert_shows(
        &after(&mut pty, ":lesson own.txt"),
        top,
        &["Enter opens the view"],
    );
    pty.enter("").wait_for("q leave").press("Space q");
    assert_shows(&pty.wait_for_prompt().text(), top, &["#1  true"]);
    assert_shows(&after(&mut pty, ""), top, &["Success: 1 step", "The end."]);
}

#[test]
fn resume_returns_to_the_quiz_and_stop_to_the_students_own_tree() {
    let desk = Desk::new();
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    pty.enter("mine -> s(0)")
        .enter(":goal mine + X")
        .enter(":step");
    at_the_quiz_of_lesson_3(&mut pty);
    pty.enter("give up");
    let mut pty = kill_and_resume(pty, &desk, "true");
    assert_shows(
        &pty.text(),
        EXERCISE,
        &["#2  0 ≤ 0    Its steps", "Lesson 3, 3 of", "quiz>"],
    );
    assert_shows(&after(&mut pty, ""), "┃ R1 applies", &[]);

    let piped = desk.pipe(&["--resume"], ":lesson stop\n:path");
    piped.says(0, &["┃ R1 applies", "#1  1 + X"]);

    pty.enter(":lesson stop");
    let mut pty = kill_and_resume(pty, &desk, "true");
    assert_shows(
        &after(&mut pty, "mine"),
        "Restored:",
        &["#1  1 + X", "1 answer"],
    );
    assert!(
        desk.read("state/narrows/session")
            .starts_with("narrows session 2\n")
    );
}

#[test]
fn a_lesson_is_resumed_in_the_language_of_the_day() {
    let desk = Desk::new();
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    at_the_quiz_of_lesson_3(&mut pty);
    let exercise = "┃ Ejercicio: construye el árbol de narrowing perezoso";
    let mut pty = kill_and_resume(pty, &desk, "export LANG=es_ES.UTF-8");
    assert_shows(
        &pty.text(),
        exercise,
        &["Ya ejecutado", "Lección 3, 3 de 12.", "quiz>"],
    );
    assert_shows(&after(&mut pty, ""), "┃ R1 se aplica", &[]);

    let mut pty = kill_and_resume(pty, &desk, "true");
    assert_shows(&pty.text(), "┃ R1 applies", &["Lesson 3, 4 of 12."]);
    desk.pipe(&["--resume", "--language", "es"], "\n")
        .says(0, &["┃ R1 se aplica", "┃ Así se han hallado"]);
    assert_shows(
        &after(&mut pty, ":set language es"),
        "┃ R1 se aplica",
        &["Lección 3, 4 de"],
    );
}

#[test]
fn a_teachers_lesson_is_resumed_in_mid_paragraph_from_elsewhere_and_without_its_file() {
    let rules: String = (1..=30).map(|n| format!("f{n} -> a\n")).collect();
    let desk = Desk::with(&[
        ("week/p.flp", &rules),
        ("week/q.flp", "g -> b"),
        (
            "week/own.txt",
            "# Mine\n> :load p.flp\n> :list\n> :load q.flp\n> g\n",
        ),
    ]);
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    assert_shows(
        &after(&mut pty, ":lesson week/own.txt"),
        "┃ Mine\n",
        &[HAS_REST],
    );
    std::fs::remove_file(desk.path("week/own.txt")).unwrap();
    let mut pty = kill_and_resume(pty, &desk, "cd state");
    assert_shows(
        &pty.text(),
        "┃ Mine\n",
        &["30 rules", "Already run: :load p.flp; :list"],
    );
    assert_shows(
        &after(&mut pty, ""),
        "┃ Mine\nneeded> :load q.flp\n",
        &["b\n1 answer", "The end."],
    );
}

#[test]
fn an_action_in_a_lesson_asks_and_is_answered() {
    let desk = Desk::with(&[
        (
            "p.curry",
            "main = putStr \"Name? \" >> getLine >>= putStrLn . reverse",
        ),
        ("own.txt", "Input.\n> :load p.curry\n> main\n"),
    ]);
    let mut pty = Pty::start(&desk, PROJECTOR, &[]);
    pty.enter(":lesson own.txt").wait_for("Name?").send("abc\r");
    assert_shows(
        &pty.wait_for_prompt().text(),
        "┃ Input.\n",
        &["cba\n", "The end."],
    );
}
