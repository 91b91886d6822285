//! At the prompt nothing wraps or scrolls away.
#![cfg(target_os = "linux")]

mod common;

use std::time::Duration;

use common::pty::Pty;
use common::{Desk, project};

const MORE: &str = "-- more --";
/// No result here is this long.
const TALL: u16 = 400;

fn lazy_leq(desk: &Desk, size: (u16, u16)) -> Pty {
    let program = project("examples/leq.flp");
    let mut pty = Pty::start(desk, size, &[&program, "--strategy", "lazy"]);
    pty.enter(":goal X <= X + X").enter(":clear");
    pty
}

/// What the command prints on an empty screen.
fn result_of(pty: &mut Pty, command: &str) -> Vec<String> {
    pty.enter(":clear").enter(command).wait_for_prompt();
    let text = pty.text();
    let rows: Vec<String> = text.trim_end().lines().map(str::to_owned).collect();
    let wrapped = (0..rows.len()).find(|&row| pty.screen().row_wrapped(row as u16));
    assert_eq!(wrapped, None, "{text}");
    rows[1..rows.len() - 1].to_vec()
}

/// Waits for the question, with these words in the row above it.
fn pause_after(pty: &mut Pty, words: &str) {
    pty.wait(words, |screen| {
        let text = common::pty::text_of(screen);
        let mut rows = text.trim_end().lines().rev();
        rows.next().is_some_and(|last| last.starts_with(MORE)) && rows.next() == Some(words)
    });
}

fn counting(size: (u16, u16), flags: &[&str]) -> (Desk, Pty) {
    let program = "set numerals integer\nfrom(N) -> N | from(N + 1)";
    let desk = Desk::with(&[("p.flp", program)]);
    let arguments = [&["p.flp", "--search", "dfs"], flags].concat();
    let pty = Pty::start(&desk, size, &arguments);
    (desk, pty)
}

#[test]
fn a_narrow_screen_has_the_words_that_a_pipe_gets() {
    let desk = Desk::new();
    let program = project("examples/leq.flp");
    for width in [44, 60, 80] {
        let mut pty = Pty::start(&desk, (width, TALL), &[&program]);
        pty.enter(":goal X <= X + X");
        for command in [
            ":help",
            ":help language",
            ":check",
            ":why",
            ":compare",
            ":set",
        ] {
            let piped = desk.pipe(&[&program], &format!(":goal X <= X + X\n{command}\n"));
            let words: Vec<&str> = piped
                .out
                .lines()
                .skip(3)
                .flat_map(str::split_whitespace)
                .collect();
            let shown = result_of(&mut pty, command).join("\n");
            assert_eq!(
                shown.split_whitespace().collect::<Vec<_>>(),
                words,
                "{shown}"
            );
        }
    }
}

#[test]
fn a_deep_tree_starts_again_at_the_margin() {
    let desk = Desk::new();
    for (width, restarts) in [(50, 3), (80, 2), (120, 1)] {
        let tree = result_of(&mut lazy_leq(&desk, (width, TALL)), ":tree 20").join("\n");
        assert_eq!(
            tree.matches("continued from above").count(),
            restarts,
            "{tree}"
        );
        assert_eq!(tree.matches('⇝').count(), 50, "{tree}");
    }
    let program = project("examples/leq.flp");
    let piped = desk.pipe(
        &[&program, "--strategy", "lazy"],
        ":goal X <= X + X\n:tree 20\n",
    );
    assert!(!piped.out.contains("continued") && piped.out.contains("#50"));
}

#[test]
fn a_broken_line_keeps_its_branches_and_its_column() {
    let desk = Desk::new();
    let mut pty = lazy_leq(&desk, (40, TALL));
    let tree = [
        "#0  X ≤ X + X",
        "├─ R1 at Λ {X/0} ⇝ #1  true  ✓ {X/0}",
        "├─ R4 at 2 {X/0} ⇝ #2  0 ≤ 0",
        "│  └─ R1 at Λ ⇝ #4  true  ✓ {X/0}",
        "│         same as #1",
        "└─ R5 at 2 {X/s(M1)} ⇝ #3",
        "   │   s(M1) ≤ s(M1 + s(M1))",
        "   └─ R3 at Λ ⇝ #5  M1 ≤ M1 + s(M1)  …",
    ];
    assert_eq!(result_of(&mut pty, ":tree 2"), tree);
    pty.resize((60, TALL)).enter(":strategy needed");
    let steps = [
        "#0  X ≤ X + X",
        "  1. R1 at Λ  {X/0}      ⇝ true",
        "  2. R5 at 2  {X/s(M1)}  ⇝ s(M1) ≤ s(M1 + s(M1))",
        "                         anticipates {X/s(M1)}",
    ];
    assert_eq!(result_of(&mut pty, ":goal"), steps);
}

