//! Cutting typed text into entries: commands, and runs of lines that belong together.

use std::collections::VecDeque;

use super::argument::{Argument, command_of};
use super::language::Language;
use super::table::Command;
use crate::curry;
use crate::print::curry_names;
use crate::session::contained;

/// In Curry, all lines between these two are one entry.
const BRACES: [&str; 2] = [":{", ":}"];

/// An indented line of Curry may start with an operator such as `::`.
fn is_command(line: &str, language: Language) -> bool {
    command_of(line).is_some_and(|(name, _)| {
        language != Language::Curry || !is_indented(line) || name.starts_with(char::is_alphabetic)
    })
}

/// The entries of a text, and whether the last is between braces that are still open.
fn cut(text: &str, mut language: Language) -> (Vec<String>, bool) {
    let mut entries: Vec<String> = Vec::new();
    let mut previous = "";
    let mut was_unfinished = false;
    let mut lines = text.split('\n').map(|line| line.trim_end_matches('\r'));
    while let Some(line) = lines.next() {
        if language == Language::Curry && line.trim() == BRACES[0] {
            let is_closed = lines.clone().any(|line| line.trim() == BRACES[1]);
            let inside = lines.by_ref().take_while(|line| line.trim() != BRACES[1]);
            entries.push(inside.collect::<Vec<_>>().join("\n"));
            if !is_closed {
                return (entries, true);
            }
            previous = "";
            continue;
        }
        let open = entries.last_mut().filter(|_| !is_command(line, language));
        // Finding out reads the whole entry, so a line that plainly goes on is spared that.
        let plainly_goes_on = was_unfinished && previous.trim_end().ends_with([',', '(', '[']);
        let is_extension = open
            .as_ref()
            .is_some_and(|last| extends(line, last, language));
        let goes_on = |last: &String| !is_blank(previous) && entry_goes_on(last, language);
        was_unfinished = plainly_goes_on || (!is_extension && open.as_deref().is_some_and(goes_on));
        match open {
            Some(last) if is_extension || was_unfinished => last.extend(["\n", line]),
            _ => {
                was_unfinished = false;
                entries.push(line.to_owned());
            }
        }
        previous = line;
        language = language.after(line);
    }
    (entries, false)
}

pub fn entries(text: &str, language: Language) -> Vec<String> {
    cut(text, language).0
}

/// Takes the lines of an entry off those that start with it.
pub fn pass_over(entry: &str, lines: &mut VecDeque<String>, language: Language) {
    let is = |line: &String, brace| language == Language::Curry && line.trim() == brace;
    let length = if lines.front().is_some_and(|first| is(first, BRACES[0])) {
        let closing = lines.iter().position(|line| is(line, BRACES[1]));
        closing.map_or(lines.len(), |at| at + 1)
    } else {
        entry.split('\n').count()
    };
    lines.drain(..length.min(lines.len()));
}

/// Whether more lines are needed. An empty line ends any entry outside braces, so that a missing bracket is
/// reported. Nothing else tells that a block of Curry has all its lines.
pub fn is_unfinished(text: &str, language: Language) -> bool {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    let last_goes_on = || {
        let (entries, is_in_braces) = cut(text, language);
        let goes_on = |entry: &String| {
            entry_goes_on(entry, language)
                || (language == Language::Curry && curry::entry::opens_block(entry))
        };
        let has_ended = is_blank(last_line) || last_line.trim() == BRACES[1];
        is_in_braces || (!has_ended && entries.last().is_some_and(goes_on))
    };
    // Whatever fails here fails again when the text is run, and is reported then.
    contained(last_goes_on).unwrap_or(false)
}

/// Cuts the text after each command that replaces the program, and so decides anew about the language.
pub fn parts(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.split('\n').collect();
    let parts = lines.split_inclusive(|line| replaces_program(line));
    parts.map(|part| part.join("\n")).collect()
}

fn replaces_program(line: &str) -> bool {
    let Some((name, _)) = command_of(line) else {
        return false;
    };
    Command::named(name)
        .is_ok_and(|command| matches!(command.name, "load" | "example" | "restore" | "curry"))
}

/// Whether a line adds to an entry that may be whole without it.
fn extends(line: &str, entry: &str, language: Language) -> bool {
    if command_of(entry).is_some() || is_blank(entry) {
        return false;
    }
    (language == Language::Curry && is_indented(line)) || language.continues(line)
}

fn entry_goes_on(entry: &str, language: Language) -> bool {
    match command_of(entry) {
        // A quiz takes this for a hint.
        None if entry.trim() == "?" => false,
        None => language.goes_on(entry),
        Some((name, argument)) => {
            let is_operator =
                language == Language::Curry && curry_names::is_operator(argument.trim());
            Command::named(name).is_ok_and(|command| command.argument == Argument::Term)
                && !is_operator
                && language.goes_on(argument)
        }
    }
}

fn is_indented(line: &str) -> bool {
    line.starts_with([' ', '\t']) && !is_blank(line)
}

fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_of_curry_waits_for_its_lines() {
        let open = [
            "f = [1,",
            "f x =",
            "1 +",
            "{- a",
            "if a then b",
            "f = do\n  a",
            ":{\nf = 1\n",
            ":goal (1",
        ];
        for text in open {
            assert!(is_unfinished(text, Language::Curry), "{text}");
        }
        let whole = [
            "'('",
            "\"[\" -- (",
            "[1 ..]",
            "x where x free",
            "infixl 5 <+>",
            "f = do\n  a\n",
            ":{\nf = 1\n:}",
            ":type +",
            "a) + (",
        ];
        for text in whole {
            assert!(!is_unfinished(text, Language::Curry), "{text}");
        }
    }
}
