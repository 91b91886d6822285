//! Helpers for the wording of messages.

/// The candidate that `word` is most likely a slip for, if any is close.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    if length > 64 {
        return None;
    }
    let allowed = (length / 3).clamp(1, 3);
    let lower = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != word && candidate.len().abs_diff(word.len()) <= 2 * allowed
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed && distance < length)
        .min()
        .map(|(_, candidate)| candidate)
}

/// "did you mean …?" where there is a near candidate, and otherwise `fallback`.
pub fn suggestion<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    fallback: &str,
) -> String {
    nearest(word, candidates).map_or_else(
        || fallback.to_owned(),
        |near| format!("did you mean `{near}`?"),
    )
}

/// "1 rule", "2 rules".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a or b", "a, b or c".
pub fn listing<T: AsRef<str>>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let items: Vec<String> = items
        .into_iter()
        .map(|item| item.as_ref().to_owned())
        .collect();
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// A user's word, cut to a length that fits in a message.
pub fn clipped(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Whether a character would act on a terminal rather than show on it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

const OPERATOR_WORDS: [(&str, &str); 19] = [
    ("+", "plus"),
    ("-", "minus"),
    ("*", "times"),
    ("/", "over"),
    ("++", "append"),
    ("<=", "leq"),
    (">=", "geq"),
    ("<", "less"),
    (">", "greater"),
    ("==", "equal"),
    ("/=", "differ"),
    ("/\\", "and"),
    ("\\/", "or"),
    ("=>", "guard"),
    ("&", "both"),
    ("[]", "nil"),
    ("[|]", "cons"),
    ("(,)", "tuple"),
    ("()", "unit"),
];

/// A plain lower-case word to stand for a symbol's name, where a new name is made from it.
pub fn word_for(name: &str) -> String {
    let own = name.strip_prefix("Prelude.").unwrap_or(name);
    if let Some((_, word)) = OPERATOR_WORDS.iter().find(|(operator, _)| *operator == own) {
        return (*word).to_owned();
    }
    let letters: String = own
        .chars()
        .filter(|letter| letter.is_alphanumeric() || *letter == '_')
        .collect();
    match letters.chars().next() {
        Some(first) if first.is_lowercase() => letters,
        Some(first) if first.is_ascii_uppercase() => {
            format!("{}{}", first.to_ascii_lowercase(), &letters[1..])
        }
        Some(_) => format!("n{letters}"),
        None => "op".to_owned(),
    }
}
