//! Numbers, characters and strings. Each reader takes the text from the literal on, and gives its length too.

use crate::limits::poll;

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

pub enum Number {
    /// `None` if it does not fit in 64 bits.
    Integer(Option<u64>),
    Float(f64),
}

pub fn prefix(text: &str, accepts: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|next| !accepts(next)).unwrap_or(text.len())]
}

fn digits(text: &str, radix: u32) -> &str {
    prefix(text, |digit| digit.is_digit(radix))
}

/// Digits after a letter that names their base.
fn based(text: &str) -> Option<(Option<u64>, usize)> {
    let radix = match text.bytes().next()? {
        b'x' | b'X' => 16,
        b'o' | b'O' => 8,
        b'b' | b'B' => 2,
        _ => return None,
    };
    let found = digits(&text[1..], radix);
    (!found.is_empty()).then(|| (u64::from_str_radix(found, radix).ok(), 1 + found.len()))
}

pub fn number(text: &str) -> (Number, usize) {
    if let Some((value, length)) = text.strip_prefix('0').and_then(based) {
        return (Number::Integer(value), 1 + length);
    }
    let whole = digits(text, 10);
    let mut end = whole.len();
    let fraction: &[&str] = &["."];
    for marks in [fraction, &["e", "E", "e-", "E-", "e+", "E+"]] {
        let part = marks.iter().find_map(|mark| {
            let found = digits(text[end..].strip_prefix(mark)?, 10);
            (!found.is_empty()).then_some(mark.len() + found.len())
        });
        end += part.unwrap_or(0);
    }
    if end == whole.len() {
        return (Number::Integer(whole.parse().ok()), end);
    }
    let value = text[..end].parse().expect("Rust writes floats so too");
    (Number::Float(value), end)
}

/// What follows a backslash.
fn escape(text: &str) -> Option<(char, usize)> {
    let coded =
        |code: Option<u64>, length| Some((char::from_u32(u32::try_from(code?).ok()?)?, length));
    let plain = match text.chars().next()? {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        itself @ ('\\' | '"' | '\'') => itself,
        '^' => {
            let letter = text[1..]
                .bytes()
                .next()
                .filter(|letter| (b'@'..=b'_').contains(letter))?;
            return Some((char::from(letter - b'@'), 2));
        }
        'x' | 'o' => return based(text).and_then(|(code, length)| coded(code, length)),
        '0'..='9' => {
            let found = digits(text, 10);
            return coded(found.parse().ok(), found.len());
        }
        _ if text.starts_with("DEL") => return Some(('\x7f', 3)),
        _ => {
            // `SOH` comes before `SO`, so the longer one wins.
            let code = CONTROL_NAMES
                .iter()
                .position(|name| text.starts_with(name))?;
            return coded(Some(code as u64), CONTROL_NAMES[code].len());
        }
    };
    Some((plain, 1))
}

const UNKNOWN_ESCAPE: &str =
    "this backslash starts no escape; a backslash itself is written `\\\\`";

pub fn character(text: &str) -> (Result<char, &'static str>, usize) {
    let inside = &text[1..];
    let found = match inside.chars().next() {
        Some('\\') => escape(&inside[1..]).map(|(value, length)| (value, 1 + length)),
        None | Some('\'' | '\n') => None,
        Some(plain) => Some((plain, plain.len_utf8())),
    };
    match found {
        Some((value, length)) if inside[length..].starts_with('\'') => (Ok(value), length + 2),
        None if inside.starts_with('\\') => (Err(UNKNOWN_ESCAPE), 2),
        _ => {
            let word = prefix(inside, char::is_alphanumeric).len();
            let length = 1 + word + usize::from(inside[word..].starts_with('\''));
            let reason =
                "single quotes hold one character, as in `'a'`; a string has double quotes";
            (Err(reason), length)
        }
    }
}

/// The length of what stands for nothing after a backslash: `&`, or blanks up to another backslash.
fn gap(text: &str) -> Option<usize> {
    let blanks = prefix(text, char::is_whitespace).len();
    let is_gap = text.starts_with('&') || (blanks > 0 && text[blanks..].starts_with('\\'));
    is_gap.then_some(blanks + 1)
}

pub fn string(text: &str) -> (Result<String, &'static str>, usize) {
    let mut value = String::new();
    let mut fault = None;
    let mut at = 1;
    loop {
        poll();
        let Some(next) = text[at..].chars().next().filter(|&next| next != '\n') else {
            return (Err("a string is not closed on its line"), at);
        };
        at += next.len_utf8();
        match next {
            '"' => return (fault.map_or(Ok(value), Err), at),
            '\\' => match (gap(&text[at..]), escape(&text[at..])) {
                (Some(length), _) => at += length,
                (_, Some((escaped, length))) => {
                    value.push(escaped);
                    at += length;
                }
                _ => fault = Some(UNKNOWN_ESCAPE),
            },
            _ => value.push(next),
        }
    }
}
