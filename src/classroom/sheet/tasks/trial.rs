//! Running one of the teacher's tests on a program, within limits.

use std::time::Duration;

use indexmap::IndexMap;

use super::answers::output;
use crate::classroom::sheet::remark::Failed;
use crate::host::Moment;
use crate::limits::{self, Stop};
use crate::program::{End, answer_variables};
use crate::render::Line;
use crate::session::{
    Console, Failure, Grant, News, Session, Solver, Solving, USUAL_TESTS, Verdict,
};
use crate::settings::{Assignment, Settings};

/// For each test, unless `timeout` is set.
const USUAL_TIME: Duration = Duration::from_secs(1);
const MOST_MEBIBYTES: usize = 512;
const MOST_ANSWERS: usize = 1000;
/// A student's value that is larger than this is not printed.
const LARGEST_VALUE: usize = 100_000;

pub enum Test {
    /// With the teacher's answers.
    Goal(String, Outputs),
    Property(String),
}

/// Each answer as it is shown, by a text that is the same under any program.
pub type Outputs = IndexMap<String, Line>;

/// Nobody is there to type, and waiting is not counted as time.
fn refuse_input<Value>(news: &News<Value>) {
    if let News::Console(Console::Reading) = news {
        limits::stop(Stop::Timeout);
    }
}

/// All the answers of a goal. With those that are `expected`, it stops at the first other one.
pub fn outputs(
    session: &Session,
    goal: &str,
    expected: Option<&Outputs>,
) -> Result<Outputs, Failed> {
    let refused = |failure: Failure| Failed::Error(failure.message());
    let goal = session.setup().read_goal(goal).map_err(refused)?;
    if goal.action_result().is_some() {
        return Err(Failed::Error(
            "an action has no answers to compare".to_owned(),
        ));
    }
    let narrower = session.narrower(&goal).map_err(refused)?;
    let mut solving = Solving::new(narrower, Grant::NoFiles).map_err(refused)?;
    let view = session.view().as_written();
    let printer = view.printer.clone().naming_shared(false);
    let variables = answer_variables(&goal.term);
    let mut found = Outputs::new();
    let start = Moment::now();
    loop {
        let timeout = session
            .settings()
            .timeout
            .map(|time| time.saturating_sub(start.elapsed()));
        if timeout == Some(Duration::ZERO) {
            return Err(Failed::Stopped(Stop::Timeout));
        }
        let settings = Settings {
            timeout,
            ..session.settings().clone()
        };
        let mut next = None;
        let end = solving.search(Some(1), &settings, Solver::advance, |news| {
            refuse_input(&news);
            if let News::Answer(answer) = news {
                next = Some(answer);
            }
        });
        let Some(answer) = next else {
            return match end {
                End::Stopped(stop) => Err(Failed::Stopped(stop)),
                End::Error(error) => Err(Failed::Error(error.to_string())),
                _ if solving.suspended() > 0 && found.is_empty() => Err(Failed::Suspends),
                _ => Ok(found),
            };
        };
        let shown = Line::joined(
            [view.brief(&answer.value)].into_iter().chain(
                (!answer.bindings.is_identity()).then(|| view.short_substitution(&answer.bindings)),
            ),
            "  ",
        );
        let output = output(&variables, &answer.bindings, &answer.value);
        let text = (output.size() < LARGEST_VALUE).then(|| printer.text(&output));
        match (text, expected) {
            (Some(text), Some(expected)) if expected.contains_key(&text) => {
                found.insert(text, shown)
            }
            (Some(text), None) if found.len() < MOST_ANSWERS => found.insert(text, shown),
            (_, Some(_)) => return Err(Failed::WrongAnswer(shown)),
            (_, None) => {
                return Err(Failed::Error(
                    "its answers are too many or too large".to_owned(),
                ));
            }
        };
    }
}

impl Test {
    pub fn name(&self) -> &str {
        match self {
            Self::Goal(name, _) | Self::Property(name) => name,
        }
    }

    pub fn run(&self, session: &Session) -> Result<(), Failed> {
        match self {
            Self::Goal(goal, expected) => {
                let found = outputs(session, goal, Some(expected))?;
                match expected.iter().find(|(text, _)| !found.contains_key(*text)) {
                    Some((_, missing)) => Err(Failed::MissingAnswer(missing.clone())),
                    None => Ok(()),
                }
            }
            Self::Property(name) => test_property(session, name),
        }
    }
}

fn test_property(session: &Session, name: &str) -> Result<(), Failed> {
    let all = session
        .properties()
        .map_err(|failure| Failed::Error(failure.message()))?;
    let Some(property) = all.iter().find(|own| own.name.as_str() == name) else {
        return Err(Failed::Error(format!("there is no property `{name}`")));
    };
    let start = Moment::now();
    let outcome = session.test(property, USUAL_TESTS, &mut |news| refuse_input(&news));
    let is_late = session
        .settings()
        .timeout
        .is_some_and(|time| start.elapsed() >= time);
    let arguments: Vec<String> = outcome.case.iter().map(|own| own.as_argument()).collect();
    match outcome.verdict {
        Verdict::Passed => Ok(()),
        Verdict::Failed(found) => Err(Failed::Refuted(arguments.join(" "), found)),
        Verdict::Stopped(_) if is_late => Err(Failed::Stopped(Stop::Timeout)),
        Verdict::Stopped(reason) => Err(Failed::Error(reason)),
        Verdict::Interrupted => Err(Failed::Stopped(Stop::Interrupted)),
    }
}

/// The limits are the sheet's, whatever the program sets.
pub fn limit(session: &mut Session, time: Duration, mebibytes: usize) {
    let limits = [
        ("timeout", time.as_secs_f64().to_string()),
        ("memory", mebibytes.to_string()),
    ];
    for (name, value) in limits {
        let assignment = Assignment::new(name, &value).expect("it is a positive number");
        session
            .assign(assignment)
            .expect("a limit does not touch the program");
    }
}

/// In MiB. It is less than usual, so that a runaway answer is stopped soon.
pub fn memory_for_student(settings: &Settings) -> usize {
    let is_chosen = settings.memory != Settings::default().memory;
    if is_chosen {
        settings.memory
    } else {
        MOST_MEBIBYTES
    }
}

pub fn limits_of(settings: &Settings) -> (Duration, usize) {
    (
        settings.timeout.unwrap_or(USUAL_TIME),
        memory_for_student(settings),
    )
}
