//! Testing a property: its cases are solved some at a time, smallest first, until one fails or enough hold.

use std::time::Duration;

use indexmap::IndexMap;

use super::failure::{Failure, stop_words};
use super::setup::elements;
use super::solver::Solver;
use super::solving::{News, Solving};
use super::state::Session;
use crate::curry::{Property, Quota, Sample, Samples};
use crate::host::Moment;
use crate::limits::{self, MIB, Stop};
use crate::load::Goal;
use crate::program::End;
use crate::settings::{SearchOrder, Settings};
use crate::term::Term;

pub const USUAL_TESTS: usize = 100;
/// As in CurryCheck.
const REJECTIONS_PER_TEST: usize = 100;
/// The cases of a type such as Peano's numbers grow so fast that their length is the better measure of patience.
const REJECTED_BYTES: usize = MIB;
/// Each goal is compiled, which takes longer than most tests do.
const CASES_PER_GOAL: usize = 100;
/// For showing the values that refute a property. There may be no end to them.
const TIME_TO_EXPLAIN: Duration = Duration::from_secs(2);

pub struct Outcome {
    pub verdict: Verdict,
    /// Those that no condition rejected, with the one that failed.
    pub tests: usize,
    /// How often each was seen.
    pub labels: IndexMap<String, usize>,
    /// The arguments of the test that failed or was stopped.
    pub case: Vec<Sample>,
    /// What `forAll` had chosen in that test.
    pub chosen: Vec<String>,
}

pub enum Verdict {
    Passed,
    /// With what was found, if that can be shown.
    Failed(Option<String>),
    Stopped(String),
    Interrupted,
}

struct Tester<'a> {
    session: &'a Session,
    property: &'a Property,
    quota: Quota,
    start: Moment,
    listen: &'a mut dyn FnMut(News<Term>),
    outcome: Outcome,
    rejected: usize,
    rejected_bytes: usize,
}

impl Session {
    pub fn properties(&self) -> Result<Vec<Property>, Failure> {
        let curry = self.theory().curry.as_ref();
        Ok(Property::all(
            curry.ok_or("only a program in Curry has properties")?,
        ))
    }

    /// Each property has limits of its own. `listen` is told no answers.
    pub fn test(
        &self,
        property: &Property,
        tests: usize,
        listen: &mut dyn FnMut(News<Term>),
    ) -> Outcome {
        let rejections = tests.max(USUAL_TESTS).saturating_mul(REJECTIONS_PER_TEST);
        let mut tester = Tester {
            session: self,
            property,
            quota: Quota { tests, rejections },
            start: Moment::now(),
            listen,
            outcome: Outcome {
                verdict: Verdict::Passed,
                tests: 0,
                labels: IndexMap::new(),
                case: Vec::new(),
                chosen: Vec::new(),
            },
            rejected: 0,
            rejected_bytes: 0,
        };
        tester.outcome.verdict = match limits::within(self.settings().budget(), || tester.run()) {
            Ok(Ok(())) => Verdict::Passed,
            Ok(Err(verdict)) => verdict,
            Err(stop) => tester.stopped(stop),
        };
        (tester.listen)(News::Paused);
        tester.outcome
    }
}

