//! The types of a program, and the constructors that they leave for a variable.

use std::rc::Rc;

use super::{Program, Rule};
use crate::settings::{Equality, Numerals, Settings, Types};
use crate::term::{Builtin, Symbol, Term};
use crate::types::{Discipline, Inference, TypeError, Typing, Unit};

pub fn inference_of(program: &Program, numerals: Numerals) -> Inference {
    let constructors = program.constructors().iter().copied().collect();
    let rules = program.rules().iter().map(|rule| (&rule.lhs, &rule.rhs));
    Inference::of(&program.declarations, numerals, constructors, rules)
}

impl Program {
    /// The errors in the user's own rules, and in the imported ones that those or `goal` reach. The other imported
    /// rules may well be ill typed, once the user has replaced an operation that they call.
    pub fn errors_that_count<'a>(
        &self,
        inference: &'a Inference,
        goal: Option<&Term>,
    ) -> Vec<&'a TypeError> {
        if inference.errors().is_empty() {
            return Vec::new();
        }
        let own = self.rules().iter().filter(|rule| rule.is_own());
        let reached = self.reachable(own.map(|rule| &rule.lhs).chain(goal));
        let counts = |error: &&TypeError| match error.at.unit {
            Unit::Rule(number) => reached.contains(&self.rules()[number].operation()),
            Unit::Goal => true,
        };
        inference.errors().iter().filter(counts).collect()
    }
}

/// The types of a program, with a goal or without, if there is no error.
pub fn typing_of(program: &Program, goal: Option<&Term>, numerals: Numerals) -> Option<Typing> {
    let inference = inference_of(program, numerals);
    if !program.errors_that_count(&inference, goal).is_empty() {
        return None;
    }
    match goal {
        Some(goal) => inference.with_goal(goal).ok(),
        None => Some(inference.typing()),
    }
}

/// Which built-ins may have to know the type of a variable, to instantiate it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need {
    /// Only under strict equality do the `eq` rules guess.
    pub equations: bool,
    /// That of the module `eq`. With the integers it is another built-in, which waits where it would have to guess.
    pub boolean_equality: bool,
}

impl Need {
    pub fn is_any(self) -> bool {
        self.equations || self.boolean_equality
    }
}

pub fn need_of_types(program: &Program, goal: &Term, settings: &Settings) -> Need {
    let guesses =
        settings.equality == Equality::Strict && program.declarations.are_on(settings.types);
    let reached = program.reachable([goal]);
    let has_extra = |rule: &Rc<Rule>| !rule.extra.is_empty();
    let mut rules = reached
        .iter()
        .flat_map(|&operation| program.rules_of(operation));
    if goal.is_ground() && !rules.any(has_extra) {
        return Need::default();
    }
    let reaches = |builtin: Builtin| reached.contains(&builtin.symbol());
    Need {
        equations: guesses && reaches(Builtin::Equal),
        boolean_equality: settings.numerals != Numerals::Integer
            && (reaches(Builtin::Same) || reaches(Builtin::Differ)),
    }
}

/// The constructors over which the cases of a pattern range.
pub enum Universe {
    OneSort(Rc<[Symbol]>),
    Sorted(Box<Typing>),
    /// Those of a Curry program, which knows each constructor's family.
    Families(Box<Program>),
}

impl Universe {
    pub fn of(program: &Program, settings: &Settings) -> Self {
        if program.declarations.discipline == Discipline::Curry && settings.types != Types::Off {
            return Self::Families(Box::new(program.clone()));
        }
        if program.declarations.are_on(settings.types)
            && let Some(typing) = typing_of(program, None, settings.numerals)
        {
            return Self::Sorted(Box::new(typing));
        }
        Self::OneSort(program.constructors().iter().copied().collect())
    }

    /// Those that can stand where this one does, and itself.
    pub fn beside(&self, constructor: Symbol) -> Rc<[Symbol]> {
        match self {
            Self::OneSort(all) => all.clone(),
            Self::Families(program) => program
                .family(constructor)
                .unwrap_or_else(|| [constructor].into()),
            Self::Sorted(typing) => typing.constructors_beside(constructor),
        }
    }
}
