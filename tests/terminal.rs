//! The binary at a real pseudo-terminal.
#![cfg(target_os = "linux")]

mod common;

use common::{Desk, project};
use rexpect::session::PtySession;

fn start(desk: &Desk, arguments: &[&str]) -> PtySession {
    let mut command = desk.command(arguments);
    command
        .env("TERM", "xterm")
        .env("NO_COLOR", "1")
        .env("EDITOR", "sed -i s/old/new/");
    rexpect::session::spawn_command(command, Some(60_000)).unwrap()
}

/// Waits for the prompt, types, and waits for a reply.
fn ask(terminal: &mut PtySession, keys: &str, reply: &str) {
    // The editor turns bracketed paste on once the terminal is its own.
    terminal.exp_string("\x1b[?2004h").unwrap();
    terminal.send(keys).unwrap();
    terminal.flush().unwrap();
    terminal.exp_string(reply).unwrap();
}

#[test]
fn completion_paste_and_continuation_lines() {
    let desk = Desk::new();
    let mut terminal = start(&desk, &[]);
    ask(&mut terminal, "leng\t([0,\r0, 0])\r", "3\r\n1 answer");
    ask(
        &mut terminal,
        "\x1b[200~f(X) -> a\r  | b\rf(0)\x1b[201~\r",
        "2 answers",
    );
    ask(&mut terminal, ":strat\t la\t\r", "\n");
    ask(&mut terminal, "f(0\r\r", "never closed");
    terminal.exp_string("lazy> ").unwrap();
}

#[test]
fn ctrl_c_stops_a_search_and_more_goes_on() {
    let desk = Desk::with(&[("p.flp", "spin -> spin")]);
    let mut terminal = start(&desk, &["p.flp"]);
    for keys in ["spin\r", ":more\r"] {
        ask(&mut terminal, keys, "searching for 1 s");
        terminal.send_control('c').unwrap();
        terminal.exp_string("interrupted").unwrap();
    }
    ask(&mut terminal, ":step\r", "#1  spin");
}

#[test]
fn the_session_and_the_history_outlive_a_kill() {
    let desk = Desk::new();
    let mut terminal = start(&desk, &[&project("examples/leq.flp")]);
    ask(&mut terminal, ":goal X <= X + X\r", "#0");
    ask(&mut terminal, ":step 2\r", "#2");
    terminal.exp_string("needed> ").unwrap();
    terminal
        .process_mut()
        .kill(rexpect::process::Signal::SIGKILL)
        .unwrap();

    let mut terminal = start(&desk, &["--resume"]);
    terminal.exp_string("#2  s(M1)").unwrap();
    ask(&mut terminal, "\x1b[A\r", "there is no step 2");
}

#[test]
fn a_newer_state_file_is_left_alone() {
    let desk = Desk::with(&[("state/narrows/session", "narrows session 99\n")]);
    ask(
        &mut start(&desk, &[]),
        ":goal 0 + 0\r",
        "a newer narrows saved it",
    );
    desk.run(&["--resume"]).says(2, &["format 99"]);
    assert_eq!(desk.read("state/narrows/session"), "narrows session 99\n");
}

#[test]
fn edit_reloads() {
    let desk = Desk::with(&[("p.flp", "f -> old")]);
    let mut terminal = start(&desk, &["p.flp"]);
    ask(&mut terminal, ":edit\r", "1 rule");
    ask(&mut terminal, "f\r", "new\r\n");
}
