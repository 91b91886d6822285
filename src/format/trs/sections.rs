//! Where the sections of a TRS file start and end.

use std::ops::Range;
use std::rc::Rc;

use crate::format::competition::token::error;
use crate::limits::poll;
use crate::source::{Diagnostic, Source, Span};

pub const SECTIONS: [&str; 7] = [
    "VAR",
    "SIG",
    "RULES",
    "COMMENT",
    "STRATEGY",
    "CONDITIONTYPE",
    "THEORY",
];
/// These change what the rules mean.
pub const REFUSED: [&str; 5] = [
    "THEORY",
    "EQUATIONS",
    "REPLACEMENT-MAP",
    "CONDITION",
    "PROBLEM",
];

pub struct Section {
    pub keyword: Span,
    /// What is between the keyword and the closing bracket.
    pub body: Range<usize>,
}

/// The offset after the partner of the bracket at `start`.
fn after_partner(text: &str, start: usize) -> Option<usize> {
    let mut depth = 0usize;
    for (offset, byte) in text[start..].bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(start + offset + 1),
            b')' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn starts_section(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix('(') else {
        return false;
    };
    SECTIONS
        .iter()
        .chain(&REFUSED)
        .any(|name| rest.trim_start().starts_with(name))
}

/// A comment is any text, so its brackets need not match. Then it ends where a line starts another section.
fn after_comment(text: &str, start: usize) -> usize {
    if let Some(end) = after_partner(text, start)
        && (text[end..].trim_start().is_empty() || starts_section(&text[end..]))
    {
        return end;
    }
    let mut candidates = text[start..]
        .match_indices("\n(")
        .map(|(offset, _)| start + offset);
    candidates
        .find(|&at| starts_section(&text[at..]))
        .unwrap_or(text.len())
}

/// All sections but the comments.
pub fn sections(source: &Rc<Source>) -> Result<Vec<Section>, Diagnostic> {
    let text = &source.text;
    let after_blanks = |at: usize| text.len() - text[at..].trim_start().len();
    let mut found = Vec::new();
    let mut start = after_blanks(0);
    while let Some(first) = text[start..].chars().next() {
        poll();
        let here = Span::from(start..start + first.len_utf8());
        if first != '(' {
            return Err(error(source, here, "expected a section")
                .help("a file is made of `(VAR …)`, `(RULES …)` and the like"));
        }
        let from = after_blanks(start + 1);
        let length =
            text[from..].find(|letter: char| letter.is_whitespace() || "()".contains(letter));
        let to = length.map_or(text.len(), |length| from + length);
        if &text[from..to] == "COMMENT" {
            start = after_blanks(after_comment(text, start));
            continue;
        }
        let Some(end) = after_partner(text, start) else {
            return Err(error(source, here, "a bracket is never closed"));
        };
        found.push(Section {
            keyword: (from..to).into(),
            body: to..end - 1,
        });
        start = after_blanks(end);
    }
    Ok(found)
}
