//! Symbols and variables.

use std::fmt;

use super::Arithmetic;

pub type Name = symbol_table::GlobalSymbol;

/// The names that the language itself gives a meaning or a notation.
pub mod names {
    use super::Name;

    macro_rules! known {
        ($($function:ident = $text:literal),+) => {$(
            pub fn $function() -> Name {
                symbol_table::static_symbol!($text)
            }
        )+};
    }
    known!(
        nil = "[]",
        cons = "[|]",
        tuple = "(,)",
        zero = "0",
        successor = "s",
        truth = "true",
        falsity = "false",
        unit = "()"
    );
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Equal,
    And,
    Guard,
    Both,
    Failed,
    /// The rest come with `numerals integer`.
    Arithmetic(Arithmetic),
    /// Curry's Boolean equality.
    Same,
    Differ,
    EnsureNotFree,
}

impl Builtin {
    /// Those that every `.flp` program has.
    pub const LANGUAGE: [Self; 5] = [
        Self::Equal,
        Self::And,
        Self::Guard,
        Self::Both,
        Self::Failed,
    ];

    pub fn primitives() -> impl Iterator<Item = Self> {
        Arithmetic::ALL.into_iter().map(Self::Arithmetic).chain([
            Self::Same,
            Self::Differ,
            Self::EnsureNotFree,
        ])
    }

    pub fn is_primitive(self) -> bool {
        !Self::LANGUAGE.contains(&self)
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::And => "/\\",
            Self::Guard => "=>",
            Self::Both => "&",
            Self::Failed => "failed",
            Self::Arithmetic(operation) => operation.spelling(),
            Self::Same => "===",
            Self::Differ => "/==",
            Self::EnsureNotFree => "ensureNotFree",
        }
    }

    pub fn symbol(self) -> Symbol {
        let arity = match self {
            Self::Failed => 0,
            Self::EnsureNotFree => 1,
            _ => 2,
        };
        Symbol::new(self.spelling().into(), arity, Kind::Builtin(self))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Constructor,
    Operation,
    Builtin(Builtin),
}

/// A symbol carries its kind, so that a term knows by itself whether it holds a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    name: Name,
    arity: u32,
    kind: Kind,
}

impl Symbol {
    pub fn new(name: Name, arity: usize, kind: Kind) -> Self {
        Self {
            name,
            arity: arity as u32,
            kind,
        }
    }

    pub fn constructor(name: Name, arity: usize) -> Self {
        Self::new(name, arity, Kind::Constructor)
    }

    pub fn boolean(value: bool) -> Self {
        Self::constructor(
            if value {
                names::truth()
            } else {
                names::falsity()
            },
            0,
        )
    }

    pub fn integer(value: i64) -> Self {
        Self::constructor(itoa::Buffer::new().format(value).into(), 0)
    }

    /// The integer that this constant spells, in the one way that `integer` does.
    pub fn as_integer(self) -> Option<i64> {
        let name = (self.arity == 0 && self.is_constructor()).then(|| self.name.as_str())?;
        name.parse()
            .ok()
            .filter(|&value: &i64| itoa::Buffer::new().format(value) == name)
    }

    pub fn name(self) -> Name {
        self.name
    }

    pub fn arity(self) -> usize {
        self.arity as usize
    }

    pub fn kind(self) -> Kind {
        self.kind
    }

    pub fn is(self, name: Name, arity: usize) -> bool {
        self.arity() == arity && self.name() == name
    }

    pub fn is_constructor(self) -> bool {
        self.kind() == Kind::Constructor
    }

    pub fn builtin(self) -> Option<Builtin> {
        match self.kind() {
            Kind::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }
}

/// A variable as written has the number 0; one made by a step is a stem and a number, as in `M1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var {
    pub name: Name,
    pub number: u32,
}

impl Var {
    pub fn named(name: impl Into<Name>) -> Self {
        Self {
            name: name.into(),
            number: 0,
        }
    }

    /// The name without its final digits, so that adding a number is unambiguous.
    pub fn stem(self) -> Name {
        let name = self.name.as_str();
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        if stem.len() == name.len() {
            self.name
        } else {
            stem.into()
        }
    }

    /// Answers leave such variables out.
    pub fn is_anonymous(self) -> bool {
        self.name.as_str().starts_with('_')
    }
}

impl fmt::Display for Var {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number {
            0 => out.write_str(self.name.as_str()),
            number => write!(out, "{}{number}", self.name),
        }
    }
}
