//! Solving a goal, some answers at a time.

use std::rc::Rc;
use std::time::Duration;

use super::failure::Failure;
use super::outside::Grant;
use super::performer::{Console, Performer};
use super::solver::Solver;
use crate::host::{self, Moment};
use crate::limits::{self, Stop};
use crate::program::{Answer, End, Progress};
use crate::settings::Settings;
use crate::strategy::{Narrower, Wait};

/// Often enough for a counter on a screen to look alive.
const PROGRESS_EVERY: Duration = Duration::from_millis(40);

pub struct Solving {
    narrower: Rc<Narrower>,
    solver: Solver,
    performer: Performer,
    answers: usize,
    time: Duration,
    memory: usize,
}

/// What a search tells while it runs.
pub enum News<'a, Value> {
    Answer(Answer<Value>),
    Console(Console<'a>),
    Working { steps: u64, answers: usize },
    Paused,
}

/// What a search has spent so far.
pub struct Usage {
    pub engine: &'static str,
    pub time: Duration,
    pub steps: u64,
    /// The most bytes seen in use.
    pub memory: usize,
}

/// Where a search stands when it pauses or ends.
pub struct Report {
    pub narrower: Rc<Narrower>,
    pub end: End,
    pub answers: usize,
    pub suspended: usize,
    /// What one of the suspended derivations waits for.
    pub waits: Option<Rc<[Wait]>>,
    pub usage: Usage,
}

impl Report {
    /// Whether it has answers, and nothing else to tell.
    pub fn is_plain_success(&self) -> bool {
        self.answers > 0 && self.suspended == 0 && self.end == End::Exhausted
    }
}

impl Solving {
    pub fn new(narrower: Rc<Narrower>, grant: Grant) -> Result<Self, Failure> {
        let start = Moment::now();
        let solver = Solver::new(&narrower)?;
        Ok(Self {
            narrower,
            solver,
            performer: Performer::new(grant),
            answers: 0,
            time: start.elapsed(),
            memory: 0,
        })
    }

    /// Finds up to `wanted` more answers. `advance` decides in what form their values come.
    pub fn search<Value>(
        &mut self,
        wanted: Option<usize>,
        settings: &Settings,
        mut advance: impl FnMut(&mut Solver) -> Progress<Value>,
        mut listen: impl FnMut(News<Value>),
    ) -> End {
        let enough = wanted.map(|wanted| self.answers.saturating_add(wanted));
        let start = Moment::now();
        let mut last_told = start;
        let result = limits::within(settings.budget(), || {
            while Some(self.answers) != enough {
                // No answer is taken that nobody would see.
                if host::is_interrupted() {
                    return End::Stopped(Stop::Interrupted);
                }
                let progress = advance(&mut self.solver);
                self.memory = self.memory.max(limits::bytes_in_use());
                match progress {
                    Progress::Working => {}
                    Progress::Request(request) => {
                        let console = |event: Console| listen(News::Console(event));
                        if let Err(error) =
                            self.performer.serve(&request, &mut self.solver, console)
                        {
                            return End::Error(error);
                        }
                    }
                    Progress::Ended(End::Error(error))
                        if self.performer.catches(error, &mut self.solver) => {}
                    Progress::Ended(end) => return end,
                    Progress::Answer(answer) => {
                        listen(News::Answer(answer));
                        self.answers += 1;
                    }
                }
                if last_told.elapsed() > PROGRESS_EVERY {
                    limits::check();
                    listen(News::Working {
                        steps: self.solver.steps(),
                        answers: self.answers,
                    });
                    last_told = Moment::now();
                }
            }
            self.solver.end().unwrap_or(End::Answers)
        });
        self.time += start.elapsed();
        listen(News::Paused);
        result.unwrap_or_else(End::Stopped)
    }

    pub fn narrower(&self) -> &Narrower {
        &self.narrower
    }

    pub fn answers(&self) -> usize {
        self.answers
    }

    pub fn suspended(&self) -> usize {
        self.solver.suspended()
    }

    pub fn usage(&self) -> Usage {
        Usage {
            engine: self.solver.name(),
            time: self.time,
            steps: self.solver.steps(),
            memory: self.memory,
        }
    }

    /// This may take a moment, to find out what a derivation waits for.
    pub fn report(&self, end: End) -> Report {
        Report {
            narrower: self.narrower.clone(),
            end,
            answers: self.answers,
            suspended: self.suspended(),
            waits: self.solver.waits(&self.narrower),
            usage: self.usage(),
        }
    }
}
