//! Constants that are values and not names, so that computing a new one stores nothing for good.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Integer(i64),
    Character(char),
    Float(Float),
}

/// A double, which is equal to another if their bits are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float(u64);

impl Float {
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Literal {
    /// There is one zero and one NaN, so that equal numbers match.
    pub fn float(value: f64) -> Self {
        let value = if value.is_nan() {
            f64::NAN
        } else {
            value + 0.0
        };
        Self::Float(Float(value.to_bits()))
    }

    /// The literal that is written exactly so: `7`, but not `07` or `+7`; `1.5`; `'a'`; `'\10'`; `+Infinity`.
    pub(super) fn spelt(text: &str) -> Option<Self> {
        let mut characters = text.chars();
        let literal = match [(); 4].map(|()| characters.next()) {
            [Some('\''), Some(only), Some('\''), None] => Self::Character(only),
            [Some('\''), Some('\\'), ..] => {
                Self::Character(char::from_u32(text[2..].strip_suffix('\'')?.parse().ok()?)?)
            }
            [Some('0'..='9' | '-' | '+'), ..] => match text.parse() {
                Ok(value) => Self::Integer(value),
                Err(_) => Self::float(text.parse().ok()?),
            },
            _ => return None,
        };
        (literal.to_string() == text).then_some(literal)
    }
}

/// As PAKCS shows it: with an exponent only if it is very small or very large.
impl fmt::Display for Float {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.get();
        if value.is_infinite() {
            return out.write_str(if value > 0.0 { "Infinity" } else { "-Infinity" });
        }
        if value == 0.0 || value.is_nan() || (1e-4..1e15).contains(&value.abs()) {
            return write!(out, "{value:?}");
        }
        let text = format!("{value:e}");
        let (digits, exponent) = text.split_once('e').ok_or(fmt::Error)?;
        let point = if digits.contains('.') { "" } else { ".0" };
        let sign = if exponent.starts_with('-') { "" } else { "+" };
        write!(out, "{digits}{point}e{sign}{exponent}")
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(out),
            Self::Character(value @ ' '..='~') => write!(out, "'{value}'"),
            // A file's text is normalized, and a name in it cannot hold every character.
            Self::Character(value) => write!(out, "'\\{}'", u32::from(*value)),
            // The sign keeps it apart from a constructor of that name.
            Self::Float(value) if value.get().is_nan() || value.get() == f64::INFINITY => {
                write!(out, "+{value}")
            }
            Self::Float(value) => value.fmt(out),
        }
    }
}
