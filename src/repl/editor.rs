//! Running the user's editor for `:edit`.

use std::path::Path;
use std::process::Command;

use super::colors::enable_escape_codes;
use crate::host;
use crate::session::Failure;

const USUAL_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// What a backslash means in the editor's command.
#[derive(Clone, Copy, PartialEq)]
enum Backslash {
    /// It separates folders, as on Windows.
    Plain,
    /// It escapes a space or a sign, as in a shell. Before anything else it stays.
    Escapes,
}

/// Returns when the editor has ended.
pub fn edit(file: &Path) -> Result<(), Failure> {
    let editor = chosen_editor();
    let status = command(&editor).arg(host::absolute(file)).status();
    // An editor may leave the console in a mode of its own, and a Ctrl-C typed in it was its own.
    enable_escape_codes();
    host::set_interrupted(false);
    match status {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(Failure::with_help(
            format!("the editor ended with {status}"),
            ":reload reads the file all the same",
        )),
        Err(error) => Err(Failure::with_help(
            format!("cannot start `{editor}`: {error}"),
            "set EDITOR to your editor",
        )),
    }
}

fn chosen_editor() -> String {
    ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty())
        .unwrap_or_else(|| USUAL_EDITOR.to_owned())
}

fn command(editor: &str) -> Command {
    let backslash = if cfg!(windows) {
        Backslash::Plain
    } else {
        Backslash::Escapes
    };
    let words = words(editor, backslash);
    // People leave the quotes off a path with spaces in it.
    let is_one_path = host::is_file(&host::expand_home(editor));
    let (program, arguments) = match words.split_first() {
        Some((program, arguments)) if !is_one_path => (program.as_str(), arguments),
        _ => (editor, &[][..]),
    };
    let program = host::expand_home(program);
    // On Windows, `Command` finds only an .exe, and `code` is code.cmd. `which` heeds PATHEXT.
    let mut command = Command::new(which::which(&program).unwrap_or(program));
    command.args(arguments.iter().map(|word| host::expand_home(word)));
    command
}

/// Cuts a command at the spaces that are outside quotes.
fn words(command: &str, backslash: Backslash) -> Vec<String> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut open_quote = None;
    let mut characters = command.chars().peekable();
    while let Some(character) = characters.next() {
        if character.is_whitespace() && open_quote.is_none() {
            words.extend(word.take());
            continue;
        }
        let word = word.get_or_insert_default();
        match character {
            '"' | '\'' if open_quote.is_none() => open_quote = Some(character),
            _ if open_quote == Some(character) => open_quote = None,
            '\\' if backslash == Backslash::Escapes => {
                let escaped = characters.next_if(|&next| is_escapable(next, open_quote));
                word.push(escaped.unwrap_or('\\'));
            }
            _ => word.push(character),
        }
    }
    words.extend(word);
    words
}

fn is_escapable(character: char, open_quote: Option<char>) -> bool {
    match open_quote {
        None => !character.is_alphanumeric(),
        Some('"') => matches!(character, '"' | '\\' | '$' | '`'),
        Some(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let command = r#""C:\Program Files\Vim\gvim.exe" -u \\server\_vimrc"#;
        assert_eq!(
            words(command, Backslash::Plain),
            [r"C:\Program Files\Vim\gvim.exe", "-u", r"\\server\_vimrc"]
        );
    }

    #[test]
    fn quotes_and_escapes_are_a_shells() {
        let command = r#"my\ editor  -a '' "b \"c\"" 'd\ e' tools\vim"#;
        assert_eq!(
            words(command, Backslash::Escapes),
            ["my editor", "-a", "", r#"b "c""#, r"d\ e", r"tools\vim"]
        );
    }
}
