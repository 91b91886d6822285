//! Completing the name of a file, in a spelling that commands read back as that file.

use std::path::{MAIN_SEPARATOR, is_separator};

use super::completion::Completion;
use crate::command::argument::path_of;
use crate::host::{self, Entry};
use crate::spelling::is_unprintable;

/// What may stand in place of `typed`, the start of a command's argument.
pub fn completions(typed: &str) -> Vec<Completion> {
    let (quote, start) = unquoted(typed);
    let folder = start.trim_end_matches(|character| !is_separator(character));
    let start_of_name = &start[folder.len()..];
    let real_folder = host::expand_home(if folder.is_empty() { "." } else { folder });

    let mut completions = Vec::new();
    for mut name in host::list(&real_folder) {
        // The terminal would obey a control character in a name.
        if !name.starts_with(start_of_name) || name.contains(is_unprintable) {
            continue;
        }
        if host::entry(&real_folder.join(&name)) == Entry::Folder {
            name.push(separator_like(folder));
        }
        completions.push(Completion {
            replacement: spelled(&format!("{folder}{name}"), quote),
            display: name,
        });
    }
    completions
}

/// The quote that opens the start of a path, and the text that it stands for.
fn unquoted(typed: &str) -> (Option<char>, String) {
    match typed.chars().next() {
        Some(quote @ ('"' | '\'')) => {
            let inside = &typed[1..];
            let inside = inside.strip_suffix(quote).unwrap_or(inside);
            (Some(quote), inside.to_owned())
        }
        _ if cfg!(unix) => (None, typed.replace("\\ ", " ")),
        _ => (None, typed.to_owned()),
    }
}

/// Windows has two separators, and the user's choice stands.
fn separator_like(folder: &str) -> char {
    folder.chars().next_back().unwrap_or(MAIN_SEPARATOR)
}

/// A path is the rest of its line, so few need quotes. A folder's quote stays open, to go on.
fn spelled(path: &str, typed_quote: Option<char>) -> String {
    let reads_back = path_of(path.trim()) == host::expand_home(path);
    if reads_back && typed_quote.is_none() && !path.starts_with(['"', '\'']) {
        return path.to_owned();
    }
    let quote = typed_quote.unwrap_or('"');
    if path.ends_with(is_separator) {
        format!("{quote}{path}")
    } else {
        format!("{quote}{path}{quote}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_completion_is_read_back_as_its_file() {
        let mut names = vec!["leq (1).flp", "it's.flp", "a&b $c;%.flp", "'x'", "año.flp"];
        if cfg!(unix) {
            names.extend([r"back\ slash", r"a\b", "ends in a space ", "say \"hi\""]);
        }
        for name in names {
            let folder = tempfile::tempdir().unwrap();
            let inner = folder.path().join("my files");
            std::fs::create_dir(&inner).unwrap();
            std::fs::write(inner.join(name), "").unwrap();
            for quote in ["", "\"", "'"] {
                let typed = format!("{quote}{}", folder.path().join("my").display());
                let to_folder = completions(&typed).remove(0).replacement;
                let to_file = completions(&to_folder).remove(0).replacement;
                assert_eq!(path_of(to_file.trim()), inner.join(name), "{to_file}");
            }
        }
    }
}