#[test]
fn an_error_fits_too() {
    let desk = Desk::new();
    let mut pty = lazy_leq(&desk, (40, TALL));
    assert!(result_of(&mut pty, ":goto 1000").len() > 2);
    desk.write(
        "p.flp",
        "function(Argument) -> another(Argument, constant)) + yet(one, more, call, at, the, end)",
    );
    let error = [
        "error: a bracket is closed but was never",
        "  opened",
        "  p.flp:1:50",
        "  │ …, constant)) + yet(one, more, call…",
        "  │             ^",
        "    nothing to close",
        "  help: remove it, or add the opening",
        "    bracket",
    ];
    assert_eq!(result_of(&mut pty, ":load p.flp"), error);
}

#[test]
fn the_pager_goes_by_pages_and_lines_and_follows_the_height() {
    let (_desk, mut pty) = counting((80, 10), &["--answers", "all"]);
    pause_after(pty.enter("from(1)"), "9");
    assert!(pty.text().starts_with("1\n"));
    pause_after(pty.press("Space"), "18");
    pause_after(pty.press("Enter"), "19");
    pause_after(pty.press("Up Down"), "20");
    pause_after(pty.resize((80, 20)).press("Space"), "39");
}

#[test]
fn leaving_the_pager_stops_a_search_and_loses_no_answer() {
    for key in ["q", "Ctrl-C"] {
        let (_desk, mut pty) = counting((80, 10), &["--answers", "all"]);
        pause_after(pty.enter("from(1)"), "9");
        pty.press(key).wait_for_prompt();
        assert!(
            pty.text().contains("\n9\n10\n10 answers so far"),
            "{}",
            pty.text()
        );
        assert_eq!(result_of(&mut pty, ":more 1")[0], "11");
    }
}

#[test]
fn reading_a_page_takes_none_of_the_timeout() {
    let (_desk, mut pty) = counting((80, 10), &["--answers", "all", "--timeout", "2"]);
    pause_after(pty.enter("from(1)"), "9");
    std::thread::sleep(Duration::from_millis(2100));
    pause_after(pty.press("Space"), "18");
}

#[test]
fn a_line_typed_at_the_pager_is_run() {
    let desk = Desk::new();
    let mut pty = lazy_leq(&desk, (80, 24));
    pty.enter(":tree 20").wait_for(MORE).send(":goto 4\r");
    pty.wait_for("lazy> :goto 4\n#4  true");
    assert!(!pty.text().contains(MORE) && !pty.text().contains("#21"));
}

#[test]
fn a_line_typed_ahead_is_not_taken_for_keys() {
    let program = "quiet -> done\nspin -> spin";
    let desk = Desk::with(&[("p.flp", program)]);
    let mut pty = Pty::start(&desk, (80, 10), &["p.flp", "--timeout", "1"]);
    // The search leaves time to type before the help comes.
    pty.enter("\x1b[200~spin\r:help\x1b[201~").send("quiet\r");
    pty.wait_for("> quiet\ndone");
}

#[test]
fn clear_leaves_only_the_prompt() {
    let desk = Desk::new();
    let mut pty = lazy_leq(&desk, (80, 24));
    assert_eq!(pty.wait_for_prompt().text().trim_end(), "lazy>");
    assert_eq!(desk.pipe(&[], ":clear\n").says(0, &[]).out, "");
}

#[test]
fn a_signal_in_the_pager_gives_the_keyboard_back() {
    let desk = Desk::new();
    let mut pty = lazy_leq(&desk, (80, 24));
    pty.enter(":tree 20").wait_for(MORE);
    assert!(!pty.is_cooked());
    pty.end_with(rexpect::process::Signal::SIGTERM);
    assert!(pty.is_cooked());
}
