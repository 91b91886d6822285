//! Solving a goal, some answers at a time.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::output::stop_words;
use super::{Exit, Failure, Format, Output, Reply, Session, Solver};
use crate::limits::{self, MIB, Stop};
use crate::program::{Answer, End, Progress};
use crate::render::json::Json;
use crate::render::{Block, Line, Tone, line};
use crate::settings::{Stats, whole_number};
use crate::spelling::count;
use crate::strategy::Narrower;
use crate::term::Substitution;

const PROGRESS_EVERY: Duration = Duration::from_millis(40);

pub struct Solving {
    narrower: Rc<Narrower>,
    solver: Solver,
    answers: usize,
    time: Duration,
    /// The most bytes seen in use.
    memory: usize,
}

impl Solving {
    pub fn new(narrower: Rc<Narrower>) -> Result<Self, Failure> {
        let start = Instant::now();
        Ok(Self {
            solver: Solver::new(&narrower)?,
            narrower,
            answers: 0,
            time: start.elapsed(),
            memory: 0,
        })
    }

    fn stats(&self) -> String {
        let (steps, mebibytes) = (
            count(self.solver.steps() as usize, "step"),
            self.memory as f64 / MIB as f64,
        );
        format!(
            "{:.3} s, {steps} of the {}, {mebibytes:.1} MiB.",
            self.time.as_secs_f64(),
            self.solver.name()
        )
    }
}

impl Session {
    pub(super) fn solve_typed(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        let narrower = self.set_goal(&self.read_goal(text)?, out)?;
        self.solving = Some(Solving::new(narrower)?);
        self.more("", out)
    }

    pub(super) fn more(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let wanted = match argument {
            "" => self.settings.answers,
            "all" => None,
            number => Some(whole_number(number, 1)?),
        };
        let mut solving = self
            .solving
            .take()
            .ok_or_else(|| Failure::with_help("there is no search to go on with", "type a goal"))?;
        let end = self.answers(&mut solving, wanted, Format::Text, out);
        if let End::Error(error) = end {
            return Err(error.to_string().into());
        }
        let goes_on = matches!(
            end,
            End::Answers | End::Stopped(Stop::Interrupted | Stop::Timeout)
        );
        out.show(line![
            self.ending(&solving, end, out),
            goes_on.then_some(" :more goes on.")
        ]);
        self.show_stats(&solving, out);
        self.solving = (end != End::Stopped(Stop::Memory)).then_some(solving);
        Ok(())
    }

    /// Solves a goal for the shell, and says how that went.
    pub(super) fn solve_once(
        &self,
        narrower: Rc<Narrower>,
        format: Format,
        out: &mut dyn Output,
    ) -> Result<(Exit, End), Failure> {
        let json = Json::new(&self.theory.notation);
        let goal = json.opening(&narrower.goal);
        let mut solving = Solving::new(narrower)?;
        let end = self.answers(&mut solving, self.settings.answers, format, out);
        let Solving {
            narrower, answers, ..
        } = &solving;
        out.show(match format {
            Format::Json => {
                let stats = (self.settings.stats == Stats::On)
                    .then(|| (solving.time, solving.solver.steps(), solving.memory));
                Block::Raw(json.end(
                    &goal,
                    [narrower.strategy.name.name(), solving.solver.name()],
                    end,
                    [*answers, solving.solver.suspended()],
                    stats,
                ))
            }
            _ => self.ending(&solving, end, out).into(),
        });
        let exit = match end {
            End::Error(error) => {
                out.report(&Failure::from(error.to_string()).diagnostics);
                Exit::BadInput
            }
            _ if *answers > 0 => Exit::Done,
            End::Exhausted => Exit::NoAnswer,
            _ => Exit::Limit,
        };
        if format == Format::Text {
            self.show_stats(&solving, out);
        }
        Ok((exit, end))
    }

    fn show_stats(&self, solving: &Solving, out: &mut dyn Output) {
        out.show_all((self.settings.stats == Stats::On).then(|| Tone::Faint.of(solving.stats())));
    }

    /// Shows up to `wanted` more answers as they come.
    fn answers(
        &self,
        solving: &mut Solving,
        wanted: Option<usize>,
        format: Format,
        out: &mut dyn Output,
    ) -> End {
        let (view, json) = (self.view(out), Json::new(&self.theory.notation));
        let goal = if format == Format::Json {
            json.opening(&solving.narrower.goal)
        } else {
            String::new()
        };
        let last = wanted.map(|wanted| solving.answers.saturating_add(wanted));
        let (start, mut reported) = (Instant::now(), Instant::now());
        let search = || {
            while Some(solving.answers) != last {
                let shown = |value: Block| Answer {
                    value,
                    bindings: Substitution::default(),
                    steps: None,
                };
                let progress = match format {
                    Format::Json => solving
                        .solver
                        .advance_printed(&json.printer)
                        .map(|answer| shown(Block::Raw(json.answer(&goal, &answer)))),
                    _ => solving
                        .solver
                        .advance()
                        .map(|answer| shown(view.answer(&answer).into())),
                };
                solving.memory = solving.memory.max(limits::bytes_in_use());
                match progress {
                    Progress::Working => {}
                    Progress::Ended(end) => return end,
                    Progress::Answer(answer) => {
                        solving.answers += 1;
                        out.show(answer.value);
                    }
                }
                if reported.elapsed() > PROGRESS_EVERY {
                    limits::check();
                    out.progress(Some(format!(
                        "{} steps, {}",
                        solving.solver.steps(),
                        count(solving.answers, "answer")
                    )));
                    reported = Instant::now();
                }
            }
            solving.solver.end().unwrap_or(End::Answers)
        };
        let end = limits::within(self.settings.budget(), search).unwrap_or_else(End::Stopped);
        solving.time += start.elapsed();
        out.progress(None);
        end
    }

    fn ending(&self, solving: &Solving, end: End, out: &dyn Output) -> Line {
        let found = match (solving.answers, solving.solver.suspended()) {
            (0, 0) => "No answer".to_owned(),
            (answers, 0) => count(answers, "answer"),
            (0, suspended) => count(suspended, "derivation") + " suspended",
            (answers, suspended) => format!("{}, {suspended} suspended", count(answers, "answer")),
        };
        let waits = solving.solver.waits(&solving.narrower).map(|waits| {
            line![
                Tone::Notice.of("Suspended: "),
                self.view(out).waits(&waits),
                "\n"
            ]
        });
        let strategy = solving.narrower.strategy.name.name();
        let (tone, how) = match end {
            End::Exhausted => (Tone::Faint, "; the search ended".to_owned()),
            End::Answers => (Tone::Faint, " so far".to_owned()),
            End::Depth => (
                Tone::Notice,
                format!(
                    "; the depth limit of {} cut the search off",
                    solving.narrower.settings.depth.unwrap_or(0)
                ),
            ),
            End::Error(error) => (Tone::Notice, format!(" so far; {error}")),
            End::Stopped(stop) => (
                Tone::Notice,
                format!(" so far; {}", stop_words(stop, &self.settings)),
            ),
        };
        line![waits, tone.of(format!("{found}{how} ({strategy})."))]
    }
}
