//! The verdict on a step that a student gives.

use std::rc::Rc;

use crate::program::Rule;
use crate::term::{Position, Var};

#[derive(Clone, Debug)]
pub enum Grade {
    /// The steps that it could be, by index.
    Right(Vec<usize>),
    /// It is on the way to a step, but says too little.
    NeedsRedex,
    NeedsSubstitution,
    /// Its result is right, but could be guessed, and is all that it gives.
    OnlyAValue,
    /// It binds a variable that neither the term nor the rule has.
    NoSuchVariable(Var),
    NoSuchPosition(Position),
    NotACall(Position),
    NoUnifier(Position, String),
    /// The rule is for another operation than the one called there.
    OtherOperation(Position, Rc<Rule>),
    /// A built-in rule that does not apply there, perhaps because of the settings.
    NotInForce(Position, String),
    /// The rule has a unifier there, but this is none.
    NotAUnifier,
    /// A narrowing step, but not of this strategy.
    NotOfStrategy(Position),
    AnticipationLeftOut(Vec<Var>),
    BindsTooMuch,
    OtherSubstitution,
    OtherResult,
    /// A parallel step has other redexes as well.
    NotAllRedexes,
    NoSuchStep,
}

impl Grade {
    /// Whether it is right as far as it goes, but says too little.
    pub fn is_on_the_way(&self) -> bool {
        matches!(
            self,
            Self::NeedsRedex | Self::NeedsSubstitution | Self::OnlyAValue
        )
    }
}
