//! Cutting typed text into entries: commands, and runs of lines that belong together.

use super::argument::{Argument, command_of};
use super::table::Command;
use crate::format::flp::{continues, goes_on};
use crate::session::contained;
use crate::source::normalize;

/// Whether an indented line belongs to the one before, as in Curry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indentation {
    Joins,
    Ignored,
}

pub fn entries(text: &str, indentation: Indentation) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    let mut last_goes_on = false;
    for line in text.split('\n') {
        let line = line.trim_end_matches('\r');
        let is_command = command_of(line).is_some();
        match entries.last_mut() {
            Some(last) if !is_command && (last_goes_on || extends(line, last, indentation)) => {
                last.push('\n');
                last.push_str(line);
            }
            _ => entries.push(line.to_owned()),
        }
        // Finding out reads the whole entry, so a line that plainly goes on is spared that.
        let plainly_goes_on = last_goes_on && line.trim_end().ends_with([',', '(', '[']);
        let last = entries.last().expect("just added");
        last_goes_on = !is_blank(line) && (plainly_goes_on || entry_goes_on(last));
    }
    entries
}

/// Whether more lines are needed. An empty line ends any entry, so that a missing bracket is reported.
pub fn is_unfinished(text: &str) -> bool {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    if is_blank(last_line) {
        return false;
    }
    let last_goes_on = || {
        let entries = entries(text, Indentation::Ignored);
        entries.last().is_some_and(|entry| entry_goes_on(entry))
    };
    // Whatever fails here fails again when the text is run, and is reported then.
    contained(last_goes_on).unwrap_or(false)
}

/// Cuts the text after each command that replaces the program, and so decides anew about indentation.
pub fn parts(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.split('\n').collect();
    let parts = lines.split_inclusive(|line| replaces_program(line));
    parts.map(|part| part.join("\n")).collect()
}

fn replaces_program(line: &str) -> bool {
    let Some((name, _)) = command_of(line) else {
        return false;
    };
    Command::named(name).is_ok_and(|command| matches!(command.name, "load" | "example" | "restore"))
}

/// Whether a line adds to an entry that was whole without it.
fn extends(line: &str, entry: &str, indentation: Indentation) -> bool {
    if command_of(entry).is_some() || is_blank(entry) {
        return false;
    }
    let is_indented = line.starts_with([' ', '\t']) && !is_blank(line);
    continues(&normalize(line)) || (indentation == Indentation::Joins && is_indented)
}

fn entry_goes_on(entry: &str) -> bool {
    match command_of(entry) {
        // A quiz takes this for a hint.
        None if entry.trim() == "?" => false,
        None => goes_on(&normalize(entry)),
        Some((name, argument)) => {
            Command::named(name).is_ok_and(|command| command.argument == Argument::Term)
                && goes_on(&normalize(argument))
        }
    }
}

fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}
