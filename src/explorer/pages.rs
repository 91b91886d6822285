//! What each page says.

use indexmap::IndexSet;

use super::page::{Page, Topic};
use super::pane;
use crate::render::{Block, Line, Theme, Tone, View};
use crate::session::{Failure, Session, Walk, definitional, listing};
use crate::strategy::Event;
use crate::term::{Position, Symbol};

/// A term that shares its parts can be far too long to write out.
const LONGEST_TERM: usize = 1 << 20;
/// Of the operations that the strategy looks at in one node.
const MOST_TREES: usize = 8;
/// Of a term that is drawn as a tree: a page is laid out whole, in the time of one key.
const MOST_SYMBOLS: usize = 400;

const KEYS: [(&str, &str); 19] = [
    (
        "Up, Down",
        "move through the nodes shown; also PgUp, PgDn, Home, End",
    ),
    ("Right", "unfolds the node, or enters its first child"),
    ("Left", "folds the node, or goes to its parent"),
    (
        "+",
        "unfolds one more level under the node, or of both trees",
    ),
    ("z", "folds each run of single steps into a line, and back"),
    ("<, >", "scroll sideways"),
    (
        "Space",
        "takes the next untried step, backtracking if need be",
    ),
    ("Backspace", "undoes the step to this node"),
    (
        "n, c, f",
        "run to the next answer, choice or failure; Esc stops",
    ),
    (
        "e, u",
        "enter the search of a set function; go up out of it",
    ),
    ("s", "picks a strategy for this side"),
    (
        "Tab, o",
        "changes sides, or opens a second; keeps only this one",
    ),
    ("Enter", "the node, with its whole term"),
    ("w", "why it has these steps, or none"),
    ("d", "the definitional trees that give them"),
    ("t", "its term as a tree, with the positions"),
    ("p", "the program"),
    (
        "mouse",
        "a click selects; another folds or unfolds; the wheel moves",
    ),
    (
        "q",
        "closes a page; returns to the prompt, at the current node",
    ),
];

const MARKS: [&str; 2] = [
    "A redex is underlined. A demanded position is yellow, or in ⟨ ⟩.",
    "[+] has steps that are not shown. * is reached by this strategy only.",
];

pub fn page(
    topic: Topic,
    session: &mut Session,
    theme: Theme,
    width: usize,
) -> Result<Page, Failure> {
    let (title, lines) = titled_lines(topic, session, theme, width)?;
    Ok(Page::new(topic, title, lines))
}

/// The lines are spelled, and broken at the width.
pub fn titled_lines(
    topic: Topic,
    session: &mut Session,
    theme: Theme,
    width: usize,
) -> Result<(String, Vec<Line>), Failure> {
    let view = session.view();
    let here = session.walk()?.here();
    let (title, blocks) = match topic {
        Topic::Node => {
            let details = view.details(&session.walk()?.cursor, LONGEST_TERM);
            let lines = pane::lines(&details, theme, width, usize::MAX);
            return Ok((format!("Node {here}"), lines));
        }
        Topic::Why => {
            let walk = session.walk()?;
            let lines = view.why(walk.narrower(), walk.state());
            (
                format!("Why, at {here}"),
                lines.into_iter().map(Block::Line).collect(),
            )
        }
        Topic::DefinitionalTrees => (
            format!("Definitional trees, at {here}"),
            definitional_trees(session.walk()?, &view),
        ),
        Topic::Term => (
            format!("Term, at {here}"),
            term_tree(session.walk()?, &view),
        ),
        Topic::Program => (
            "Program".to_owned(),
            listing::program(session, &view, listing::Scope::Usual),
        ),
        Topic::Help => ("Keys".to_owned(), help()),
    };
    let lines = blocks
        .iter()
        .flat_map(|block| theme.lines_within(block, width));
    Ok((title, lines.collect()))
}

fn term_tree(walk: &Walk, view: &View) -> Vec<Block> {
    let state = walk.state();
    let steps = &walk.cursor.tree.all_steps(walk.here());
    vec![
        view.term_heading(walk.here(), &state.term, steps).into(),
        Block::Figure(view.term_tree(&state.term, steps, &Position::root(), MOST_SYMBOLS)),
    ]
}

/// Of the calls that the strategy looks at, outermost first.
fn definitional_trees(walk: &Walk, view: &View) -> Vec<Block> {
    let narrower = walk.narrower();
    let (outcome, trace) = narrower.explain(walk.state());
    let called = trace.events.iter().filter_map(|(_, event)| match event {
        Event::Call(_, call) => call.symbol(),
        _ => None,
    });
    let redexes = outcome.steps().iter().flat_map(|step| &step.redexes);
    let operations: IndexSet<Symbol> = called
        .chain(redexes.map(|redex| redex.rule.operation()))
        .collect();
    if operations.is_empty() {
        return vec!["The strategy looks at no call here.".into()];
    }
    let mut blocks = Vec::new();
    for &operation in operations.iter().take(MOST_TREES) {
        blocks.push(
            match definitional::check_has_tree(
                &narrower.program,
                &narrower.settings,
                operation,
                view,
            ) {
                Ok(()) => Block::Figure(definitional::figure(narrower, operation, view)),
                Err(failure) => Tone::Faint.of(failure.message()).into(),
            },
        );
        blocks.push(Line::default().into());
    }
    blocks.pop();
    blocks
}

fn help() -> Vec<Block> {
    let rows = KEYS.map(|(keys, effect)| vec![Tone::Label.of(keys), effect.into()]);
    let mut blocks = vec![Block::Table(rows.into()), Line::default().into()];
    blocks.extend(MARKS.map(Block::from));
    blocks
}
