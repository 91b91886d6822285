//! Text for pdfLaTeX with its basic fonts, so that a figure needs no packages for its characters.

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use super::ink::color;
use crate::render::Tone;

const SIGNS: [(char, &str); 31] = [
    ('⇝', r"\rightsquigarrow"),
    ('≤', r"\leq"),
    ('≥', r"\geq"),
    ('≈', r"\approx"),
    ('≠', r"\neq"),
    ('∧', r"\wedge"),
    ('∨', r"\vee"),
    ('⇒', r"\Rightarrow"),
    ('⇐', r"\Leftarrow"),
    ('→', r"\rightarrow"),
    ('←', r"\leftarrow"),
    ('↦', r"\mapsto"),
    ('⊥', r"\bot"),
    ('✓', r"\surd"),
    ('✗', r"\times"),
    ('‖', r"\|"),
    ('×', r"\times"),
    ('÷', r"\div"),
    ('·', r"\cdot"),
    ('∘', r"\circ"),
    ('⊕', r"\oplus"),
    ('⊗', r"\otimes"),
    ('∈', r"\in"),
    ('∪', r"\cup"),
    ('∩', r"\cap"),
    ('⊆', r"\subseteq"),
    ('≡', r"\equiv"),
    ('¬', r"\neg"),
    ('∞', r"\infty"),
    ('∅', r"\emptyset"),
    ('ο', "o"),
];
const GREEK: &str = "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
const GREEK_NAMES: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
    pi rho varsigma sigma tau upsilon varphi chi psi omega \
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";
/// The width of a character of the typewriter font, in ems.
const COLUMN: f64 = 0.525;
/// The accents that the typewriter font has: grave, acute, circumflex, tilde, macron, breve, diaeresis, ring, caron
/// and cedilla.
const ACCENTS: &str = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{308}\u{30a}\u{30c}\u{327}";

/// How the words of a formula are set.
#[derive(Clone, Copy)]
pub enum Words {
    /// As variables, with their numbers as subscripts.
    Italic,
    Upright,
}

pub fn colored(tone: Tone, text: String) -> String {
    match color(tone) {
        Some(color) => format!(r"\textcolor[HTML]{{{color}}}{{{text}}}"),
        None => text,
    }
}

/// The character in math mode, if it belongs there.
fn sign(character: char) -> Option<String> {
    if let Some((_, command)) = SIGNS.iter().find(|(sign, _)| *sign == character) {
        return Some((*command).to_owned());
    }
    let mut greek = GREEK.chars().zip(GREEK_NAMES.split(' '));
    let (_, name) = greek.find(|(letter, _)| *letter == character)?;
    Some(format!(r"\{name}"))
}

fn is_latin(character: char) -> bool {
    if "ßæÆœŒøØ".contains(character) {
        return true;
    }
    let parts: Vec<char> = character.nfd().collect();
    let [base, accent] = parts[..] else {
        return false;
    };
    // LaTeX knows the accented letters as far as Latin Extended-A.
    character <= 'ž' && base.is_ascii_alphabetic() && ACCENTS.contains(accent)
}

/// For the typewriter font. Each character takes the columns that it does in a terminal, and one
/// that the basic fonts lack is shown by its number.
pub fn typewritten(text: &str) -> String {
    text.chars().map(typewritten_character).collect()
}

/// For a paragraph in the usual font, which lacks some signs of ASCII. What stands between backquotes is typewritten.
pub fn running_text(text: &str) -> String {
    let character = |own: char| match own {
        ' ' | '\t' | '¿' | '¡' => own.to_string(),
        '«' => "``".to_owned(),
        '»' => "''".to_owned(),
        '…' => r"\ldots{}".to_owned(),
        _ if r#"\{}$&#^_~%"<>|`"#.contains(own) => {
            format!(r"\texttt{{{}}}", typewritten_character(own))
        }
        _ if own.is_ascii_graphic() || is_latin(own) => own.to_string(),
        _ => sign(own).map_or_else(|| typewritten_character(own), |sign| format!("${sign}$")),
    };
    let has_pairs = text.matches('`').count().is_multiple_of(2);
    let stretch = |(index, part): (usize, &str)| match index % 2 {
        1 => format!(r"\texttt{{{}}}", typewritten(part)),
        _ => part.chars().map(character).collect(),
    };
    text.split(|own| has_pairs && own == '`')
        .enumerate()
        .map(stretch)
        .collect()
}

fn typewritten_character(character: char) -> String {
    let number = u32::from(character);
    match character {
        ' ' => r"\ ".to_owned(),
        '\'' => r"\symbol{13}".to_owned(),
        '`' => r"\symbol{18}".to_owned(),
        '…' => format!(r"\resizebox{{{COLUMN}em}}{{\height}}{{\rmfamily\bfseries...}}"),
        _ if r#"\{}$&#^_~%"<>|"#.contains(character) => format!(r"\symbol{{{number}}}"),
        _ if character.is_ascii_graphic() || is_latin(character) => character.to_string(),
        _ => match sign(character) {
            Some(sign) => format!(r"\makebox[{COLUMN}em]{{\footnotesize${sign}$}}"),
            None => {
                let columns = character.width().unwrap_or(1).max(1);
                let width = COLUMN * columns as f64;
                format!(r"\resizebox{{{width}em}}{{1ex}}{{U+{number:04X}}}")
            }
        },
    }
}

/// For math mode.
pub fn mathematical(text: &str, words: Words) -> String {
    if !text.chars().all(suits_math) {
        return format!(r"\texttt{{{}}}", typewritten(text));
    }
    let is_long_operator =
        text.len() > 1 && text.chars().all(|sign| "<>+-*/=:.|!?@".contains(sign));
    if is_long_operator {
        return format!(r"\mathbin{{\texttt{{{}}}}}", typewritten(text));
    }
    let characters: Vec<char> = text.chars().collect();
    let in_one_word =
        |one: &char, next: &char| one.is_ascii_alphanumeric() && next.is_ascii_alphanumeric();
    let mut math = String::new();
    for run in characters.chunk_by(in_one_word) {
        math += &match run[0] {
            first if first.is_ascii_alphanumeric() => word(&String::from_iter(run), words),
            ' ' => r"\,".to_owned(),
            '…' => r"\ldots ".to_owned(),
            brace @ ('{' | '}') => format!(r"\{brace}"),
            other => match sign(other) {
                Some(sign) => sign + " ",
                None => other.to_string(),
            },
        };
    }
    math
}

fn suits_math(character: char) -> bool {
    if character.is_ascii() {
        !"\\$&#^_~%\"`'".contains(character)
    } else {
        character == '…' || sign(character).is_some()
    }
}

fn word(word: &str, words: Words) -> String {
    let stem = word.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let number = &word[stem.len()..];
    match words {
        Words::Upright => format!(r"\mathsf{{{word}}}"),
        Words::Italic if number.is_empty() => format!(r"\mathit{{{stem}}}"),
        Words::Italic => format!(r"\mathit{{{stem}}}_{{{number}}}"),
    }
}
