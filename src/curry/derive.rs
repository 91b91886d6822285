//! The methods of derived instances, as Curry text.

use crate::source::Fixity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivable {
    Data,
    Eq,
    Ord,
    Enum,
    Bounded,
    Show,
    Read,
}

impl Derivable {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "Data" => Self::Data,
            "Eq" => Self::Eq,
            "Ord" => Self::Ord,
            "Enum" => Self::Enum,
            "Bounded" => Self::Bounded,
            "Show" => Self::Show,
            "Read" => Self::Read,
            _ => return None,
        })
    }
}

/// A constructor, as far as deriving needs it.
pub struct Shape {
    /// Without brackets, if it is an operator. Lists have `[]` and `:`, and tuples `()`, `(,)` and so on.
    pub name: &'static str,
    pub arity: usize,
    /// For a record, one for each field.
    pub labels: Vec<&'static str>,
    /// If it is declared between its fields.
    pub infix: Option<Fixity>,
}

/// The equations, as the text of a module. It sees all that the Prelude defines, and over that these constructors.
pub fn methods(class: Derivable, constructors: &[Shape]) -> String {
    let _ = (class, constructors);
    String::new()
}
