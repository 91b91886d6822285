//! The pragmas at the head of a file.

use std::rc::Rc;

use crate::source::{Diagnostic, Diagnostics, Source, Span};
use crate::spelling::clipped;

/// Those that are always on, or that change nothing here.
const EXTENSIONS: [&str; 5] = [
    "AnonFreeVars",
    "CPP",
    "FunctionalPatterns",
    "NoDataDeriving",
    "NoImplicitPrelude",
];

/// Its kind, and the words after that.
fn words(pragma: &str) -> (&str, impl Iterator<Item = &str>) {
    let inside = pragma
        .trim_start_matches(['{', '-', '#'])
        .trim_end_matches(['#', '-', '}']);
    let mut words = inside
        .split(|next: char| next == ',' || next.is_whitespace())
        .filter(|word| !word.is_empty());
    (words.next().unwrap_or(""), words)
}

pub fn asks_for_cpp(pragma: &str) -> bool {
    let (kind, mut words) = words(pragma);
    kind.eq_ignore_ascii_case("LANGUAGE") && words.any(|word| word == "CPP")
}

/// The preprocessor that an option of the front end names, unless it is that for default rules.
fn other_preprocessor(option: &str) -> Option<&str> {
    match option.split_once('=')? {
        ("--pgmF", program) if !program.ends_with("currypp") => Some(program),
        ("--optF", part) if part != "defaultrules" && !part.starts_with('-') => Some(part),
        _ => None,
    }
}

/// An unknown extension is only a warning: its syntax is refused where it is used.
pub fn check(source: &Rc<Source>, pragma: &str, span: Span, diagnostics: &mut Diagnostics) {
    let (kind, words) = words(pragma);
    for word in words {
        if kind.eq_ignore_ascii_case("LANGUAGE") && !EXTENSIONS.contains(&word) {
            let message = format!("the extension `{}` is not supported", clipped(word));
            diagnostics.push(Diagnostic::warning(message).at(source.place(span), "ignored"));
        } else if let Some(name) = other_preprocessor(word) {
            let message = format!("the preprocessor `{}` is not supported", clipped(name));
            let error = Diagnostic::error(message).at(source.place(span), "asked for here");
            diagnostics.push(error.help("only `defaultrules` and `LANGUAGE CPP` are"));
        }
    }
}
