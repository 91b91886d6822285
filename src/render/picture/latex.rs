//! Text for pdfLaTeX with its basic fonts, so that a figure needs no packages for its characters.

use unicode_normalization::UnicodeNormalization;

const SIGNS: [(char, &str); 30] = [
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
const GREEK: (&str, &str) = (
    "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ",
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau upsilon \
     varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
);
/// The accents that the typewriter font has: grave, acute, circumflex, tilde, macron, breve, diaeresis, ring, caron
/// and cedilla.
const ACCENTS: &str = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{308}\u{30a}\u{30c}\u{327}";

/// The character in math mode, if it belongs there.
pub fn sign(character: char) -> Option<String> {
    let greek = || {
        GREEK
            .0
            .chars()
            .zip(GREEK.1.split(' '))
            .find(|(letter, _)| *letter == character)
            .map(|(_, name)| format!(r"\{name}"))
    };
    SIGNS
        .iter()
        .find(|(own, _)| *own == character)
        .map(|(_, command)| (*command).to_owned())
        .or_else(greek)
}

fn is_latin(character: char) -> bool {
    let parts: Vec<char> = character.nfd().collect();
    "ßæÆœŒøØ".contains(character)
        || character <= 'ž'
            && matches!(parts[..], [base, accent] if base.is_ascii_alphabetic() && ACCENTS.contains(accent))
}

/// For the typewriter font. Each character takes the columns that it does in a terminal, and one that the basic fonts
/// lack is shown by its number.
pub fn typewritten(text: &str) -> String {
    let each = |character: char| match character {
        ' ' => r"\ ".to_owned(),
        '\'' => r"\symbol{13}".to_owned(),
        '`' => r"\symbol{18}".to_owned(),
        '…' => r"\resizebox{0.525em}{\height}{\rmfamily\bfseries...}".to_owned(),
        _ if r#"\{}$&#^_~%"<>|"#.contains(character) => format!(r"\symbol{{{}}}", character as u32),
        _ if character.is_ascii_graphic() || is_latin(character) => character.to_string(),
        _ => match sign(character) {
            Some(sign) => format!(r"\makebox[0.525em]{{\footnotesize${sign}$}}"),
            None => {
                let width = 0.525
                    * unicode_width::UnicodeWidthChar::width(character)
                        .unwrap_or(1)
                        .max(1) as f64;
                format!(
                    r"\resizebox{{{width}em}}{{1ex}}{{U+{:04X}}}",
                    character as u32
                )
            }
        },
    };
    text.chars().map(each).collect()
}

/// For math mode: variables in italics with their numbers as subscripts, and other words upright.
pub fn mathematical(text: &str, is_variable: bool) -> String {
    let is_word = |letter: char| letter.is_ascii_alphanumeric();
    if text.starts_with('\'')
        || text.contains(|letter: char| {
            "\\$&#^_~%\"`'".contains(letter)
                || !letter.is_ascii() && letter != '…' && sign(letter).is_none()
        })
    {
        return format!(r"\texttt{{{}}}", typewritten(text));
    }
    // One operator of several signs.
    if text.len() > 1 && text.chars().all(|letter| "<>+-*/=:.|!?@".contains(letter)) {
        return format!(r"\mathbin{{\texttt{{{}}}}}", typewritten(text));
    }
    let characters: Vec<char> = text.chars().collect();
    let each = |run: &[char]| {
        let run: String = run.iter().collect();
        let stem = run.trim_end_matches(|digit: char| digit.is_ascii_digit());
        match run.chars().next().unwrap_or(' ') {
            first if is_word(first) && is_variable => {
                format!(r"\mathit{{{stem}}}_{{{}}}", &run[stem.len()..]).replace("_{}", "")
            }
            first if is_word(first) => format!(r"\mathsf{{{run}}}"),
            ' ' => r"\,".to_owned(),
            '{' | '}' => format!(r"\{run}"),
            '…' => r"\ldots ".to_owned(),
            first => sign(first).map_or(run, |sign| sign + " "),
        }
    };
    characters
        .chunk_by(|&one, &next| is_word(one) && is_word(next))
        .map(each)
        .collect()
}
