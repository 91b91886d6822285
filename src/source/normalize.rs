//! Text as people paste it.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

/// One spelling for line ends, spaces, accents and what a PDF puts in place of plain characters.
pub fn normalize(text: &str) -> String {
    let text = text
        .strip_suffix('\x1a')
        .unwrap_or(text)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if text.is_ascii() {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some(string) = first_string(rest) {
        plain += &plain_characters(&rest[..string.start]);
        plain += &rest[string.clone()];
        rest = &rest[string.end..];
    }
    plain + &plain_characters(rest)
}

/// Between plain double quotes on one line, every character is meant as it stands.
fn first_string(text: &str) -> Option<Range<usize>> {
    let mut start = None;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, start) {
            (b'\\', Some(_)) => _ = bytes.next(),
            (b'\n', _) => start = None,
            (b'"', Some(start)) => return Some(start..at + 1),
            // Not the character `'"'`.
            (b'"', None) if !text[..at].trim_end_matches('\\').ends_with('\'') => start = Some(at),
            _ => {}
        }
    }
    None
}

fn plain_characters(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {}
            '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '−' | '‐' | '‑' | '‒' | '–' | '—' => plain.push('-'),
            '’' | '‘' | '′' => plain.push('\''),
            '“' | '”' => plain.push('"'),
            '⩽' | '≦' => plain.push('≤'),
            '⩾' | '≧' => plain.push('≥'),
            '⟶' => plain.push('→'),
            '⟹' => plain.push('⇒'),
            '⟸' => plain.push('⇐'),
            '∗' => plain.push('*'),
            '∣' => plain.push('|'),
            '≔' => plain.push_str(":="),
            // Ligatures, subscript digits, full-width forms and mathematical letters.
            'ﬀ'..='ﬆ' | '₀'..='₉' | 'ℎ' | '！'..='～' | '\u{1d400}'..='\u{1d7ff}' => {
                plain.extend(character.nfkc())
            }
            _ if character.is_whitespace() && !character.is_ascii() => plain.push(' '),
            _ => plain.push(character),
        }
    }
    plain.nfc().collect()
}
