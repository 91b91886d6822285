//! Text as people paste it.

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
