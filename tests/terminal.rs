//! The binary at a real pseudo-terminal.
#![cfg(target_os = "linux")]

mod common;

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use common::{Desk, project};
use rexpect::session::PtySession;

fn start(desk: &Desk, arguments: &[&str]) -> PtySession {
    let variables = [("NO_COLOR", "1"), ("EDITOR", "sed -i s/old/new/")];
    start_with(desk.command(arguments), &variables)
}

fn start_with(mut command: Command, variables: &[(&str, &str)]) -> PtySession {
    command.env("TERM", "xterm").envs(variables.iter().copied());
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

#[test]
fn the_editors_path_may_have_a_tilde_and_a_backslash() {
    let script = "#!/bin/sh\necho \"f -> $1\" > \"$2\"\n";
    let desk = Desk::with(&[("p.flp", "f -> old"), (r"my\editor", script)]);
    std::fs::set_permissions(desk.path(r"my\editor"), PermissionsExt::from_mode(0o755)).unwrap();
    let variables = [("NO_COLOR", "1"), ("EDITOR", r"~/my\editor new")];
    let mut terminal = start_with(desk.command(&["p.flp"]), &variables);
    ask(&mut terminal, ":edit\r", "1 rule");
    assert_eq!(desk.read("p.flp"), "f -> new\n");
}

#[test]
fn tab_completes_to_a_path_that_loads() {
    let desk = Desk::with(&[
        ("leq (1).flp", "a -> b"),
        ("it's.flp", "a -> b; c -> d"),
        ("my files/p.flp", "a -> b; c -> d; e -> f"),
    ]);
    let mut terminal = start(&desk, &[]);
    ask(&mut terminal, ":load le\t\r", "1 rule");
    ask(&mut terminal, ":load it'\t\r", "2 rules");
    ask(&mut terminal, ":load ~/my\t\t\r", "3 rules");
}

#[test]
fn the_state_is_private_tidied_and_made_again() {
    let old_draft = "state/narrows/.narrows-a1B2c3";
    let desk = Desk::with(&[(old_draft, "half"), ("state/narrows/history", "#V2\n")]);
    let assert_private = |name: &str| {
        let about = desk.path("state/narrows").join(name).metadata().unwrap();
        assert_eq!(about.permissions().mode() & 0o777, 0o600, "{name}");
    };
    let mut terminal = start_with(desk.command_after("umask 022", &[]), &[("NO_COLOR", "1")]);
    ask(&mut terminal, ":goal 1 + 2\r", "#0");
    terminal.exp_string("needed> ").unwrap();
    assert!(!desk.path(old_draft).exists());
    assert_private("session");
    assert_private("history");

    std::fs::remove_dir_all(desk.path("state")).unwrap();
    terminal.send_line(":quit").unwrap();
    terminal.exp_eof().unwrap();
    assert_private("session");
    assert_private("history");
    desk.run(&["--resume"]).says(0, &["1 + 2"]);
}

#[test]
fn the_prompt_heeds_the_choice_of_colour() {
    let desk = Desk::new();
    type Environment = &'static [(&'static str, &'static str)];
    let choices: [(Environment, &[&str], bool); 4] = [
        (&[], &[], true),
        (&[("CLICOLOR", "0")], &[], false),
        (&[], &["--color", "never"], false),
        (&[("NO_COLOR", "1")], &["--color", "always"], true),
    ];
    for (variables, flags, is_colored) in choices {
        let mut terminal = start_with(desk.command(flags), variables);
        let before = terminal.exp_string("needed> ").unwrap();
        assert_eq!(before.ends_with("\x1b[32m"), is_colored, "{before:?}");
    }
}
