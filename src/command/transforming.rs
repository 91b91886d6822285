//! Commands that make a new program, and `:use`.

use super::context::{Context, Reply};
use super::output::Output;
use crate::load;
use crate::render::{Block, Tone, line, program_line};
use crate::session::{Failure, NewProgram, Proposal, Session, elements};
use crate::transform::Transformation;

/// A longer program would scroll away unread.
const MOST_LINES: usize = 400;

pub fn transformed(session: &Session, name: &str) -> Result<NewProgram, Failure> {
    NewProgram::transformed(
        session.setup(),
        Transformation::parse(name)?,
        &session.view(),
    )
}

/// Without calls, those that the program marks.
pub fn specialized(
    session: &Session,
    calls: &str,
    out: &mut dyn Output,
) -> Result<NewProgram, Failure> {
    if calls.is_empty() {
        let (new, warnings) = NewProgram::of_marked(session.setup(), &session.view())?;
        out.report(&warnings);
        return Ok(new);
    }
    let (goal, calls) = session.setup().read_terms(calls)?;
    out.report(&goal.warnings);
    NewProgram::specialized(session.setup(), &goal, &calls, &session.view())
}

pub fn transform(context: &mut Context, name: &str, out: &mut dyn Output) -> Reply {
    if name.is_empty() {
        let row = |each: &Transformation| vec![Tone::Label.of(each.name()), each.about().into()];
        out.show(Block::Table(Transformation::ALL.iter().map(row).collect()));
        return Ok(());
    }
    let new = transformed(&context.session, name)?;
    propose(&mut context.session, format!(":transform {name}"), new, out)
}

pub fn specialize(context: &mut Context, calls: &str, out: &mut dyn Output) -> Reply {
    let new = specialized(&context.session, calls, out)?;
    propose(
        &mut context.session,
        format!(":specialize {calls}").trim_end().to_owned(),
        new,
        out,
    )
}

fn propose(
    session: &mut Session,
    title: String,
    mut new: NewProgram,
    out: &mut dyn Output,
) -> Reply {
    let text = new.text(&session.view())?;
    if !new.explanation.is_empty() {
        out.show_all(std::mem::take(&mut new.explanation));
        out.show("");
    }
    let mut lines = text.lines();
    out.show_all(lines.by_ref().take(MOST_LINES).map(program_line));
    if lines.next().is_some() {
        out.show(Tone::Faint.of("… and more; after :use, :list shows it all"));
    }
    let proposal = new.into_proposal(title, session.theory().clone());
    let next = match proposal.is_higher_order() {
        true => ":versus GOAL runs a goal before and after.",
        false => ":use makes it the current program; :versus GOAL runs a goal before and after.",
    };
    out.show(Tone::Notice.of(next));
    session.propose(proposal);
    Ok(())
}

/// Without a proposal, says which commands make one.
pub fn require_proposal(session: &Session) -> Result<&Proposal, Failure> {
    let help = ":transform and :specialize make one";
    let absent = || Failure::with_help("there is no new program", help);
    session.proposal().ok_or_else(absent)
}

pub fn use_proposal(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    let session = &mut context.session;
    require_proposal(session)?;
    let entry = session.use_proposal()?;
    out.show(format!("{}. :undo goes back.", session.summary()));
    if let Some(entry) = entry {
        out.show(line![
            "The goal is now ",
            session.view().brief(&entry.term),
            "."
        ]);
    }
    Ok(())
}

pub fn closed(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let Some((term, calls)) = term_and_calls(argument) else {
        return Err(Failure::with_help(
            ":closed takes a term and a list of calls",
            "as in :closed f(g(0)) in [f(X), g(X)]",
        ));
    };
    let session = &context.session;
    let goal = session.setup().read_goal(term)?;
    let calls = load::read_goal_list(session.theory(), calls)?;
    out.report(&goal.warnings);
    out.show_all(
        session
            .view()
            .closedness(&goal.term, &elements(&calls.term)),
    );
    Ok(())
}

/// Takes `T in [S…]` apart at its last `in` that a list follows.
fn term_and_calls(argument: &str) -> Option<(&str, &str)> {
    for (at, keyword) in argument.rmatch_indices("in") {
        let before = &argument[..at];
        let after = argument[at + keyword.len()..].trim_start();
        if before.ends_with([' ', ')', ']'])
            && let Some(list) = after.strip_prefix(['[', '{'])
        {
            return Some((before.trim_end(), list.strip_suffix([']', '}'])?));
        }
    }
    None
}
