//! `:view`, at a real pseudo-terminal.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
mod recording;

use common::pty::{Pty, text_of};
use common::{Desk, project};
use recording::{Recording, SETTLING, is_blessing};
use rexpect::process::{Signal, WaitStatus};

const SMALL: (u16, u16) = (80, 24);
const LARGE: (u16, u16) = (120, 40);

/// Plays the same keys at both sizes, after these lines at the prompt.
fn at_both_sizes(name: &str, lines: &[&str], play: impl Fn(&mut Recording)) {
    for size in [SMALL, LARGE] {
        let desk = Desk::new();
        let mut recording = Recording::new(name, Pty::start(&desk, size, &[]));
        for line in lines {
            recording.pty.enter(line);
        }
        play(&mut recording);
        recording.end();
    }
}

/// The view of `X <= X + X`.
fn open(desk: &Desk, arguments: &[&str]) -> Pty {
    let mut pty = Pty::start(desk, SMALL, arguments);
    pty.enter(":example leq").enter(":goal X <= X + X");
    pty.enter(":view").wait_for("q leave");
    pty
}

/// Columns and rows count from 1.
fn click(column: u16, row: u16) -> String {
    format!("\x1b[<0;{column};{row}M\x1b[<0;{column};{row}m")
}

#[test]
fn one_tree_unfolds_folds_steps_and_explains() {
    let lines = [":example leq", ":strategy lazy", ":goal X <= X + X"];
    at_both_sizes("one-tree", &lines, |view| {
        view.enter(":view").press("End Right Right Right");
        view.press("w").press("d").press("t").press("p").press("?");
        view.press("q Home Left").press("Space Space Backspace");
        view.press("n n n n n n n n n n n n n n n n n n");
    });
}

#[test]
fn two_trees_show_the_step_that_needed_narrowing_saves() {
    let lines = [":example leq", ":goal X <= X + X"];
    at_both_sizes("two-trees", &lines, |view| {
        view.enter(":view lazy").press("Tab Down Down");
        view.press("+ + + End").press("s");
    });
}

#[test]
fn curry_steps_into_a_set_function() {
    let lines = [":curry", ":import Control.SetFunctions"];
    at_both_sizes("curry", &lines, |view| {
        view.pty.enter(":goal map (+ 1) [1, 2, 3]");
        view.enter(":view").press("n").press("z").press("Home t");
        view.pty.press("q q").enter("let coin x = x ? x + 1");
        view.pty.enter(":goal sortValues (set1 coin (0 ? 10))");
        view.enter(":view").press("Space Space Space Space Space");
        view.press("e + + +").press("u n");
    });
}

#[test]
fn it_follows_a_resize_down_to_any_size() {
    let desk = Desk::new();
    let mut view = Recording::new("resize", open(&desk, &["--ascii"]));
    view.press("+ + + End");
    for size in [LARGE, (40, 12), (3, 2), SMALL] {
        view.pty.resize(size);
        view.compare(&format!("{size:?}"));
    }
    view.end();
}

#[test]
fn it_shares_its_tree_and_cursor_with_the_prompt() {
    let desk = Desk::new();
    let mut pty = open(&desk, &[]);
    pty.press("End Right Right").wait_for("#3 depth 2");
    pty.press("q").enter(":path").wait_for("So far: 2 steps");
    pty.enter(":goto 1").enter(":view").wait_for("#1 depth 1");
}

#[test]
fn switching_the_strategy_and_back_returns_to_the_node() {
    let desk = Desk::new();
    let mut pty = open(&desk, &[]);
    pty.press("End Right Right").wait_for("#3 depth 2");
    let before = pty.wait_for("choices").text();
    pty.press("s l Enter").wait_for(" lazy  4 nodes");
    pty.press("s n Enter");
    pty.wait(&before, |screen| text_of(screen) == before);
}

#[test]
fn the_mouse_selects_unfolds_and_scrolls() {
    let desk = Desk::new();
    let mut pty = open(&desk, &[]);
    pty.send(&click(10, 4)).wait_for("#2 depth 1");
    pty.send(&click(10, 4)).wait_for("4 nodes");
    let wheel_up = "\x1b[<64;10;4M";
    pty.send(wheel_up).wait_for("#0 depth 0");
}

#[test]
fn an_endless_run_is_interrupted_and_keeps_its_nodes() {
    let desk = Desk::with(&[("p.flp", "spin -> spin")]);
    let mut pty = Pty::start(&desk, SMALL, &["p.flp"]);
    pty.enter(":goal spin").enter(":view").wait_for("q leave");
    for key in ["Ctrl-C", "q"] {
        pty.press("n").wait_for("Working");
        pty.press(key).wait_for("interrupted");
    }
    pty.press("Home Down Down").wait_for("#2 depth 2");
}

#[test]
fn the_terminal_is_given_back_after_a_signal() {
    for signal in [Signal::SIGTERM, Signal::SIGHUP] {
        let desk = Desk::new();
        let mut pty = open(&desk, &[]);
        assert!(pty.screen().alternate_screen() && !pty.is_cooked());
        let status = pty.end_with(signal);
        assert!(matches!(status, WaitStatus::Signaled(_, by, _) if by == signal));
        let screen = pty.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && pty.is_cooked());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    }
}

#[test]
fn pasted_text_is_not_taken_for_keys() {
    let desk = Desk::new();
    let mut pty = open(&desk, &[]);
    pty.send("\x1b[200~q n n\x1b[201~").press("Down");
    pty.wait_for("#1 depth 1").wait_for("3 nodes");
}

#[test]
fn keys_after_leaving_do_not_reach_the_next_view() {
    let desk = Desk::new();
    let mut pty = open(&desk, &[]);
    pty.press("q q").enter(":view").wait_for("q leave");
    pty.press("Down").wait_for("#1 depth 1");
}

#[test]
fn the_picture_in_the_readme_is_the_view() {
    let desk = Desk::new();
    let mut pty = Pty::start_after(&desk, (100, 19), "true", &[]);
    pty.enter(":example leq").enter(":goal X <= X + X");
    pty.enter(":view lazy").wait_for("q leave");
    pty.press("Tab Down Down").wait_for("does not come here");
    let path = project("docs/view.svg");
    // Its plain blue is too dark to read on black.
    let (mut palette, blue, bright_blue) = (anstyle_svg::WIN10_CONSOLE, 4, 12);
    palette.0[blue] = palette.0[bright_blue];
    let picture = |screen: &vt100::Screen| {
        let terminal = anstyle_svg::Term::new().palette(palette);
        terminal.render_svg(&screen.contents_formatted_basic())
    };
    if is_blessing() {
        while pty.read_within(SETTLING) {}
        std::fs::write(&path, picture(pty.screen())).unwrap();
    }
    let expected = std::fs::read_to_string(&path).unwrap();
    pty.wait(&path, |screen| picture(screen) == expected);
}
