//! The language of what is typed, and what it says of where an entry ends.

use crate::curry;
use crate::format::flp;
use crate::load::Theory;
use crate::source::{Fixities, from_latex, is_fixity_declaration, normalize};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Flp,
    /// The same, or LaTeX for it: no operator of the program can be taken for LaTeX at a line's ends.
    FlpOrLatex,
    Curry,
}

impl Language {
    pub fn of(theory: &Theory) -> Self {
        let mut operators = theory.notation.fixities.declared();
        if theory.is_curry() {
            Self::Curry
        } else if operators.any(|(name, _)| looks_like_latex(name.as_str())) {
            Self::Flp
        } else {
            Self::FlpOrLatex
        }
    }

    /// That of the lines after this one, which may declare an operator.
    pub(super) fn after(self, line: &str) -> Self {
        match self {
            Self::FlpOrLatex if is_fixity_declaration(line) && looks_like_latex(line) => Self::Flp,
            _ => self,
        }
    }

    /// Whether a text cannot end here.
    pub(super) fn goes_on(self, text: &str) -> bool {
        match self {
            Self::Flp => flp::goes_on(&normalize(text)),
            Self::FlpOrLatex => flp::goes_on(&from_latex(&normalize(text), &Fixities::default())),
            Self::Curry => curry::entry::goes_on(&normalize(text)),
        }
    }

    /// Whether a line can only be more of the one before.
    pub(super) fn continues(self, line: &str) -> bool {
        match self {
            Self::Flp => flp::continues(&normalize(line)),
            Self::FlpOrLatex => flp::continues(&from_latex(&normalize(line), &Fixities::default())),
            Self::Curry => curry::entry::continues(&normalize(line)),
        }
    }
}

fn looks_like_latex(text: &str) -> bool {
    text.contains(['$', '\\'])
}
