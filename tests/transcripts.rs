//! Every `console` block of the manual and of `tests/transcripts` is run at a terminal, and must come out as printed.
//! With `NARROWS_BLESS=1` the blocks are rewritten instead.
#![cfg(unix)]

mod common;

use common::{Desk, project, untimed};

/// The length of the prompt that a line starts with.
fn prompt(line: &str) -> Option<usize> {
    let (name, rest) = line.split_once('>')?;
    let is_name = name.len() > 3
        && name
            .chars()
            .all(|character| character.is_ascii_lowercase() || character == '-');
    (is_name && (rest.is_empty() || rest.starts_with(' '))).then_some(name.len() + 1)
}

/// What the screen shows after one `$ narrows …` and the lines typed at its prompt.
fn replay(desk: &Desk, command: &str, typed: &[&str]) -> String {
    let words = shlex::split(command).unwrap();
    assert_eq!(words[0], "narrows");
    let mut process = desk.command(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
    process.env("TERM", "dumb");
    let mut terminal = rexpect::session::spawn_command(process, Some(60_000)).unwrap();
    let mut shown = String::new();
    if !typed.is_empty() {
        // Echo is turned off only once the process is running.
        let (greeting, first_prompt) = terminal.exp_regex("[a-z-]+> ").unwrap();
        shown = greeting + &first_prompt;
        terminal
            .send(&format!("{}\n\x04", typed.join("\n")))
            .unwrap();
        terminal.flush().unwrap();
    }
    let (mut screen, mut typed) = (format!("$ {command}\n"), typed.iter());
    for mut line in common::utf8(&(shown + &terminal.exp_eof().unwrap())).lines() {
        // Typed lines are not echoed, so what follows a prompt is output.
        while let Some(length) = prompt(line) {
            screen.extend(
                typed.next().map(|input| {
                    format!("{} {input}", &line[..length]).trim_end().to_owned() + "\n"
                }),
            );
            line = &line[length + 1..];
        }
        screen += &format!("{line}\n");
    }
    screen.trim_end().to_owned() + "\n"
}

fn check(name: &str) -> usize {
    let (text, desk) = (
        std::fs::read_to_string(project(name))
            .unwrap()
            .replace("\r\n", "\n"),
        Desk::new(),
    );
    for folder in ["examples", "tests"] {
        std::os::unix::fs::symlink(project(folder), desk.path(folder)).unwrap();
    }
    let mut parts = text.split("```console\n");
    let mut actual = parts.next().unwrap().to_owned();
    for part in parts {
        let (block, after) = part.split_once("```").unwrap();
        actual += "```console\n";
        for run in format!("\n{block}").split("\n$ ").skip(1) {
            let typed: Vec<&str> = run
                .lines()
                .filter_map(|line| Some(line[prompt(line)?..].trim_start()))
                .collect();
            actual += &replay(&desk, run.lines().next().unwrap(), &typed);
        }
        actual += &format!("```{after}");
    }
    let (text, recorded, actual) = (untimed(&text), actual.clone(), untimed(&actual));
    if std::env::var_os("NARROWS_BLESS").is_some() && actual != text {
        std::fs::write(project(name), recorded).unwrap();
    } else {
        text.lines()
            .zip(actual.lines())
            .zip(1..)
            .for_each(|((printed, shown), line)| assert_eq!(shown, printed, "{name}:{line}"));
        assert_eq!(actual.len(), text.len(), "{name}");
    }
    text.matches("```console").count()
}

fn check_folder(folder: &str) {
    let names = std::fs::read_dir(project(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert!(
        names
            .filter(|name| name.ends_with(".md"))
            .map(|name| check(&format!("{folder}/{name}")))
            .sum::<usize>()
            > 0
    );
}

#[test]
fn readme() {
    assert!(check("README.md") > 0);
}

#[test]
fn manual() {
    check_folder("docs");
}

#[test]
fn commands() {
    check_folder("tests/transcripts");
}
