//! Reading and writing the values that are not names.

use std::time::Duration;

use crate::spelling::clipped;

pub fn whole_number(text: &str, least: usize) -> Result<usize, String> {
    match text.parse() {
        Ok(number) if number >= least => Ok(number),
        _ => Err(expected(&format!("a whole number from {least} up"), text)),
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse().map(Duration::try_from_secs_f64) {
        Ok(Ok(time)) if !time.is_zero() => Ok(time),
        _ => Err(expected("seconds above 0", text)),
    }
}

/// `f:2 g:1`
pub fn inductive(text: &str) -> Result<Vec<(String, usize)>, String> {
    let mut list = Vec::new();
    let mut entry = String::new();
    // A name may have spaces of its own, so an entry ends only at a word that ends in a number.
    for word in text.split_inclusive(' ') {
        entry += word;
        if let Some((name, number)) = entry.trim().rsplit_once(':')
            && let Ok(number) = whole_number(number, 1)
        {
            list.push((name.to_owned(), number));
            entry.clear();
        }
    }
    if entry.is_empty() {
        Ok(list)
    } else {
        Err(expected("names with arguments, as in `f:2 g:1`", text))
    }
}

pub fn inductive_words(list: &[(String, usize)]) -> String {
    if list.is_empty() {
        return "none".to_owned();
    }
    let entries = list.iter().map(|(name, number)| format!("{name}:{number}"));
    entries.collect::<Vec<_>>().join(" ")
}

fn expected(what: &str, text: &str) -> String {
    format!("expected {what}, not `{}`", clipped(text))
}

/// A value, or `None` for the word that stands for its absence.
pub fn unless<T>(
    word: &str,
    text: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>, String> {
    if text == word {
        Ok(None)
    } else {
        parse(text).map(Some)
    }
}

pub fn or_word(value: Option<impl ToString>, word: &str) -> String {
    value.map_or_else(|| word.to_owned(), |value| value.to_string())
}
