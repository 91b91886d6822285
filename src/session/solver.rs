//! The engine that solves a goal: the machine where it can, and else the stepper.

use std::rc::Rc;

use crate::explore::Search;
use crate::machine::{Machine, Tuning, Unsupported};
use crate::program::{Answer, End, Progress};
use crate::settings::Engine;
use crate::strategy::{Narrower, Wait};
use crate::syntax::{Diagnostic, Printer};

/// How far the stepper looks for an example of what the machine only counted.
const MOST_STEPS: u64 = 20_000;

pub enum Solver {
    Stepper(Search),
    Machine(Box<Machine>),
}

impl Solver {
    pub fn new(narrower: &Rc<Narrower>) -> Result<Self, Diagnostic> {
        let machine = || {
            Machine::new(
                &narrower.program,
                &narrower.goal,
                &narrower.settings,
                narrower.strategy.name,
                Tuning::USUAL,
            )
        };
        match (
            narrower.settings.engine,
            (narrower.settings.engine != Engine::Stepper).then(machine),
        ) {
            (_, Some(Ok(machine))) => Ok(Self::Machine(Box::new(machine))),
            (Engine::Machine, Some(Err(reason))) => {
                let reason = match reason {
                    Unsupported::Strategy => {
                        format!(
                            "it runs needed and residuation, not {}",
                            narrower.strategy.name.name()
                        )
                    }
                    Unsupported::Steps => {
                        "`depth` and `search bfs` count the stepper's steps".to_owned()
                    }
                    Unsupported::OrNode => "a definitional tree has an or-node".to_owned(),
                    Unsupported::Builtin => "the program changes how a built-in works".to_owned(),
                    Unsupported::TooLarge => "a rule is too large for its registers".to_owned(),
                };
                Err(
                    Diagnostic::error(format!("the machine cannot take this goal: {reason}"))
                        .help("`engine auto` leaves it to the stepper"),
                )
            }
            _ => Ok(Self::Stepper(Search::new(narrower.clone()))),
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Stepper(_) => Engine::Stepper.name(),
            Self::Machine(_) => Engine::Machine.name(),
        }
    }

    pub fn advance(&mut self) -> Progress {
        match self {
            Self::Stepper(search) => search.advance(),
            Self::Machine(machine) => machine.advance(),
        }
    }

    /// Like `advance`, with the value in the exact style. The machine then builds no term for it.
    pub fn advance_printed(&mut self, printer: &Printer) -> Progress<String> {
        match self {
            Self::Stepper(search) => search.advance().map(
                |Answer {
                     value,
                     bindings,
                     steps,
                 }| Answer {
                    value: printer.text(&value),
                    bindings,
                    steps,
                },
            ),
            Self::Machine(machine) => machine.advance_printed(printer),
        }
    }

    pub fn end(&self) -> Option<End> {
        match self {
            Self::Stepper(search) => search.end(),
            Self::Machine(machine) => machine.end(),
        }
    }

    pub fn steps(&self) -> u64 {
        match self {
            Self::Stepper(search) => search.steps,
            Self::Machine(machine) => machine.steps() as u64,
        }
    }

    pub fn suspended(&self) -> usize {
        match self {
            Self::Stepper(search) => search.suspensions.count,
            Self::Machine(machine) => machine.suspended,
        }
    }

    /// What one of the suspended derivations waits for.
    pub fn waits(&self, narrower: &Rc<Narrower>) -> Option<Rc<[Wait]>> {
        if let Self::Stepper(search) = self {
            return search.suspensions.first.clone();
        }
        let mut search = (self.suspended() > 0).then(|| Search::new(narrower.clone()))?;
        let look = || {
            while search.suspensions.first.is_none()
                && search.steps < MOST_STEPS
                && search.end().is_none()
            {
                search.advance();
            }
        };
        _ = crate::limits::within(
            crate::limits::Budget::new(
                Some(std::time::Duration::from_millis(500)),
                narrower.settings.memory,
            ),
            look,
        );
        search.suspensions.first
    }
}
