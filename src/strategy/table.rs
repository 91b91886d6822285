//! The table of strategies: what each asks of a program, and what it supports.

use super::finder::Find;
use super::{
    babel, basic, innermost, lazy, needed, outermost, parallel, residuation, uniform, unrestricted,
};
use crate::program::Class;
use crate::settings::StrategyName;
use Feature::{Anticipation, ChoiceOfRedexes, Rigidity, Sharing, SyntacticEquality};

pub struct Strategy {
    pub name: StrategyName,
    pub about: &'static str,
    /// The classes that the program must be in.
    pub requires: &'static [Class],
    has: &'static [Feature],
    /// Finds the steps of a term that has a call.
    pub(super) find: Find,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// It takes the setting `equality syntactic`, whose rule is not left-linear.
    SyntacticEquality,
    /// It takes the setting `sharing on`.
    Sharing,
    /// It takes the settings `redexes` and `target`.
    ChoiceOfRedexes,
    /// Its steps keep what the definitional trees of enclosing calls bound.
    Anticipation,
    /// Some operations wait for a variable, and `&` is concurrent.
    Rigidity,
}

const CONSTRUCTOR_SYSTEM: &[Class] = &[Class::LeftLinear, Class::ConstructorBased];

pub static STRATEGIES: &[Strategy] = &[
    Strategy {
        name: StrategyName::Unrestricted,
        about: "every position, every rule",
        requires: &[],
        has: &[SyntacticEquality],
        find: unrestricted::unrestricted,
    },
    Strategy {
        name: StrategyName::Rewrite,
        about: "those that bind nothing: plain rewriting",
        requires: &[],
        has: &[SyntacticEquality],
        find: unrestricted::rewrite,
    },
    Strategy {
        name: StrategyName::Basic,
        about: "never inside what a substitution brought in",
        requires: &[],
        has: &[SyntacticEquality],
        find: basic::basic,
    },
    Strategy {
        name: StrategyName::Innermost,
        about: "the first position with no step below it",
        requires: &[],
        has: &[SyntacticEquality],
        find: innermost::innermost,
    },
    Strategy {
        name: StrategyName::Outermost,
        about: "the first position with no step above it",
        requires: &[],
        has: &[SyntacticEquality],
        find: outermost::outermost,
    },
    Strategy {
        name: StrategyName::Lazy,
        about: "the positions that linear unification demands",
        requires: CONSTRUCTOR_SYSTEM,
        has: &[Sharing],
        find: lazy::lazy,
    },
    Strategy {
        name: StrategyName::Uniform,
        about: "only the first demanded position",
        requires: &[Class::Uniform],
        has: &[Sharing],
        find: uniform::uniform,
    },
    Strategy {
        name: StrategyName::Needed,
        about: "by definitional trees, anticipating bindings",
        requires: &[Class::OverlappingInductivelySequential],
        has: &[Sharing, Anticipation],
        find: needed::needed,
    },
    Strategy {
        name: StrategyName::WeaklyNeeded,
        about: "the needed steps of both sides of each or-node",
        requires: CONSTRUCTOR_SYSTEM,
        has: &[Sharing, Anticipation],
        find: needed::needed,
    },
    Strategy {
        name: StrategyName::Parallel,
        about: "the most general weakly needed bindings, all redexes at once",
        requires: &[Class::ConstructorBased, Class::WeaklyOrthogonal],
        has: &[],
        find: parallel::parallel,
    },
    Strategy {
        name: StrategyName::Residuation,
        about: "functions wait for their arguments; predicates narrow",
        requires: CONSTRUCTOR_SYSTEM,
        has: &[Sharing, Anticipation, Rigidity],
        find: residuation::residuation,
    },
    Strategy {
        name: StrategyName::Babel,
        about: "the lazy redexes of every outermost call",
        requires: CONSTRUCTOR_SYSTEM,
        has: &[ChoiceOfRedexes],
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

    pub fn has(&self, feature: Feature) -> bool {
        self.has.contains(&feature)
    }

    pub fn anticipates(&self) -> bool {
        self.has(Anticipation)
    }

    pub fn takes_any_program(&self) -> bool {
        self.requires.is_empty()
    }
}
