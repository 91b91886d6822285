//! The way from the root of a term down to the part that has all its steps.
//!
//! While that part is being evaluated and nothing around it changes, the strategy would take the same way every time.
//! So a search can stay down there: this is Danvy and Nielsen's refocusing.

use smallvec::SmallVec;

use crate::term::{Position, Term};

/// For how long the strategy keeps going down into one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// It is demanded.
    UntilHeadNormal,
    /// It is being normalized.
    UntilNormal,
    /// It has a step. If it has none, other parts of the term may.
    WhileSteps,
    /// It only lies on the way to a call that is demanded, and is itself not evaluated here.
    InPassing,
}

impl Hold {
    pub fn lasts_for(self, argument: &Term) -> bool {
        match self {
            Self::UntilHeadNormal => argument.is_call(),
            Self::InPassing => false,
            Self::UntilNormal | Self::WhileSteps => !argument.is_constructor_term(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Focus {
    /// The index of each argument on the way.
    levels: SmallVec<[(usize, Hold); 4]>,
    is_final: bool,
}

impl Focus {
    pub fn levels(&self) -> &[(usize, Hold)] {
        &self.levels
    }

    /// All steps are at or below `position`, which is at or below the focus so far.
    pub(super) fn move_to(&mut self, position: &Position, hold: Hold) {
        if !self.is_final {
            let further = position.indices_from(self.levels.len());
            self.levels.extend(further.map(|index| (index, hold)));
        }
    }

    /// The strategy is about to look in more than one way.
    pub(super) fn stay(&mut self) {
        self.is_final = true;
    }

    pub(super) fn stop_at(&mut self, depth: usize) {
        self.levels.truncate(depth);
    }

    /// The way so far may lead to no step.
    pub(super) fn give_up(&mut self) {
        self.levels.clear();
        self.stay();
    }
}
