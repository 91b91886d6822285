//! `narrows solve`.

use std::mem;

use crate::command::diagnosing::warn_of_sharing;
use crate::command::output::Output;
use crate::command::output_format::OutputFormat;
use crate::command::solving::{ending, show_stats, tell};
use crate::limits::Stop;
use crate::load::Goal;
use crate::program::End;
use crate::render::json::{Json, Printed};
use crate::render::{Block, Shown, Tone, line};
use crate::session::{Console, Exit, Failure, News, Session, Solver, Solving, Walk, guarded};
use crate::settings::Stats;
use crate::source::normalize;

/// The goal, or else each of the program's.
pub fn given_goals(session: &Session, goal: Option<&str>) -> Result<Vec<Goal>, Failure> {
    match goal {
        Some(text) => Ok(vec![session.setup().read_goal(&normalize(text))?]),
        None if session.theory().goals.is_empty() => Err(Failure::with_help(
            "the program has no goal",
            "give one after the file's name, or add `?- goal` to the file",
        )),
        None => Ok(session.theory().goals.clone()),
    }
}

/// Each goal has limits of its own, and one that fails does not stop the next.
pub fn solve_goals(
    session: &Session,
    given: Option<&str>,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Result<Exit, Failure> {
    let settings = session.settings();
    let mut worst = Exit::Done;
    for goal in guarded(settings, || given_goals(session, given))? {
        let solved = guarded(settings, || {
            if given.is_none() && format == OutputFormat::Text {
                let view = session.view().as_written();
                let term = view.short(&goal.term, &[], view.width);
                out.show(line![Tone::Faint.of("?- "), term]);
            }
            solve(session, &goal, format, out)
        });
        match solved {
            Ok((exit, End::Stopped(Stop::Interrupted))) => return Ok(worst.max(exit)),
            Ok((exit, _)) => worst = worst.max(exit),
            Err(failure) => {
                out.report(&failure.diagnostics);
                worst = worst.max(failure.exit);
            }
        }
    }
    Ok(worst)
}

fn solve(
    session: &Session,
    goal: &Goal,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Result<(Exit, End), Failure> {
    out.report(&goal.warnings);
    let narrower = session.narrower(goal)?;
    warn_of_sharing(session, &narrower, out);
    let mut solving = Solving::new(narrower.clone(), session.grant)?;
    let shown = Shown::of(session.theory(), goal);
    let end = match format {
        OutputFormat::Json => search_as_json(session, goal, &mut solving, shown.as_ref(), out),
        _ => search_as_text(session, goal, &mut solving, shown.as_ref(), out),
    };
    let exit = match end {
        End::Error(error) => {
            out.report(&Failure::from(error.to_string()).diagnostics);
            Exit::BadInput
        }
        _ if solving.answers() > 0 => Exit::Done,
        End::Exhausted => Exit::NoAnswer,
        _ => Exit::Limit,
    };
    if format == OutputFormat::Text {
        let usage = solving.usage();
        // A search that ran out of memory leaves none until it is gone.
        drop(solving);
        if matches!(exit, Exit::NoAnswer | Exit::Limit) {
            Walk::new(narrower).first_cause(end, session.settings(), |cause, node| {
                out.show_all(session.view().first_cause(cause, node));
            });
        }
        show_stats(&usage, session.settings(), out);
    }
    Ok((exit, end))
}

fn search_as_text(
    session: &Session,
    goal: &Goal,
    solving: &mut Solving,
    shown: Option<&Shown>,
    out: &mut dyn Output,
) -> End {
    let settings = session.settings();
    let view = session.view().as_written();
    let end = solving.search(
        settings.answers,
        settings,
        Solver::advance,
        |news| match news {
            News::Answer(_) if goal.is_for_effect() => {}
            news => tell(news, out, |answer| view.answer(answer, shown).into()),
        },
    );
    let report = solving.report(end);
    if !(goal.is_for_effect() && report.is_plain_success()) {
        out.show(ending(&report, settings, &view));
    }
    end
}

fn search_as_json(
    session: &Session,
    goal: &Goal,
    solving: &mut Solving,
    shown: Option<&Shown>,
    out: &mut dyn Output,
) -> End {
    let settings = session.settings();
    let json = Json::new(&session.theory().notation);
    let opening = json.opening(&solving.narrower().goal);
    let advance = |solver: &mut Solver| match shown {
        Some(shown) => solver.advance().map(|answer| json.in_curry(answer, shown)),
        None => solver.advance_printed(&json.printer).map(Printed::plain),
    };
    // What an action has written since the last line.
    let mut output = goal.action_result().map(|_| String::new());
    let end = solving.search(settings.answers, settings, advance, |news| match news {
        News::Console(Console::Output(text)) => output.get_or_insert_default().push_str(text),
        news => tell(news, out, |answer| {
            let line = json.answer(&opening, answer);
            Block::Raw(json.with_output(line, output.as_mut().map(mem::take)))
        }),
    });
    let usage = solving.usage();
    let names = [solving.narrower().strategy.name.name(), usage.engine];
    let counts = [solving.answers(), solving.suspended()];
    let stats = match settings.stats {
        Stats::On => Some((usage.time, usage.steps, usage.memory)),
        Stats::Off => None,
    };
    let line = json.end(&opening, names, end, counts, stats);
    let rest = output.filter(|rest| !rest.is_empty());
    out.show(Block::Raw(json.with_output(line, rest)));
    end
}
