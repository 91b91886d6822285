//! `:versus`: a goal's steps and time before and after a transformation.

use std::rc::Rc;
use std::time::Duration;

use super::context::{Context, Reply};
use super::output::Output;
use super::transforming::require_proposal;
use crate::explore::Search;
use crate::host::Moment;
use crate::load::{self, Goal};
use crate::program::{End, Progress};
use crate::render::{Block, Line, Tone, View, line};
use crate::session::{Failure, Proposal, Solver};
use crate::settings::Settings;
use crate::strategy::{Narrower, Problem};

/// An endless search is cut off here, which takes a few seconds.
const MOST_STEPS: u64 = 1_000_000;
/// The same for the machine, whose steps cost far less.
const MOST_MACHINE_STEPS: u64 = 20_000_000;
/// A short run is mostly noise, so it is repeated while there is time, and the best counts.
const MOST_RUNS: usize = 5;
const TIME_FOR_RUNS: Duration = Duration::from_millis(200);

pub fn versus(context: &mut Context, text: &str, out: &mut dyn Output) -> Reply {
    let session = &context.session;
    let proposal = require_proposal(session)?;
    let goal = load::read_goal(&proposal.before, text)?;
    out.report(&goal.warnings);
    let before = Problem::new(&goal.program, &goal.term);
    let after = translated(proposal, &goal)?;

    let view = session.view();
    let headings = [
        "",
        "goal",
        "strategy",
        "answers",
        "steps",
        "    machine",
        "first value",
    ];
    let mut rows = vec![headings.map(|heading| Tone::Heading.of(heading)).to_vec()];
    for (name, problem) in [("before", before), ("after", after)] {
        let goal = view.short(&problem.goal, &[], view.width / 3);
        let mut row = vec![Tone::Label.of(name), goal];
        row.extend(trial(&problem, session.settings(), &view));
        rows.push(row);
    }
    out.show(Block::Table(rows));
    Ok(())
}

fn translated(proposal: &Proposal, goal: &Goal) -> Result<Problem, Failure> {
    if let Some(rewritten) = &proposal.rewritten {
        let again = load::read_goal(&rewritten.theory, &goal.text)?;
        return Ok(Problem::new(&again.program, &again.term));
    }
    let Some(term) = proposal.translate(&goal.term) else {
        let help = match proposal.specialized {
            Some(_) => "its calls must be instances of the specialized ones; :closed tells",
            None => "it has only the functions that your own rules use",
        };
        return Err(Failure::with_help(
            "the new program has no rules for this goal",
            help,
        ));
    };
    Ok(Problem::new(&proposal.after.program, &term))
}

/// The cells that tell of the stepper's search for as many answers as are printed at a time.
fn trial(problem: &Problem, settings: &Settings, view: &View) -> Vec<Line> {
    // The chosen strategy may apply to only one of the two programs.
    let unchosen = Settings {
        strategy: None,
        ..settings.clone()
    };
    let narrower = Narrower::new(problem, settings).or_else(|_| Narrower::new(problem, &unchosen));
    let narrower = match narrower {
        Ok(narrower) => Rc::new(narrower),
        Err(refusal) => return vec![view.obstacle(&refusal.obstacle, settings).into()],
    };

    let mut search = Search::new(narrower.clone());
    let mut answers = 0;
    let mut first = None;
    while Some(answers) != settings.answers && search.steps < MOST_STEPS && search.end().is_none() {
        match search.advance() {
            Progress::Answer(answer) => {
                first.get_or_insert(answer);
                answers += 1;
            }
            // Only solving performs an action.
            Progress::Request(_) => break,
            Progress::Working | Progress::Ended(_) => {}
        }
    }

    let found = match search.end() {
        Some(End::Exhausted) => answers.to_string().into(),
        _ => line![answers.to_string(), Tone::Notice.of(" so far")],
    };
    let strategy = narrower.strategy.name.name();
    let mut cells = vec![
        strategy.into(),
        found,
        search.steps.to_string().into(),
        machine_time(&narrower).into(),
    ];
    if let Some(answer) = first {
        let value = view.short(&answer.value, &[], view.width / 5);
        let length = answer.steps.map(|steps| format!(", in {steps}"));
        cells.push(line![value, length]);
    }
    cells
}

/// It always has one width, so that the rest of a row does not depend on the time.
fn machine_time(narrower: &Rc<Narrower>) -> String {
    let start = Moment::now();
    let in_time = (0..MOST_RUNS).take_while(|&run| run == 0 || start.elapsed() < TIME_FOR_RUNS);
    match in_time.map_while(|_| machine_run(narrower)).min() {
        Some(best) => format!("{:8.3} ms", best.as_secs_f64() * 1000.0),
        None => format!("{:>11}", "-"),
    }
}

/// `None` if the machine does not take the goal, or does not get through it.
fn machine_run(narrower: &Rc<Narrower>) -> Option<Duration> {
    let mut solver = Solver::new(narrower)
        .ok()
        .filter(|own| matches!(own, Solver::Machine(_)))?;
    let (start, mut answers) = (Moment::now(), 0);
    while Some(answers) != narrower.settings.answers {
        match solver.advance() {
            _ if solver.steps() > MOST_MACHINE_STEPS => return None,
            Progress::Answer(_) => answers += 1,
            Progress::Working => {}
            Progress::Request(_) | Progress::Ended(_) => break,
        }
    }
    Some(start.elapsed())
}
