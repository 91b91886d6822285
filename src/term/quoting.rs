//! Characters and strings as Curry's `show` writes them and its `read` reads them.

use std::fmt::Write;

const ESCAPES: [(char, char); 8] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0b'),
    ('f', '\x0c'),
    ('r', '\r'),
    ('\\', '\\'),
];

/// What `show` writes as it is.
pub fn is_ascii_shown(character: char) -> bool {
    (' '..='~').contains(&character)
}

/// A character that is not plain and has no letter is written as its number, of at least two digits as in PAKCS.
pub fn quoted(
    characters: impl IntoIterator<Item = char>,
    quote: char,
    is_plain: impl Fn(char) -> bool,
) -> String {
    let mut out = String::from(quote);
    let mut characters = characters.into_iter().peekable();
    while let Some(own) = characters.next() {
        match ESCAPES.iter().find(|(_, meant)| *meant == own) {
            Some(&(letter, _)) => out.extend(['\\', letter]),
            None if own == quote => out.extend(['\\', own]),
            None if is_plain(own) => out.push(own),
            None => {
                _ = write!(out, "\\{:02}", u32::from(own));
                if characters.peek().is_some_and(char::is_ascii_digit) {
                    out.push_str("\\&");
                }
            }
        }
    }
    out.push(quote);
    out
}

pub fn unquoted(token: &str, quote: char) -> Option<String> {
    let mut rest = token.strip_prefix(quote)?.strip_suffix(quote)?;
    let mut out = String::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        out.push_str(plain);
        let (meant, after) = escape(escaped)?;
        out.extend(meant);
        rest = after;
    }
    Some(out + rest)
}

/// What the text after a backslash starts with, which for `\&` is nothing, and the rest.
fn escape(text: &str) -> Option<(Option<char>, &str)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let (radix, number) = match first {
        '&' => return Some((None, rest)),
        '"' | '\'' => return Some((Some(first), rest)),
        '0'..='9' => (10, text),
        'o' => (8, rest),
        'x' => (16, rest),
        _ => {
            let (_, meant) = ESCAPES.iter().find(|(letter, _)| *letter == first)?;
            return Some((Some(*meant), rest));
        }
    };
    let rest = number.trim_start_matches(|own: char| own.is_digit(radix));
    let code = u32::from_str_radix(&number[..number.len() - rest.len()], radix).ok()?;
    Some((Some(char::from_u32(code)?), rest))
}