impl Tester<'_> {
    fn run(&mut self) -> Result<(), Verdict> {
        let mut samples = self
            .property
            .samples(self.quota)
            .map_err(Verdict::Stopped)?;
        loop {
            let cases = self.next_cases(&mut samples).map_err(Verdict::Stopped)?;
            if cases.is_empty() {
                return Ok(());
            }
            let mut solving = self.solving(&cases)?;
            for case in cases {
                self.outcome.case = case;
                let held = self.run_case(&mut solving)?;
                self.count(held)?;
                if self.outcome.tests >= self.quota.tests {
                    return Ok(());
                }
            }
        }
    }

    fn next_cases(&self, samples: &mut Samples) -> Result<Vec<Vec<Sample>>, String> {
        let most = if self.property.is_action {
            1
        } else {
            CASES_PER_GOAL
        };
        let cases = std::iter::from_fn(|| samples.next_case().transpose());
        cases.take(most).collect()
    }

    fn solving(&self, cases: &[Vec<Sample>]) -> Result<Solving, Verdict> {
        let goal = self
            .property
            .tests(cases, self.quota)
            .map_err(Verdict::Stopped)?;
        // The reports must come in order, and all of them.
        let settings = Settings {
            search: SearchOrder::Dfs,
            depth: None,
            ..self.session.settings().clone()
        };
        let narrower = self
            .session
            .narrower_under(&Goal::of_curry(goal, ""), &settings);
        let solving = narrower.and_then(|own| Solving::new(own, self.session.grant));
        solving.map_err(|failure| Verdict::Stopped(failure.message()))
    }

    /// Gives how many tests held. Under `forAll`, one case has many.
    fn run_case(&mut self, solving: &mut Solving) -> Result<usize, Verdict> {
        let (mut held, mut is_done) = (0, false);
        let suspended = solving.suspended();
        let failure = loop {
            limits::check();
            let timeout = self.session.settings().timeout;
            let time_left = timeout.map(|time| time.saturating_sub(self.start.elapsed()));
            let (kind, texts) = match self.next_report(solving, time_left) {
                Ok(report) => report,
                Err(End::Stopped(stop)) => break self.stopped(stop),
                Err(End::Error(error)) => break Verdict::Failed(Some(error.to_string())),
                Err(_) => ("next".to_owned(), Vec::new()),
            };
            match kind.as_str() {
                "trying" => self.outcome.chosen = texts,
                "holds" => {
                    held += 1;
                    self.outcome.chosen.clear();
                    for label in texts {
                        *self.outcome.labels.entry(label).or_default() += 1;
                    }
                }
                "done" => is_done = true,
                "impatient" => break self.impatient(),
                "fails" => break Verdict::Failed(self.explanation(solving)),
                _ if is_done => return Ok(held),
                _ if solving.suspended() > suspended => {
                    break Verdict::Stopped("it suspends on a free variable".to_owned());
                }
                _ => break Verdict::Failed(Some("the property has no value".to_owned())),
            }
        };
        if self.outcome.case.is_empty() {
            self.outcome.tests += held;
        }
        if let Verdict::Failed(_) = failure {
            self.outcome.tests += 1;
        }
        Err(failure)
    }

    /// The tests of a property with parameters are its cases.
    fn count(&mut self, held: usize) -> Result<(), Verdict> {
        let case = std::mem::take(&mut self.outcome.case);
        self.outcome.chosen.clear();
        if case.is_empty() {
            self.outcome.tests += held;
        } else if held > 0 {
            self.outcome.tests += 1;
        } else {
            self.rejected += 1;
            self.rejected_bytes += case.iter().map(|own| own.to_string().len()).sum::<usize>();
        }
        if self.rejected >= self.quota.rejections || self.rejected_bytes >= REJECTED_BYTES {
            return Err(self.impatient());
        }
        Ok(())
    }

    fn explanation(&mut self, solving: &mut Solving) -> Option<String> {
        let (kind, mut texts) = self.next_report(solving, Some(TIME_TO_EXPLAIN)).ok()?;
        texts.pop().filter(|_| kind == "because")
    }

    /// The next value of `reports` in `Test.Prop`: its kind, and its texts.
    fn next_report(
        &mut self,
        solving: &mut Solving,
        timeout: Option<Duration>,
    ) -> Result<(String, Vec<String>), End> {
        let settings = Settings {
            timeout,
            ..self.session.settings().clone()
        };
        let mut report = None;
        let end = solving.search(Some(1), &settings, Solver::advance, |news| match news {
            News::Answer(answer) => report = Some(answer.value),
            News::Working { steps, .. } => (self.listen)(News::Working {
                steps,
                answers: self.outcome.tests,
            }),
            News::Console(_) => (self.listen)(news),
            News::Paused => {}
        });
        let report = report.ok_or(end)?;
        let text = |term: &Term| term.as_text().unwrap_or_else(|| "_".to_owned());
        let texts = elements(&report.args()[1]).iter().map(text).collect();
        Ok((text(&report.args()[0]), texts))
    }

    fn impatient(&mut self) -> Verdict {
        self.outcome.chosen.clear();
        Verdict::Stopped("its condition rejects too many cases".to_owned())
    }

    fn stopped(&self, stop: Stop) -> Verdict {
        match stop {
            Stop::Interrupted => Verdict::Interrupted,
            _ => Verdict::Stopped(stop_words(stop, self.session.settings())),
        }
    }
}
