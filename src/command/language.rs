//! The language of what is typed, and what it says of where an entry ends.

use crate::curry;
use crate::format::flp;
use crate::load::Theory;
use crate::source::normalize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Flp,
    Curry,
}

impl Language {
    pub fn of(theory: &Theory) -> Self {
        if theory.is_curry() {
            Self::Curry
        } else {
            Self::Flp
        }
    }

    /// Whether a text cannot end here.
    pub(super) fn goes_on(self, text: &str) -> bool {
        match self {
            Self::Flp => flp::goes_on(&normalize(text)),
            Self::Curry => curry::entry::goes_on(&normalize(text)),
        }
    }

    /// Whether a line can only be more of the one before.
    pub(super) fn continues(self, line: &str) -> bool {
        match self {
            Self::Flp => flp::continues(&normalize(line)),
            Self::Curry => curry::entry::continues(&normalize(line)),
        }
    }
}
