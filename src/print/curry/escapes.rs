//! Characters and strings between their quotes.

use unicode_width::UnicodeWidthChar;

use crate::print::notation::Style;

const CONTROLS: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a", "b", "t", "n", "v", "f", "r", "SO", "SI",
    "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS",
    "RS", "US",
];

/// What follows the backslash, if the character needs one. `show` keeps to ASCII, and the others to what can be seen.
fn escape(character: char, quote: char, style: Style) -> Option<String> {
    let is_visible = character.width().is_some_and(|width| width > 0) && !character.is_whitespace();
    match character {
        _ if character == quote || character == '\\' => Some(character.into()),
        ' '..='~' => None,
        '\0'..' ' => Some(CONTROLS[character as usize].into()),
        '\x7f' => Some("DEL".into()),
        _ if is_visible && style != Style::Show => None,
        _ => Some(u32::from(character).to_string()),
    }
}

pub fn quoted(characters: impl IntoIterator<Item = char>, quote: char, style: Style) -> String {
    let mut text = String::from(quote);
    let mut last_escape: Option<String> = None;
    for character in characters {
        let would_run_on = last_escape.is_some_and(|last| match character {
            'H' => last == "SO",
            _ => {
                character.is_ascii_digit() && last.starts_with(|first: char| first.is_ascii_digit())
            }
        });
        if would_run_on {
            text.push_str("\\&");
        }
        last_escape = escape(character, quote, style);
        match &last_escape {
            Some(code) => text.extend(["\\", code]),
            None => text.push(character),
        }
    }
    text.push(quote);
    text
}
