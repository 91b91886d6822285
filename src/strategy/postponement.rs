//! What is left undecided because a variable of the goal may later turn out to be a call.

use crate::settings::Numerals;
use crate::term::{Bindings, Builtin, Control, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Postponement {
    /// The goal is being solved, and its variables stand for data.
    Never,
    /// The goal is being partially evaluated. What depends on its variables waits for run time.
    ToRunTime,
}

impl Postponement {
    /// Whether an equation between constructor terms may be solved by unification now.
    pub(super) fn may_unify(self, equation: &Term) -> bool {
        self == Self::Never || equation.is_ground()
    }

    /// The variable for which a call of a built-in waits, if only run time can decide its step.
    pub(super) fn awaited(
        self,
        call: &Term,
        bindings: &Bindings,
        numerals: Numerals,
    ) -> Option<Var> {
        if self == Self::Never {
            return None;
        }
        match call.builtin()? {
            // With arithmetic, a side may suspend, and then the other goes first.
            Builtin::Both if numerals == Numerals::Integer => {
                call.args()[0].vars().first().copied()
            }
            // Its variables come to stand for calls, which no resultant's left-hand side may have.
            Builtin::Control(Control::Match) => {
                bindings.apply(&call.args()[0]).vars().first().copied()
            }
            Builtin::Equal => {
                let equation = bindings.apply(call);
                let is_open = |side: &Term| side.is_constructor_term() && !side.is_ground();
                if !equation.args().iter().all(is_open) {
                    return None;
                }
                equation.args().iter().find_map(Term::as_var)
            }
            _ => None,
        }
    }

    /// Whether an arithmetic error waits too: the program may never get there.
    pub(super) fn defers_errors(self) -> bool {
        self == Self::ToRunTime
    }

    /// Whether a term may take some of its lazy steps while another waits. A local tree would lack a resultant.
    pub(super) fn allows_some_steps(self) -> bool {
        self == Self::Never
    }
}
