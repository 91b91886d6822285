//! Files as people save them. Every reader gets its text through here.

use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use crate::limits::{MIB, SOURCE_BYTES};

/// The bytes of a file of at most `limit` bytes. The error is a sentence's end, after the file's name.
pub fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    match read {
        Ok(length) if length > limit => {
            Err(format!("it is over the size limit of {} MiB", limit / MIB))
        }
        Ok(_) => Ok(bytes),
        Err(error) => Err(match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
            _ => error.to_string(),
        }),
    }
}

pub fn read_text(path: &Path) -> Result<String, String> {
    decode(&read_bytes(path, SOURCE_BYTES)?).map(|text| normalize(&text))
}

pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = match (Encoding::for_bom(bytes), std::str::from_utf8(bytes)) {
        (Some((encoding, mark)), _) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| format!("it is marked as {} but is not", encoding.name()))?,
        (None, Ok(text)) => text.into(),
        (None, Err(error)) => {
            // Read as Windows-1252, the UTF-8 parts of a mixed file would silently become other names.
            if bytes.utf8_chunks().any(|chunk| {
                chunk
                    .valid()
                    .chars()
                    .any(|character| character.len_utf8() > 2)
            }) || !bytes[..error.valid_up_to()].is_ascii()
            {
                let line = 1 + bytes[..error.valid_up_to()]
                    .iter()
                    .filter(|&&byte| byte == b'\n')
                    .count();
                return Err(format!(
                    "line {line} is not UTF-8, though others are; save the file as UTF-8"
                ));
            }
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        }
    };
    if text.contains('\0') {
        return Err(
            "it is not text, or is UTF-16 without a byte-order mark; save it as UTF-8".to_owned(),
        );
    }
    Ok(text.into_owned())
}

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
