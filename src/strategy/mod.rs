//! Narrowing strategies: a term in, steps out, and on request the reasons.

mod babel;
mod basic;
mod finder;
mod innermost;
mod lazy;
mod linear_unification;
mod narrower;
mod needed;
mod outermost;
mod parallel;
mod primitive;
mod refusal;
mod residuation;
mod step;
mod trace;
mod unrestricted;

pub use babel::shell;
pub use linear_unification::{Transition, Unification, linear_unification};
pub use narrower::{Narrower, Problem};
pub use refusal::{Obstacle, Refusal};
pub use step::{History, Leaf, Outcome, Redex, State, Step, Wait};
pub use trace::{Canonical, Dismissal, Event, Inspected, Trace, Verdict};

use crate::program::Class;
use crate::settings::StrategyName;
use crate::term::Term;
use finder::Finder;

pub struct Strategy {
    pub name: StrategyName,
    pub about: &'static str,
    /// The classes that the program must be in.
    pub requires: &'static [Class],
    /// Finds the steps of a term that has a call.
    find: fn(&mut Finder, &Term),
}

const CONSTRUCTOR_SYSTEM: &[Class] = &[Class::LeftLinear, Class::ConstructorBased];

pub static STRATEGIES: &[Strategy] = &[
    Strategy {
        name: StrategyName::Unrestricted,
        about: "every position, every rule",
        requires: &[],
        find: unrestricted::unrestricted,
    },
    Strategy {
        name: StrategyName::Rewrite,
        about: "those that bind nothing: plain rewriting",
        requires: &[],
        find: unrestricted::rewrite,
    },
    Strategy {
        name: StrategyName::Basic,
        about: "never inside what a substitution brought in",
        requires: &[],
        find: basic::basic,
    },
    Strategy {
        name: StrategyName::Innermost,
        about: "the first position with no step below it",
        requires: &[],
        find: innermost::innermost,
    },
    Strategy {
        name: StrategyName::Outermost,
        about: "the first position with no step above it",
        requires: &[],
        find: outermost::outermost,
    },
    Strategy {
        name: StrategyName::Lazy,
        about: "the positions that linear unification demands",
        requires: CONSTRUCTOR_SYSTEM,
        find: lazy::lazy,
    },
    Strategy {
        name: StrategyName::Uniform,
        about: "only the first demanded position",
        requires: &[Class::Uniform],
        find: lazy::uniform,
    },
    Strategy {
        name: StrategyName::Needed,
        about: "by definitional trees, anticipating bindings",
        requires: &[Class::OverlappingInductivelySequential],
        find: needed::needed,
    },
    Strategy {
        name: StrategyName::WeaklyNeeded,
        about: "the needed steps of both sides of each or-node",
        requires: CONSTRUCTOR_SYSTEM,
        find: needed::needed,
    },
    Strategy {
        name: StrategyName::Parallel,
        about: "the most general weakly needed bindings, all redexes at once",
        requires: &[Class::ConstructorBased, Class::WeaklyOrthogonal],
        find: parallel::parallel,
    },
    Strategy {
        name: StrategyName::Residuation,
        about: "functions wait for their arguments; predicates narrow",
        requires: CONSTRUCTOR_SYSTEM,
        find: residuation::residuation,
    },
    Strategy {
        name: StrategyName::Babel,
        about: "the lazy redexes of every outermost call",
        requires: CONSTRUCTOR_SYSTEM,
        find: babel::babel,
    },
];

impl Strategy {
    pub fn named(name: StrategyName) -> &'static Self {
        STRATEGIES
            .iter()
            .find(|strategy| strategy.name == name)
            .expect("every name has a row")
    }

    /// Whether its steps keep what the definitional trees of enclosing calls bound.
    pub fn anticipates(&self) -> bool {
        matches!(
            self.name,
            StrategyName::Needed | StrategyName::WeaklyNeeded | StrategyName::Residuation
        )
    }

    pub fn can_share(&self) -> bool {
        self.anticipates() || matches!(self.name, StrategyName::Lazy | StrategyName::Uniform)
    }

    pub fn takes_any_program(&self) -> bool {
        self.requires.is_empty()
    }
}
