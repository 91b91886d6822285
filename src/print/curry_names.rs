//! What names look like in Curry, and how they correspond to the model's. Its reader and the printer agree on this.

use crate::term::{Builtin, Name, Symbol, names};

pub const KEYWORDS: [&str; 32] = [
    "case", "class", "data", "default", "deriving", "do", "else", "external", "fcase", "free",
    "if", "import", "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype",
    "of", "then", "type", "where", "_", "..", "::", "=", "\\", "|", "<-", "->",
];
pub const MARKS: [&str; 12] = ["(", ")", "[", "]", ",", ";", "{", "}", "`", "@", "~", "=>"];

pub fn is_symbol(character: char) -> bool {
    "~!@#$%^&*+-=<>?./|\\:".contains(character)
        || matches!(character, '×' | '÷' | '←'..='⇿' | '∀'..='⋿')
}

/// Whether a name is read back as an operator.
pub fn is_operator(name: &str) -> bool {
    let is_reserved = KEYWORDS.contains(&name) || MARKS.contains(&name);
    let starts_comment = name.len() > 1 && name.chars().all(|dash| dash == '-');
    !name.is_empty() && name.chars().all(is_symbol) && !is_reserved && !starts_comment
}

/// `(+)` or `div`
pub fn before_arguments(name: Name) -> String {
    if is_operator(name.as_str()) {
        format!("({name})")
    } else {
        name.to_string()
    }
}

/// `+` or `` `div` ``
pub fn between_arguments(name: Name) -> String {
    if is_operator(name.as_str()) {
        name.to_string()
    } else {
        format!("`{name}`")
    }
}

/// `map` for `Prelude.map`, and `.` for `Prelude..`.
pub fn unqualified(mut name: &str) -> &str {
    while let Some((module, rest)) = name.split_once('.')
        && module.starts_with(char::is_alphabetic)
        && !rest.is_empty()
    {
        name = rest;
    }
    name
}

/// The methods that are written as ranges, with the texts around their arguments.
pub const RANGES: [(&str, &[&str]); 4] = [
    ("enumFrom", &["[", " ..]"]),
    ("enumFromThen", &["[", ", ", " ..]"]),
    ("enumFromTo", &["[", " .. ", "]"]),
    ("enumFromThenTo", &["[", ", ", " .. ", "]"]),
];

pub const CONDITIONAL: &str = "ifThenElse";

/// The model's symbols that Curry has under a name of its own.
pub fn standard() -> impl Iterator<Item = Symbol> {
    let data = [
        Symbol::boolean(true),
        Symbol::boolean(false),
        Symbol::constructor(names::cons(), 2),
    ];
    Builtin::LANGUAGE
        .into_iter()
        .chain(Builtin::primitives())
        .map(Builtin::symbol)
        .chain(data)
}

pub fn name_of(symbol: Symbol) -> Name {
    Name::from(match symbol.builtin() {
        Some(Builtin::Equal) => "=:=",
        Some(Builtin::And) => "&&",
        Some(Builtin::Guard) => "&>",
        Some(Builtin::Same) => "==",
        Some(Builtin::Differ) => "/=",
        Some(Builtin::Control(control)) => &control.spelling()["Prelude.".len()..],
        Some(Builtin::Primitive(primitive)) => primitive.shown(),
        _ if symbol == Symbol::boolean(true) => "True",
        _ if symbol == Symbol::boolean(false) => "False",
        _ if symbol.is(names::cons(), 2) => ":",
        _ => return symbol.name(),
    })
}

/// Whether it is written `if … then … else`.
pub fn is_conditional(symbol: Symbol) -> bool {
    symbol.arity() == 3 && symbol.name().as_str().strip_prefix("Prelude.") == Some(CONDITIONAL)
}

fn with_first(name: Name, change: impl Fn(char) -> String) -> Name {
    let mut letters = name.as_str().chars();
    letters
        .next()
        .map_or(name, |first| (change(first) + letters.as_str()).into())
}

/// The model writes variables with a capital, and Curry without.
pub fn variable_name(name: Name) -> Name {
    with_first(name, |first| first.to_lowercase().collect())
}

pub fn model_variable_name(name: Name) -> Name {
    with_first(name, |first| {
        if first.is_lowercase() || first == '_' {
            first.to_uppercase().collect()
        } else {
            format!("V{first}")
        }
    })
}

pub fn is_constructor_name(name: Name) -> bool {
    unqualified(name.as_str()).starts_with(|first: char| first == ':' || first.is_uppercase())
}
