//! The program that is driven, and how it is run.

use std::rc::Rc;

use super::predicates::Predicates;
use super::variables::{Standing, Variables};
use crate::program::{Choosers, Mode, Modes, Program};
use crate::settings::{Equality, Settings, Sharing, StrategyName};
use crate::strategy::Narrower;
use crate::term::{Builtin, Symbol, Term, Var};

pub struct Driver {
    pub program: Rc<Program>,
    pub sharing: Sharing,
    pub variables: Variables,
    /// Whether a step was right only because a variable stands for data.
    pub relies_on_data: bool,
    /// How many calls have been asked what they need.
    pub effort: usize,
    pub(super) equality: Equality,
    /// It has the definitional trees.
    pub(super) narrower: Rc<Narrower>,
    /// `None` unless the program residuates.
    modes: Option<Modes>,
    choosers: Choosers,
    pub(super) predicates: Predicates,
}

impl Driver {
    pub fn new(narrower: Rc<Narrower>, reached: &Program, settings: &Settings) -> Self {
        let residuates = settings.strategy == Some(StrategyName::Residuation);
        Self {
            program: narrower.program.clone(),
            sharing: settings.sharing,
            variables: Variables::default(),
            relies_on_data: false,
            effort: 0,
            equality: settings.equality,
            modes: residuates.then(|| Modes::of(&narrower.program)),
            narrower,
            choosers: Choosers::of(reached),
            predicates: Predicates::of(reached),
        }
    }

    pub fn mode(&self, operation: Symbol) -> Mode {
        self.modes
            .as_ref()
            .map_or(Mode::Flexible, |modes| modes.get(operation))
    }

    pub fn residuates(&self) -> bool {
        self.modes.is_some()
    }

    /// Whether its right side goes on while its left side waits.
    pub(super) fn is_concurrent(&self, call: &Term) -> bool {
        self.residuates() && call.builtin() == Some(Builtin::Both)
    }

    /// Whether two copies of it can have different values.
    pub fn may_choose(&self, term: &Term) -> bool {
        self.choosers.occur_in(term) || self.variables.least_known(term) == Standing::Choosing
    }

    /// Whether writing a value for a variable would undo the sharing of a call.
    pub fn would_copy(&self, term: &Term, var: Var, value: &Term) -> bool {
        self.sharing == Sharing::On
            && !value.is_constructor_term()
            && term.repeated_vars().contains(&var)
    }

    /// That of a variable which is given this term at run time.
    pub fn standing_for(&self, term: &Term) -> Standing {
        if term.is_constructor_term() {
            self.variables.least_known(term).max(Standing::Data)
        } else if self.sharing == Sharing::Off && self.may_choose(term) {
            Standing::Choosing
        } else {
            Standing::Unknown
        }
    }

    /// A new variable, named after the term's first.
    pub fn variable_for(&mut self, term: &Term, standing: Standing) -> Var {
        let model = term.as_var().unwrap_or_else(|| Var::named("V"));
        self.variables.fresh(model, standing)
    }
}
