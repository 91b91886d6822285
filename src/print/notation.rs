//! How a program's terms are written.

use std::rc::Rc;

use crate::settings::Numerals;
use crate::source::{Fixities, Fixity, Grouping};
use crate::term::{Builtin, Name};

/// What a program's text says about how its terms are written.
#[derive(Clone, Debug)]
pub struct Notation {
    pub fixities: Fixities,
    pub numerals: Numerals,
    /// The names of built-ins that the program uses for symbols of its own, beside them.
    pub shadowed: Vec<Name>,
    /// If terms are shown in Curry, the fixities there.
    pub curry: Option<Rc<Fixities>>,
}

impl Notation {
    pub fn set_numerals(&mut self, numerals: Numerals) {
        self.numerals = numerals;
        if numerals != Numerals::Integer {
            return;
        }
        // Boolean equality comes with the integers, and binds as the other comparisons do.
        let comparison = Fixity {
            level: 4,
            grouping: Grouping::Neither,
        };
        for builtin in [Builtin::Same, Builtin::Differ] {
            let name = Name::from(builtin.spelling());
            if self.fixities.get(name).is_none() {
                self.fixities.declare(name, comparison);
            }
        }
    }

    /// The built-in that has this name in the `.flp` language.
    pub fn builtin(&self, name: Name) -> Option<Builtin> {
        let name = name.as_str();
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
            curry: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Unicode,
    Ascii,
    /// For other programs to read: ASCII, with no numerals, powers or declared operators.
    Exact,
}
