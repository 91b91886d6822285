//! What ends a whole computation, where a failure would end only one derivation.

use std::fmt;

use symbol_table::GlobalSymbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunError {
    Overflow,
    DivisionByZero,
    NotAnInteger,
    /// A primitive has been given what it has no result for.
    Domain(&'static str),
    /// By a call of Curry's `error`. The place is empty if that call is a library's.
    Raised {
        message: GlobalSymbol,
        place: GlobalSymbol,
    },
}

impl fmt::Display for RunError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Overflow => "integer overflow: a result does not fit in 64 bits",
            Self::DivisionByZero => "division by zero",
            Self::NotAnInteger => "arithmetic or order on something that is not an integer",
            Self::Domain(reason) => reason,
            Self::Raised { message, place } if place.as_str().is_empty() => message.as_str(),
            Self::Raised { message, place } => {
                return write!(out, "{message} (`error` called at {place})");
            }
        })
    }
}
