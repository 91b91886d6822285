//! How a program's terms are written.

use std::rc::Rc;

use super::guise::Guises;
use crate::settings::Numerals;
use crate::source::{Fixities, Fixity, Grouping};
use crate::term::{Builtin, Control, Name, Symbol};

/// The one control of Curry that every program has, since oriented conditions are written with it.
const MATCH: Builtin = Builtin::Control(Control::Match);
const MATCH_OPERATOR: &str = "=:<=";

/// The names of the prelude module `eq`.
const EQUALITY: [(&str, Builtin); 3] = [
    ("===", Builtin::Same),
    ("/=", Builtin::Differ),
    ("/==", Builtin::Differ),
];

/// Boolean equality binds as the other comparisons do.
const COMPARISON: Fixity = Fixity {
    level: 4,
    grouping: Grouping::Neither,
};

/// What a program's text says about how its terms are written.
#[derive(Clone, Debug)]
pub struct Notation {
    pub fixities: Fixities,
    pub numerals: Numerals,
    /// The names of built-ins that the program uses for symbols of its own, beside them.
    pub shadowed: Vec<Name>,
    /// What `import eq` gives, less the names that the program has for symbols of its own.
    pub equality: Vec<(Name, Builtin)>,
    /// If terms are shown in Curry, the fixities there.
    pub curry: Option<Rc<Fixities>>,
    /// They count only in Curry.
    pub guises: Rc<Guises>,
}

impl Notation {
    pub fn set_numerals(&mut self, numerals: Numerals) {
        self.numerals = numerals;
        if numerals == Numerals::Integer {
            self.declare_comparisons();
        }
    }

    pub fn import_equality(&mut self, is_taken: impl Fn(Name) -> bool) {
        self.declare_comparisons();
        let all = EQUALITY.map(|(name, builtin)| (Name::from(name), builtin));
        self.equality = all
            .into_iter()
            .filter(|(name, _)| !is_taken(*name))
            .collect();
    }

    fn declare_comparisons(&mut self) {
        for (name, _) in EQUALITY {
            if self.fixities.get(name.into()).is_none() {
                self.fixities.declare(name.into(), COMPARISON);
            }
        }
    }

    /// Whether an operator has this fixity without a declaration, because it is built in.
    pub fn implies_fixity(&self, name: Name, fixity: Fixity) -> bool {
        fixity == COMPARISON && matches!(self.builtin(name), Some(Builtin::Same | Builtin::Differ))
    }

    /// The name that a symbol is written with. Without the integers, inequality has the first that `eq` gives it.
    pub fn name_of(&self, symbol: Symbol) -> Name {
        if symbol.builtin() == Some(MATCH) {
            return MATCH_OPERATOR.into();
        }
        let mut names = self.equality.iter();
        match names.find(|(_, builtin)| symbol.builtin() == Some(*builtin)) {
            Some((name, _)) if self.numerals != Numerals::Integer => *name,
            _ => symbol.name(),
        }
    }

    /// The built-in that has this name in the `.flp` language.
    pub fn builtin(&self, name: Name) -> Option<Builtin> {
        if let Some((_, builtin)) = self.equality.iter().find(|(own, _)| *own == name) {
            return Some(*builtin);
        }
        let name = name.as_str();
        if name == MATCH_OPERATOR {
            return Some(MATCH);
        }
        let mut all = Builtin::LANGUAGE.into_iter().chain(Builtin::primitives());
        let builtin = all.find(|builtin| builtin.spelling() == name)?;
        if builtin.is_primitive() && self.numerals != Numerals::Integer {
            return None;
        }
        Some(builtin)
    }

    pub fn is_curry(&self) -> bool {
        self.curry.is_some()
    }
}

impl Default for Notation {
    fn default() -> Self {
        Self {
            fixities: Fixities::default(),
            numerals: Numerals::Plain,
            shadowed: Vec::new(),
            equality: Vec::new(),
            curry: None,
            guises: Rc::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Unicode,
    Ascii,
    /// For other programs to read: ASCII, with no numerals, powers or declared operators.
    Exact,
    /// In Curry, as its `show` writes values.
    Show,
}

/// How an operand is written whose operator has the level of the one above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    /// `a + b + c`, as in programs and answers.
    Implied,
    /// `(a + b) + c`, so that positions can be counted.
    Bracketed,
}
