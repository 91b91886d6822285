//! The instructions that the inner loop leaves to a routine, and what those rely on.

use super::address::{Pc, Reg, SiteId};
use super::cell::{Header, Ref};
use crate::term::{Builtin, Primitive};

/// What becomes of a variable in a term that is to be in normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variables {
    Stay,
    AreAwaited,
}

/// What a set function's search takes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Neither its arguments nor the variables that exist already.
    Function,
    Everything,
}

/// The instructions on the first registers that are too rare or too long for the inner loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    /// `≈` on two head normal forms.
    Unify,
    /// Strict `≈` tries every constructor for a variable in this register.
    Guess(Reg),
    /// Boolean equality on two head normal forms.
    Same,
    Both,
    /// Goes on with a computation that was set aside: a node, and a frame that waits for it.
    Thaw,
    /// Evaluates all below a head normal form.
    Normalize(Variables),
    /// `=:<=`, if the pattern is a variable.
    BindPattern,
    /// `=:<=` on two head normal forms.
    Match,
    Tie,
    Outside,
    /// The values of register 0, less so many as register 1 says.
    Search(Scope),
    /// A primitive, if its arguments are literals.
    OnLiterals(Primitive),
    /// A built-in whose arguments are ground normal forms, and are read as terms.
    OnTerms(Builtin),
}

impl Routine {
    pub const OPERANDS: [Reg; 2] = [Reg(0), Reg(1)];

    /// The registers that it reads.
    pub fn operands(self) -> impl Iterator<Item = Reg> + Clone {
        Reg(0).and_next(match self {
            Self::Normalize(_) | Self::Outside => 1,
            Self::OnLiterals(primitive) => primitive.arity(),
            Self::OnTerms(builtin) => builtin.symbol().arity(),
            _ => Self::OPERANDS.len(),
        })
    }

    /// Whether it may go on with the next instruction.
    pub fn falls_through(self) -> bool {
        matches!(
            self,
            Self::Guess(_) | Self::BindPattern | Self::Tie | Self::OnLiterals(_)
        )
    }
}

/// Where the code for an equality goes on. A term is normalized as if it were compared with itself.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub thunk: Header,
    /// Completes a step, then compares registers 0 and 1.
    pub again: Pc,
    /// A frame with two more nodes to compare.
    pub rest: Header,
}

/// What the routines rely on.
#[derive(Clone, Copy, Debug)]
pub struct Runtime {
    pub truth: Ref,
    pub falsity: Ref,
    pub failed: Header,
    pub frozen: Header,
    pub both: Header,
    /// Completes a step, then evaluates register 0.
    pub proceed: Pc,
    /// Evaluates the scratch register.
    pub evaluate: Pc,
    pub unify: Comparison,
    pub same: Comparison,
    pub matching: Comparison,
    pub normal_form: Comparison,
    pub ground_form: Comparison,
    /// A thunk that only evaluates its argument.
    pub delayed: Header,
    /// A frame that drops its value, and evaluates the node that it holds.
    pub then: Header,
    /// What a handle is bound to by `tie`: a node that holds the value.
    pub knot: Header,
    /// The name of a variable that `≈` makes.
    pub unknown: Header,
    /// The site whose guesses are all the constructors.
    pub constructors: SiteId,
}

impl Runtime {
    pub fn normalizing(&self, variables: Variables) -> Comparison {
        match variables {
            Variables::Stay => self.normal_form,
            Variables::AreAwaited => self.ground_form,
        }
    }

    #[inline(always)]
    pub fn boolean(&self, holds: bool) -> Ref {
        if holds { self.truth } else { self.falsity }
    }
}
