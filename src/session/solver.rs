//! The engine that solves a goal: the machine where it can, and else the stepper.

use std::rc::Rc;
use std::time::Duration;

use crate::explore::Search;
use crate::limits::{self, Budget};
use crate::machine::{Machine, Tuning, Unsupported};
use crate::print::Printer;
use crate::program::{Answer, End, Progress};
use crate::settings::{Engine, StrategyName};
use crate::source::Diagnostic;
use crate::strategy::{Narrower, Wait};
use crate::term::Term;

/// How far the stepper looks for an example of what the machine only counted.
const MOST_STEPS: u64 = 20_000;
const MOST_TIME: Duration = Duration::from_millis(500);

pub enum Solver {
    Stepper(Box<Search>),
    Machine(Box<Machine>),
}

impl Solver {
    pub fn new(narrower: &Rc<Narrower>) -> Result<Self, Diagnostic> {
        let settings = &narrower.settings;
        let strategy = narrower.strategy.name;
        let stepper = || Self::Stepper(Box::new(Search::new(narrower.clone())));
        if settings.engine == Engine::Stepper {
            return Ok(stepper());
        }
        match Machine::new(
            &narrower.program,
            &narrower.goal,
            settings,
            strategy,
            Tuning::USUAL,
        ) {
            Ok(machine) => Ok(Self::Machine(Box::new(machine))),
            Err(reason) if settings.engine == Engine::Machine => Err(refusal(reason, strategy)),
            Err(_) => Ok(stepper()),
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
            Self::Stepper(search) => search.advance().map(|answer| Answer {
                value: printer.text(&answer.value),
                bindings: answer.bindings,
                steps: answer.steps,
            }),
            Self::Machine(machine) => machine.advance_reading(|graph, root| {
                let mut text = String::new();
                printer.write_graph(graph, root, &mut text);
                text
            }),
        }
    }

    /// Gives the value of the `perform` that has been asked for. With none, that derivation fails.
    pub fn reply(&mut self, value: Option<Term>) {
        match self {
            Self::Stepper(search) => search.reply(value),
            Self::Machine(machine) => machine.reply(value),
        }
    }

    /// After an error: the derivation that has met it only fails, and the others go on.
    pub fn recover(&mut self) {
        match self {
            Self::Stepper(search) => search.recover(),
            Self::Machine(machine) => machine.recover(),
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
        if self.suspended() == 0 {
            return None;
        }
        let mut search = Search::new(narrower.clone());
        let budget = Budget::new(Some(MOST_TIME), narrower.settings.memory);
        _ = limits::within(budget, || {
            while search.suspensions.first.is_none()
                && search.steps < MOST_STEPS
                && search.end().is_none()
            {
                if let Progress::Request(_) = search.advance() {
                    break;
                }
            }
        });
        search.suspensions.first
    }
}

fn refusal(reason: Unsupported, strategy: StrategyName) -> Diagnostic {
    let reason = match reason {
        Unsupported::Strategy => {
            &format!("it runs needed and residuation, not {}", strategy.name())
        }
        Unsupported::Steps => "`depth` and `search bfs` count the stepper's steps",
        Unsupported::OrNode => "a definitional tree has an or-node",
        Unsupported::Builtin => "the program changes how a built-in works",
        Unsupported::Types => {
            "an equality must know the types of variables, which it does not keep"
        }
        Unsupported::Sharing => "one of the built-ins needs `sharing on` there",
        Unsupported::TooLarge => "a rule is too large for its registers",
    };
    Diagnostic::error(format!("the machine cannot take this goal: {reason}"))
        .help("`engine auto` leaves it to the stepper")
}
