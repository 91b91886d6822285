//! Symbols and variables.

use std::borrow::Cow;
use std::fmt;

use super::{Arithmetic, Control, Literal, Primitive};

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
    Control(Control),
    Primitive(Primitive),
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
        Arithmetic::ALL
            .into_iter()
            .map(Self::Arithmetic)
            .chain([Self::Same, Self::Differ, Self::EnsureNotFree])
            .chain(Control::ALL.map(Self::Control))
            .chain(Primitive::ALL.iter().copied().map(Self::Primitive))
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
            Self::Control(control) => control.spelling(),
            Self::Primitive(primitive) => primitive.spelling(),
        }
    }

    pub fn symbol(self) -> Symbol {
        let arity = match self {
            Self::Failed => 0,
            Self::EnsureNotFree => 1,
            Self::Control(control) => control.arity(),
            Self::Primitive(primitive) => primitive.arity(),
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
/// A literal is a constructor without arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(Identity);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Identity {
    Named { name: Name, arity: u32, kind: Kind },
    Literal(Literal),
}

impl Symbol {
    /// A constant whose name spells a literal is that literal, so the `0` of Peano's numerals is the integer.
    pub fn new(name: Name, arity: usize, kind: Kind) -> Self {
        if arity == 0
            && kind == Kind::Constructor
            && let Some(literal) = Literal::spelt(name.as_str())
        {
            return Self(Identity::Literal(literal));
        }
        let arity = u32::try_from(arity).expect("so many arguments do not fit in memory");
        Self(Identity::Named { name, arity, kind })
    }

    pub fn constructor(name: Name, arity: usize) -> Self {
        Self::new(name, arity, Kind::Constructor)
    }

    pub fn boolean(value: bool) -> Self {
        let name = if value {
            names::truth()
        } else {
            names::falsity()
        };
        Self(Identity::Named {
            name,
            arity: 0,
            kind: Kind::Constructor,
        })
    }

    /// `()`, or the constructor of pairs, triples and so on.
    pub fn tuple(size: usize) -> Self {
        match size {
            0 => Self::constructor(names::unit(), 0),
            _ => Self::constructor(names::tuple(), size),
        }
    }

    pub fn integer(value: i64) -> Self {
        Self(Identity::Literal(Literal::Integer(value)))
    }

    pub fn of_literal(literal: Literal) -> Self {
        Self(Identity::Literal(literal))
    }

    pub fn literal(self) -> Option<Literal> {
        match self.0 {
            Identity::Literal(literal) => Some(literal),
            Identity::Named { .. } => None,
        }
    }

    pub fn as_integer(self) -> Option<i64> {
        match self.literal()? {
            Literal::Integer(value) => Some(value),
            _ => None,
        }
    }

    /// A name is never freed, so this is for the symbols of a program. For computed ones there is `spelling`.
    pub fn name(self) -> Name {
        match self.0 {
            Identity::Named { name, .. } => name,
            Identity::Literal(literal) => literal.to_string().into(),
        }
    }

    pub fn spelling(self) -> Cow<'static, str> {
        match self.0 {
            Identity::Named { name, .. } => name.as_str().into(),
            Identity::Literal(literal) => literal.to_string().into(),
        }
    }

    pub fn arity(self) -> usize {
        match self.0 {
            Identity::Named { arity, .. } => arity as usize,
            Identity::Literal(_) => 0,
        }
    }

    pub fn kind(self) -> Kind {
        match self.0 {
            Identity::Named { kind, .. } => kind,
            Identity::Literal(_) => Kind::Constructor,
        }
    }

    pub fn is(self, name: Name, arity: usize) -> bool {
        match self.0 {
            Identity::Named { name: own, .. } => own == name && self.arity() == arity,
            Identity::Literal(literal) => {
                arity == 0 && Literal::spelt(name.as_str()) == Some(literal)
            }
        }
    }

    pub fn is_tuple(self) -> bool {
        self.is(names::tuple(), self.arity()) || self.is(names::unit(), 0)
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
