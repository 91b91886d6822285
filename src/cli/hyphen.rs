//! Values that start with a hyphen, such as the goal `-3 + X`.
//!
//! `clap` takes them for flags. If it is told not to, it takes a misspelt flag for a goal. So an
//! argument that no flag could be is marked before `clap` sees it, and unmarked by its parser.

use std::ffi::{OsStr, OsString};

/// No real argument has this in it.
const MARK: &str = "\0";

pub fn marked(argument: OsString) -> OsString {
    match argument.to_str() {
        Some(text) if is_value_with_hyphen(text) => format!("{MARK}{text}").into(),
        _ => argument,
    }
}

pub fn unmarked(text: &str) -> String {
    text.replace(MARK, "")
}

/// For a path, which need not be Unicode.
pub fn unmarked_os(argument: &OsStr) -> OsString {
    match argument.to_str() {
        Some(text) => unmarked(text).into(),
        None => argument.to_owned(),
    }
}

fn is_value_with_hyphen(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('-') else {
        return false;
    };
    !rest.is_empty() && !rest.starts_with('-') && !could_be_flag(rest)
}

/// Whether this could follow the hyphen of a flag that is meant, as in `-s` or `-depth=3`.
fn could_be_flag(text: &str) -> bool {
    let after_name = text.trim_start_matches(|own: char| own.is_ascii_alphanumeric() || own == '-');
    let has_value = after_name.starts_with('=') && !after_name[1..].starts_with(['=', ':']);
    // A capital starts a variable, except in the short form of --version.
    let starts_well = text.starts_with(|first: char| first.is_ascii_lowercase()) || text == "V";
    starts_well && (after_name.is_empty() || has_value)
}
