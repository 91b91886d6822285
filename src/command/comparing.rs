//! Commands that look ahead without moving: `:compare` and `:shell`.

use super::context::{Context, Reply, Shown};
use super::output::Output;
use crate::render::{Block, Line, Tone, View};
use crate::session::{Comparison, Walk};
use crate::settings::{StrategyName, whole_number};
use crate::spelling::listing;
use crate::strategy::{Leaf, Outcome};
use crate::term::Term;

const USUAL_DEPTH: usize = 8;

pub fn compare(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let session = &context.session;
    let mut depth = session.settings().depth.unwrap_or(USUAL_DEPTH);
    let mut named = Vec::new();
    for word in argument.split([' ', '\t', ',']) {
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            depth = whole_number(word, 0)?;
        } else if !word.is_empty() {
            named.push(StrategyName::parse_alias(word)?);
        }
    }
    context.require_goal()?;
    let comparison = Comparison::of(session, &named, depth)?;

    let mut compared = Vec::new();
    let mut columns = Vec::new();
    for (strategy, survey) in comparison.surveys {
        compared.push(strategy);
        columns.push((strategy.name(), survey));
    }
    out.show_all(session.view().comparison(&comparison.goal, depth, &columns));
    if !comparison.left_out.is_empty() {
        let names = listing(comparison.left_out.iter().map(|each| each.name()), "and");
        out.show(Tone::Faint.of(format!("Left out, as :strategy explains: {names}.")));
    }
    context.remember(Shown::Comparison(compared, depth));
    Ok(())
}

pub fn shell(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    if argument.is_empty() {
        out.show(view.shell(&context.walk()?.state().term));
    } else {
        let steps = whole_number(argument, 0)?;
        show_chain(context.walk()?, steps, &view, out);
    }
    Ok(())
}

/// The shells along the first derivation from the current node.
fn show_chain(walk: &Walk, steps: usize, view: &View, out: &mut dyn Output) {
    let row = |step: Line, term: &Term| {
        let whole = view.short(term, &[], view.width / 2).toned(Tone::Faint);
        vec![step, view.shell(term), whole]
    };
    let narrower = walk.narrower();
    let mut state = walk.state().clone();
    let headings = ["step", "shell", "term"].map(|heading| Tone::Heading.of(heading));
    let mut rows = vec![headings.to_vec(), row(Line::default(), &state.term)];
    let mut leaf = None;
    let mut had_choice = false;
    for _ in 0..steps {
        match narrower.outcome(&state) {
            Outcome::Steps(choices) => {
                had_choice |= choices.len() > 1;
                let step = view.step(narrower, &state, &choices[0]);
                state = narrower.take(&state, &choices[0]);
                rows.push(row(step, &state.term));
            }
            Outcome::Leaf(reached) => {
                leaf = Some(reached);
                break;
            }
        }
    }
    out.show(Block::Table(rows));
    if let Some(leaf) = leaf {
        out.show(Tone::Faint.of(ending(&leaf)));
    }
    if had_choice {
        out.show(Tone::Faint.of("Where there were several steps, the first was taken."));
    }
}

fn ending(leaf: &Leaf) -> &'static str {
    match leaf {
        Leaf::Value => "The derivation ends in a value.",
        Leaf::Failure => "The derivation fails here.",
        Leaf::Error(_) => "The derivation ends in an error.",
        Leaf::Deferred(_) => "The derivation cannot go on in this tree.",
        Leaf::Suspended(_) => "The derivation suspends here.",
    }
}
