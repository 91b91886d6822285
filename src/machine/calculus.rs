//! Whether a goal is narrowed or only rewritten, and all that follows from it for the compiler.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calculus {
    /// Every rule that applies gives a branch, and a call that no rule matches fails.
    Narrowing,
    /// REC's: a ground goal of a confluent program has one normal form, by whichever steps.
    ConfluentRewriting,
}

impl Calculus {
    /// Rules may overlap in any way. They are tried in order, and none is taken back.
    pub fn takes_first_rule(self) -> bool {
        self == Self::ConfluentRewriting
    }

    /// A call that no rule matches is a part of the normal form.
    pub fn keeps_unmatched_calls(self) -> bool {
        self == Self::ConfluentRewriting
    }

    /// An argument that is sure to be needed may be evaluated before the call.
    pub fn may_reorder_steps(self) -> bool {
        self == Self::ConfluentRewriting
    }

    /// Two copies of one call may come to different values.
    pub fn has_choices(self) -> bool {
        self == Self::Narrowing
    }

    /// `≈` unifies or fails. Otherwise it compares two normal forms, and can be `false`.
    pub fn solves_equations(self) -> bool {
        self == Self::Narrowing
    }
}
