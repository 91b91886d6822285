//! Whether bytes that are not UTF-8 are really Windows-1252. Any bytes can be read so, but a file that is partly
//! UTF-8, or in another code page, would silently get other names.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};
use rustc_hash::FxHashSet;

use crate::limits::poll;

/// Stands for a character that is in doubt. No reader takes it outside a comment.
pub const MASK: char = '\u{ffff}';

/// The letters beyond ASCII of each language that is written in Windows-1252.
const ALPHABETS: [&str; 9] = [
    "áéíóúüñ",          // Spanish
    "àçèéíïòóúü",       // Catalan
    "áàâãçéêíóôõúü",    // Portuguese
    "àâæçéèêëîïôœùûüÿ", // French
    "àèéìíîòóùú",       // Italian
    "äöüß",             // German
    "åæøäöé",           // Danish, Norwegian and Swedish
    "äöõüšž",           // Finnish and Estonian
    "áðéíóúýþæöø",      // Icelandic and Faroese
];

/// What may stand between words or after one.
const PUNCTUATION: &str = "\u{a0}\u{ad}‘’“”«»…–—·";
/// What may stand beside a word besides.
const SIGNS: &str = "„¿¡§µ°ºª²³×÷©®™€£";

/// Another code page is suspected from one odd word in this many. A Western text has a stray one at most.
const ODD_SHARE: usize = 4;

/// The detector is slow, and has made up its mind long before so many bytes.
const SAMPLE: usize = 1 << 16;

/// From fewer bytes beyond ASCII, the detector often names the wrong encoding.
const ENOUGH_TO_NAME: usize = 20;

pub struct Doubt {
    /// Names a line, and what seems to be wrong with it.
    pub reason: String,
    /// The text in Windows-1252, with `MASK` for the characters of the words in doubt.
    pub masked: String,
}

/// `bytes` are not valid UTF-8.
pub fn doubt(bytes: &[u8]) -> Option<Doubt> {
    let other = other_encoding(bytes);
    let mut masked = String::new();
    let mut first_in_doubt = None;
    let mut offset = 0;
    for piece in pieces(bytes) {
        poll();
        let text = decoded(WINDOWS_1252, piece);
        let is_in_doubt =
            has_utf8(piece) || other.is_some_and(|other| decoded(other, piece) != text);
        if is_in_doubt {
            first_in_doubt.get_or_insert(offset);
            masked.extend(
                text.chars()
                    .map(|letter| if letter.is_ascii() { letter } else { MASK }),
            );
        } else {
            masked.push_str(&text);
        }
        offset += piece.len();
    }
    let in_doubt = line_at(bytes, first_in_doubt?);
    let invalid = line_at(bytes, bytes.utf8_chunks().next()?.valid().len());
    let reason = match other {
        Some(other) => {
            let reason =
                format!("line {invalid} is not UTF-8, and does not look like Windows-1252");
            let evidence = bytes.iter().filter(|byte| !byte.is_ascii()).count();
            if evidence < ENOUGH_TO_NAME {
                reason
            } else {
                format!("{reason} (perhaps it is {})", other.name())
            }
        }
        None if invalid == in_doubt => format!("part of line {invalid} is not UTF-8"),
        None => format!("line {invalid} is not UTF-8, though line {in_doubt} has UTF-8"),
    };
    Some(Doubt { reason, masked })
}

fn decoded<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Cow<'a, str> {
    encoding.decode_without_bom_handling(bytes).0
}

/// The words, and what lies between them.
fn pieces(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_in_word = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    bytes.chunk_by(move |one, next| is_in_word(one) == is_in_word(next))
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    let before = &bytes[..offset];
    let count = |end: u8| before.iter().filter(|&&byte| byte == end).count();
    // Lines end in one of the two, or in both.
    1 + count(b'\n').max(count(b'\r'))
}

/// The detector guesses wildly from a few accents, so it is asked only if the words look odd in Windows-1252.
fn other_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let words: FxHashSet<&[u8]> = pieces(bytes)
        .filter(|piece| std::str::from_utf8(piece).is_err())
        .collect();
    let odd = words
        .iter()
        .filter(|word| !is_western(&decoded(WINDOWS_1252, word)))
        .count();
    if odd * ODD_SHARE < words.len() {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut sampled = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        if !line.is_ascii() && sampled < SAMPLE {
            let line = &line[..line.len().min(SAMPLE)];
            detector.feed(line, false);
            sampled += line.len();
        }
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    if guess == WINDOWS_1252 {
        None
    } else {
        Some(guess)
    }
}

/// Whether a word could be one of a Western language, with its punctuation.
fn is_western(word: &str) -> bool {
    let is_sign = word.chars().count() == 1 && !word.starts_with(char::is_alphabetic);
    is_sign
        || word
            .split(|letter| PUNCTUATION.contains(letter))
            .all(|part| {
                let letters = part
                    .trim_matches(|letter| SIGNS.contains(letter))
                    .to_lowercase();
                ALPHABETS.iter().any(|alphabet| {
                    letters
                        .chars()
                        .all(|letter| letter.is_ascii() || alphabet.contains(letter))
                })
            })
}

/// Whether a word has a UTF-8 character that is unlikely to be one by chance.
fn has_utf8(word: &[u8]) -> bool {
    let mut characters = word.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    characters.any(|character| !character.is_ascii() && !is_by_chance(character))
}

/// In Windows-1252, an accented letter before punctuation is valid UTF-8 too, as in `groß“`.
fn is_by_chance(character: char) -> bool {
    // Latin, Greek, Cyrillic and mathematical signs are what programs have.
    if matches!(character, '\u{80}'..='\u{17f}' | '\u{380}'..='\u{47f}' | '\u{2000}'..='\u{2fff}') {
        return false;
    }
    let mut buffer = [0; 4];
    let bytes = character.encode_utf8(&mut buffer).as_bytes();
    decoded(WINDOWS_1252, &bytes[1..])
        .chars()
        .all(|after| PUNCTUATION.contains(after))
}
