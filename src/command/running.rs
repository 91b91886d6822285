//! `:run`: steps, until a node of the kind that was asked for.

use super::context::{Context, Reply};
use super::output::Output;
use super::stepping::show_node;
use crate::explore::Move;
use crate::limits;
use crate::render::{Tone, View, line};
use crate::session::{Breakpoint, Failure, Session, Walk};
use crate::settings::whole_number;

/// More steps than this would scroll away unread.
const MOST_SHOWN: usize = 200;
/// Without a count a run may never end, and its tree keeps every node.
const USUAL_STEPS: usize = 100_000;

struct Run {
    steps: usize,
    /// Besides an answer, which ends every run.
    breakpoints: Vec<Breakpoint>,
}

fn read_run(session: &Session, argument: &str) -> Result<Run, Failure> {
    let mut run = Run {
        steps: USUAL_STEPS,
        breakpoints: Vec::new(),
    };
    let mut words = argument.split_whitespace();
    let call = |name: &str| -> Result<Breakpoint, Failure> {
        let operation = session.setup().operation(name)?;
        Ok(Breakpoint::Call(session.view().printer.name(operation)))
    };
    while let Some(word) = words.next() {
        match word {
            "answer" => {}
            "choice" => run.breakpoints.push(Breakpoint::Choice),
            "failure" => run.breakpoints.push(Breakpoint::Failure),
            // For an operation that has one of these words as its name.
            "call" => run.breakpoints.push(call(words.next().unwrap_or(word))?),
            _ if word
                .trim_start_matches('-')
                .starts_with(|first: char| first.is_ascii_digit()) =>
            {
                run.steps = whole_number(word, 1)?;
            }
            name => run.breakpoints.push(call(name)?),
        }
    }
    Ok(run)
}

pub fn run(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let Run { steps, breakpoints } = read_run(&context.session, argument)?;
    let view = context.session.view();
    let walk = context.walk()?;
    for number in 1..=steps {
        limits::check();
        if out.is_declined() {
            out.resume();
            break;
        }
        let taken = walk.step();
        if taken == Move::Exhausted {
            out.show("No untried step is left on the way to this node.");
            break;
        }
        let reached = breakpoints.iter().find(|own| walk.is_at(own, &view));
        if reached.is_some() || number == steps || walk.is_at(&Breakpoint::Answer, &view) {
            show_move(walk, taken, &view, out);
            if let Some(&breakpoint) = reached {
                out.show(Tone::Notice.of(format!("Stopped at {breakpoint}.")));
            } else if number == USUAL_STEPS && !walk.is_at(&Breakpoint::Answer, &view) {
                out.show(Tone::Notice.of(format!("No answer in {number} steps; :run goes on.")));
            }
            break;
        }
        if number <= MOST_SHOWN {
            show_move(walk, taken, &view, out);
            let here = walk.here();
            out.show(view.heading(&mut walk.cursor.tree, here));
        } else if number == MOST_SHOWN + 1 {
            out.show(Tone::Faint.of("      … further steps are not shown"));
        }
    }
    show_node(walk, &view, out);
    Ok(())
}

fn show_move(walk: &Walk, taken: Move, view: &View, out: &mut dyn Output) {
    if let Move::Backtracked(point) = taken {
        out.show(Tone::Notice.of(format!("Backtracking to {point}")));
    }
    out.show(line!["      ⇝ ", view.edge(&walk.cursor.tree, walk.here())]);
}
