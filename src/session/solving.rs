//! Solving a goal, some answers at a time.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::output::stop_words;
use super::{Exit, Failure, Format, Output, Reply, Session};
use crate::explore::{End, Progress, Search};
use crate::limits::{self, Stop};
use crate::render::json::Json;
use crate::render::{Block, Line, Tone, line};
use crate::settings::whole_number;
use crate::spelling::count;
use crate::strategy::Scope;

const PROGRESS_EVERY: Duration = Duration::from_millis(40);

pub type Solver = Search;

pub struct Solving {
    scope: Rc<Scope>,
    solver: Solver,
    answers: usize,
}

impl Solving {
    pub fn new(scope: Rc<Scope>) -> Self {
        Self { solver: Solver::new(scope.clone()), scope, answers: 0 }
    }
}

impl Session {
    pub(super) fn solve_typed(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        let scope = self.set_goal(&self.read_goal(text)?, out)?;
        self.solving = Some(Solving::new(scope));
        self.more("", out)
    }

    pub(super) fn more(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let wanted = match argument {
            "" => self.settings.answers,
            "all" => None,
            number => Some(whole_number(number, 1)?),
        };
        let mut solving =
            self.solving.take().ok_or_else(|| Failure::with_help("there is no search to go on with", "type a goal"))?;
        let end = self.answers(&mut solving, wanted, Format::Text, out);
        let goes_on = matches!(end, End::Answers | End::Stopped(Stop::Interrupted | Stop::Timeout));
        out.show(line![self.ending(&solving, end, out), goes_on.then_some(" :more goes on.")]);
        self.solving = (end != End::Stopped(Stop::Memory)).then_some(solving);
        Ok(())
    }

    /// Solves a goal for the shell, and says how that went.
    pub(super) fn solve_once(&self, scope: Rc<Scope>, format: Format, out: &mut dyn Output) -> (Exit, End) {
        let json = Json::new(&self.theory.notation);
        let goal = json.opening(&scope.goal);
        let mut solving = Solving::new(scope);
        let end = self.answers(&mut solving, self.settings.answers, format, out);
        let Solving { scope, answers, .. } = &solving;
        out.show(match format {
            Format::Json => {
                Block::Raw(json.end(&goal, scope.strategy.name.name(), end, *answers, solving.solver.suspensions.count))
            }
            Format::Text => self.ending(&solving, end, out).into(),
        });
        let exit = match end {
            _ if *answers > 0 => Exit::Done,
            End::Exhausted => Exit::NoAnswer,
            _ => Exit::Limit,
        };
        (exit, end)
    }

    /// Shows up to `wanted` more answers as they come.
    fn answers(&self, solving: &mut Solving, wanted: Option<usize>, format: Format, out: &mut dyn Output) -> End {
        let (view, json) = (self.view(out), Json::new(&self.theory.notation));
        let goal = if format == Format::Json { json.opening(&solving.scope.goal) } else { String::new() };
        let last = wanted.map(|wanted| solving.answers.saturating_add(wanted));
        let mut reported = Instant::now();
        let search = || {
            while Some(solving.answers) != last {
                match solving.solver.advance() {
                    Progress::Working => {}
                    Progress::Ended(end) => return end,
                    Progress::Answer(answer) => {
                        solving.answers += 1;
                        out.show(match format {
                            Format::Json => Block::Raw(json.answer(&goal, &answer)),
                            Format::Text => view.answer(&answer).into(),
                        });
                    }
                }
                if reported.elapsed() > PROGRESS_EVERY {
                    limits::check();
                    out.progress(Some(format!("{} steps, {}", solving.solver.steps, count(solving.answers, "answer"))));
                    reported = Instant::now();
                }
            }
            solving.solver.end().unwrap_or(End::Answers)
        };
        let end = limits::within(self.settings.budget(), search).unwrap_or_else(End::Stopped);
        out.progress(None);
        end
    }

    fn ending(&self, solving: &Solving, end: End, out: &dyn Output) -> Line {
        let suspensions = &solving.solver.suspensions;
        let found = match (solving.answers, suspensions.count) {
            (0, 0) => "No answer".to_owned(),
            (answers, 0) => count(answers, "answer"),
            (0, suspended) => count(suspended, "derivation") + " suspended",
            (answers, suspended) => format!("{}, {suspended} suspended", count(answers, "answer")),
        };
        let waits = suspensions
            .first
            .as_ref()
            .map(|waits| line![Tone::Notice.of("Suspended: "), self.view(out).waits(waits), "\n"]);
        let strategy = solving.scope.strategy.name.name();
        let (tone, how) = match end {
            End::Exhausted => (Tone::Faint, "; the search ended".to_owned()),
            End::Answers => (Tone::Faint, " so far".to_owned()),
            End::Depth => (
                Tone::Notice,
                format!("; the depth limit of {} cut the search off", solving.scope.settings.depth.unwrap_or(0)),
            ),
            End::Stopped(stop) => (Tone::Notice, format!(" so far; {}", stop_words(stop, &self.settings))),
        };
        line![waits, tone.of(format!("{found}{how} ({strategy})."))]
    }
}
