//! What names look like in the `.flp` language. Its lexer and the printer agree on this.

use unicode_normalization::char::is_combining_mark;

pub use crate::source::is_operator_character;
use crate::source::operator_name;

pub const DECLARATIONS: [&str; 8] = [
    "constructors",
    "rigid",
    "flex",
    "import",
    "set",
    "infixl",
    "infixr",
    "infix",
];

/// These are made of an operator's characters, but belong to the grammar.
const SIGNS: [&str; 8] = ["->", "→", ":=", "⇐", "?-", "|", "^", ":"];

pub fn starts_variable(character: char) -> bool {
    character == '_' || character.is_alphabetic() && character.is_uppercase()
}

pub fn continues_name(character: char) -> bool {
    character.is_alphanumeric()
        || character == '_'
        || character == '\''
        || is_combining_mark(character)
}

/// Whether `name` is read back as that operator.
pub fn is_operator(name: &str) -> bool {
    !name.is_empty()
        && name.chars().all(is_operator_character)
        && !SIGNS.contains(&name)
        && operator_name(name) == name
}

pub fn is_numeral(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|digit| digit.is_ascii_digit())
}

/// Whether a symbol needs no quotes. A keyword needs none before its arguments.
pub fn is_plain_symbol(name: &str, has_arguments: bool) -> bool {
    let mut characters = name.chars();
    characters
        .next()
        .is_some_and(|first| first.is_alphabetic() && !starts_variable(first))
        && characters.all(continues_name)
        && (has_arguments || !(matches!(name, "if" | "where") || DECLARATIONS.contains(&name)))
}

pub fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}
