//! A typed goal and `:more`, and the words for how a search went.

use super::context::{Context, Reply};
use super::diagnosing::{pointer, warn_of_sharing};
use super::output::Output;
use crate::host;
use crate::limits::{MIB, Stop};
use crate::load::Goal;
use crate::program::{Answer, End};
use crate::render::{Block, Line, Shown, Tone, View, line};
use crate::session::{Console, News, Report, Session, Usage, stop_words};
use crate::settings::{Settings, Stats, whole_number};
use crate::spelling::count;

pub fn solve(session: &mut Session, text: &str, out: &mut dyn Output) -> Reply {
    let goal = session.setup().read_goal(text)?;
    out.report(&goal.warnings);
    session.solve(&goal)?;
    let narrower = session.walk()?.narrower().clone();
    warn_of_sharing(session, &narrower, out);
    show_answers(session, Some(&goal), session.settings().answers, out)
}

pub fn more(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let wanted = match argument {
        "" => context.session.settings().answers,
        "all" => None,
        number => Some(whole_number(number, 1)?),
    };
    let goal = context.session.goal().ok();
    show_answers(&mut context.session, goal.as_ref(), wanted, out)
}

fn show_answers(
    session: &mut Session,
    goal: Option<&Goal>,
    wanted: Option<usize>,
    out: &mut dyn Output,
) -> Reply {
    let view = session.view().as_written();
    let shown = goal.and_then(|goal| Shown::of(session.theory(), goal));
    let is_for_effect = goal.is_some_and(Goal::is_for_effect);
    let report = session.more(wanted, |news| match news {
        News::Answer(_) if is_for_effect => {}
        news => tell(news, out, |answer| {
            view.answer(answer, shown.as_ref()).into()
        }),
    })?;
    out.resume();
    let mut ending = ending(&report, session.settings(), &view);
    if let End::Answers | End::Stopped(Stop::Interrupted | Stop::Timeout) = report.end {
        ending = line![ending, " :more goes on."];
    }
    if !(is_for_effect && report.is_plain_success()) {
        out.show(ending);
    }
    if report.answers == 0 {
        show_first_cause(session, report.end, out)?;
    }
    show_stats(&report.usage, session.settings(), out);
    Ok(())
}

fn show_first_cause(session: &mut Session, end: End, out: &mut dyn Output) -> Reply {
    let (view, settings) = (session.view(), session.settings().clone());
    let node = session.walk()?.first_cause(end, &settings, |cause, node| {
        out.show_all(view.first_cause(cause, node));
        node
    });
    out.show(Tone::Faint.of(pointer(node)));
    Ok(())
}

/// Passes on what a running search tells.
pub fn tell<Value>(
    news: News<Value>,
    out: &mut dyn Output,
    describe: impl FnOnce(&Answer<Value>) -> Block,
) {
    match news {
        News::Answer(answer) => {
            out.show(describe(&answer));
            if out.is_declined() {
                host::set_interrupted(true);
            }
        }
        News::Working { steps, answers } => {
            out.progress(Some(format!("{steps} steps, {}", count(answers, "answer"))));
        }
        News::Console(Console::Output(text)) => out.show(Block::Written(text.to_owned())),
        News::Console(Console::Reading) => out.flush(),
        News::Paused => out.progress(None),
    }
}

pub fn ending(report: &Report, settings: &Settings, view: &View) -> Line {
    let found = match (report.answers, report.suspended) {
        (0, 0) => "No answer".to_owned(),
        (answers, 0) => count(answers, "answer"),
        (0, suspended) => count(suspended, "derivation") + " suspended",
        (answers, suspended) => format!("{}, {suspended} suspended", count(answers, "answer")),
    };
    let (tone, how) = match report.end {
        End::Exhausted => (Tone::Faint, "; the search ended".to_owned()),
        End::Answers => (Tone::Faint, " so far".to_owned()),
        End::Depth => {
            let depth = report.narrower.settings.depth.unwrap_or(0);
            let how = format!("; the depth limit of {depth} cut the search off");
            (Tone::Notice, how)
        }
        End::Error(error) => (Tone::Notice, format!(" so far; {error}")),
        End::Stopped(stop) => (
            Tone::Notice,
            format!(" so far; {}", stop_words(stop, settings)),
        ),
    };
    let strategy = report.narrower.strategy.name.name();
    let summary = tone.of(format!("{found}{how} ({strategy})."));
    match &report.waits {
        Some(waits) => line![
            Tone::Notice.of("Suspended: "),
            view.waits(waits),
            "\n",
            summary
        ],
        None => summary,
    }
}

pub fn show_stats(usage: &Usage, settings: &Settings, out: &mut dyn Output) {
    if settings.stats != Stats::On {
        return;
    }
    let seconds = usage.time.as_secs_f64();
    let noun = if usage.steps == 1 { "step" } else { "steps" };
    let mebibytes = usage.memory as f64 / MIB as f64;
    out.show(Tone::Faint.of(format!(
        "{seconds:.3} s, {} {noun} of the {}, {mebibytes:.1} MiB.",
        usage.steps, usage.engine
    )));
}
