//! Files as people save them. Every reader gets its text through here.

use std::path::Path;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::legacy::{self, Doubt, MASK};
use super::normalize::normalize;
use crate::host;
use crate::limits::SOURCE_BYTES;

/// The error ends a sentence that names the file.
pub fn read_text(path: &Path) -> Result<String, String> {
    let text = decode(&host::read(path, SOURCE_BYTES)?)?;
    Ok(normalize(&text))
}

/// Decodes what is not read by one format's reader: lines for the prompt, lessons and sessions.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let is_in_comment = |line: &str| match line.split_once(MASK) {
        Some((before, _)) => before.contains('%') || before.contains("-- "),
        None => true,
    };
    decode_with(bytes, |_, masked| masked.lines().all(is_in_comment))
}

/// Bytes that are not Unicode are read as Windows-1252. If some words seem to be in another encoding, `is_harmless`
/// gets the text and a copy with those words masked, and says whether they stand only in comments.
pub fn decode_with(
    bytes: &[u8],
    is_harmless: impl FnOnce(&str, &str) -> bool,
) -> Result<String, String> {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        let Some(text) =
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        else {
            return Err(format!(
                "it is marked as {} but is not; save it as UTF-8",
                encoding.name()
            ));
        };
        require_text(text.as_bytes())?;
        return Ok(text.into_owned());
    }
    require_text(bytes)?;
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Ok(text.to_owned());
    }
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
    match legacy::doubt(bytes) {
        Some(Doubt { reason, masked }) if !is_harmless(&text, &masked) => {
            Err(format!("{reason}; save the file as UTF-8"))
        }
        _ => Ok(text.into_owned()),
    }
}

fn require_text(bytes: &[u8]) -> Result<(), String> {
    if bytes.contains(&0) {
        return Err(
            "it is not text, or is UTF-16 without a byte-order mark; save it as UTF-8".to_owned(),
        );
    }
    Ok(())
}
