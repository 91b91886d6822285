//! The parts of a step as people write it, before any of them is read as a term.

use crate::term::Position;

const STEP_ARROWS: [&str; 2] = ["~>", "⇝"];
const RULE_ARROWS: [&str; 2] = ["->", "→"];
const BINDING_SIGNS: [&str; 7] = ["/", "↦", "|->", "->", "→", ":=", "="];
const COMPOSITION_SIGNS: [&str; 2] = ["∘", "o"];
const IDENTITIES: [&str; 2] = ["id", "∅"];
const SPANISH_ROOTS: [&str; 2] = ["raíz", "raiz"];

/// `t ⇝ step ⇝ s` in its pieces. In Curry `->` may belong to a lambda, so it is an arrow only where no other is.
pub fn between_arrows(text: &str, is_curry: bool) -> Vec<&str> {
    let pieces = split(text, &STEP_ARROWS);
    if is_curry && pieces.len() > 1 {
        return pieces;
    }
    pieces
        .into_iter()
        .flat_map(|piece| split(piece, &RULE_ARROWS))
        .collect()
}

/// The text in pieces, at each of the separators that is outside brackets and quotes.
pub fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    let mut is_quoted = false;
    let mut previous = ' ';
    for (at, letter) in text.char_indices() {
        // After a name, `'` is a prime, as in `X'`.
        let may_be_prime = !is_quoted && (previous.is_alphanumeric() || previous == '\'');
        let is_quote = letter == '\'' && previous != '\\' && !may_be_prime;
        // As LaTeX's `\;`.
        let is_spacing = previous == '\\' && ",;".contains(letter);
        previous = letter;
        if is_quote {
            is_quoted = !is_quoted;
        } else if is_quoted || is_spacing || at < start {
            continue;
        } else if "([{".contains(letter) {
            depth += 1;
        } else if ")]}".contains(letter) {
            depth = depth.saturating_sub(1);
        } else if depth == 0
            && let Some(separator) = separators
                .iter()
                .find(|each| text[at..].starts_with(**each))
        {
            pieces.push(text[start..at].trim());
            start = at + separator.len();
        }
    }
    pieces.push(text[start..].trim());
    pieces
}

/// A brace that may be in quotes or in a comment is left to the reader of terms.
pub fn has_unclosed_brace(text: &str) -> bool {
    !text.contains(['\'', '"', '%']) && text.matches('{').count() > text.matches('}').count()
}

/// The text around a substitution in braces, and the substitution.
pub fn around_braces(step: &str) -> Option<(String, &str)> {
    let (open, close) = (step.find('{')?, step.rfind('}')?);
    let before = &step[..open];
    let may_be_quoted = before.contains('\'');
    if close < open || may_be_quoted {
        return None;
    }
    let before = before.trim_end().strip_suffix('=').unwrap_or(before);
    Some((
        format!("{before} {}", &step[close + 1..]),
        &step[open..=close],
    ))
}

/// `R5 at 2 X = s(M)` as what comes before its bindings, and those.
pub fn before_bindings(step: &str) -> Option<(String, &str)> {
    let sign = BINDING_SIGNS
        .iter()
        .filter_map(|sign| step.find(sign))
        .min()?;
    let through_name = step[..sign].trim_end();
    let before =
        through_name.trim_end_matches(|own: char| own.is_alphanumeric() || "_'".contains(own));
    if before.len() == through_name.len() {
        return None;
    }
    // The brackets that were opened before the bindings close after them.
    let opened = before.matches(['(', '[', '⟨']).count();
    let closed = before.matches([')', ']', '⟩']).count();
    let mut bindings = &step[before.len()..];
    for _ in closed..opened {
        bindings = bindings.trim_end().strip_suffix([')', ']', '⟩'])?;
    }
    Some((before.to_owned(), bindings))
}

/// The bindings of each substitution in `σ ∘ τ`, from left to right. A lone one needs no braces.
pub fn factors(text: &str) -> Option<Vec<&str>> {
    let text = text.trim();
    let is_bare = !text.contains('{') || sides(text).is_some();
    if is_bare && !is_identity(text) {
        return Some(vec![text]);
    }
    let mut factors = split(text, &COMPOSITION_SIGNS);
    factors.retain(|factor| !is_identity(factor));
    factors.into_iter().map(inside_braces).collect()
}

fn inside_braces(text: &str) -> Option<&str> {
    let is_one = split(text, &[" ", ","]).len() == 1;
    text.strip_prefix('{')?.strip_suffix('}').filter(|_| is_one)
}

pub fn is_identity(word: &str) -> bool {
    IDENTITIES.contains(&word)
}

/// What stands before and after the sign of a binding.
pub fn sides(binding: &str) -> Option<(&str, &str)> {
    let name = split(binding, &BINDING_SIGNS)[0];
    if name.is_empty() || name == binding {
        return None;
    }
    let rest = binding[name.len()..].trim_start();
    let value = rest.trim_start_matches(['/', '↦', '|', '→', ':', '=']);
    Some((name, value.strip_prefix("->").unwrap_or(value)))
}

/// The words of a text that names rules and positions.
pub fn words(text: &str) -> Vec<String> {
    let text = text
        .replace("[]", " Λ ")
        .replace(" · ", ".")
        .replace('·', ".");
    text.split(|letter: char| letter.is_whitespace() || ",()[]{}<>⟨⟩@".contains(letter))
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// With a position that is written as a list, `[2, 1]`, as `2.1`.
pub fn with_dotted_position(text: &str) -> String {
    let dotted = || {
        let (through, after) = text.split_once(']')?;
        let (before, list) = through.rsplit_once('[')?;
        let numbers: Vec<&str> = list.split(',').map(str::trim).collect();
        let position = Position::read(&numbers.join("."))?;
        Some(format!("{before} {position} {after}"))
    };
    dotted().unwrap_or_else(|| text.to_owned())
}

pub fn position(word: &str) -> Option<Position> {
    let is_root = SPANISH_ROOTS.contains(&word.to_lowercase().as_str());
    Position::read(word).or(is_root.then(Position::root))
}
