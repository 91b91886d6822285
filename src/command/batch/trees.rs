//! `narrows tree` and `narrows deftree`, and the picture of a derivation.

use super::answers::given_goals;
use crate::command::context::Reply;
use crate::command::inspecting::show_deftree;
use crate::command::output::Output;
use crate::command::output_format::OutputFormat;
use crate::explore::Tree;
use crate::program::End;
use crate::render::json::Json;
use crate::render::{Block, Drawn, Exhibit, Picture, Tone};
use crate::session::{Excerpt, Exit, Failure, Illustrator, Session, definitional};
use crate::source::{Diagnostic, normalize};
use crate::spelling::count;

/// The most nodes of a printed tree, unless the user says otherwise.
pub const USUAL_NODES: usize = 100_000;
/// A derivation is drawn from a tree, which keeps all its nodes.
const MOST_SEARCHED: usize = 200_000;

/// The tree of the goal, or else of the program's first.
fn tree_of(session: &Session, goal: Option<&str>, out: &mut dyn Output) -> Result<Tree, Failure> {
    let goal = given_goals(session, goal)?.remove(0);
    out.report(&goal.warnings);
    Ok(Tree::new(session.narrower(&goal)?))
}

fn depth(session: &Session) -> usize {
    session.settings().depth.unwrap_or(Excerpt::USUAL_LEVELS)
}

/// An arithmetic error is a leaf, so the tree is printed, but a script must still learn of it.
fn check_for_errors(tree: &mut Tree, excerpt: &Excerpt) -> Reply {
    match excerpt.first_error(tree) {
        Some(error) => Err(error.to_string().into()),
        None => Ok(()),
    }
}

pub fn print_tree(
    session: &Session,
    goal: &str,
    most: usize,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    // The process is about to end, which frees a large tree faster than dropping it would.
    let mut tree = std::mem::ManuallyDrop::new(tree_of(session, Some(goal), out)?);
    let excerpt = Excerpt::from_root(&mut tree, depth(session), most);
    let nodes = &excerpt.nodes;
    if format == OutputFormat::Json {
        let json = Json::new(&session.theory().notation);
        json.tree(&mut tree, nodes, |row| out.show(Block::Raw(row)));
    } else {
        out.show(Block::Figure(session.view().tree(&mut tree, nodes, None)));
        let size = count(nodes.len(), "node");
        let strategy = tree.narrower.strategy.name.name();
        out.show(Tone::Faint.of(format!("{size} ({strategy}).")));
    }
    if excerpt.is_cut {
        let message = format!("the limit of {} cut the tree off", count(most, "node"));
        out.warn(Diagnostic::warning(message).help("raise it with --nodes"));
    }
    check_for_errors(&mut tree, &excerpt)
}

pub fn draw_tree(
    session: &Session,
    goal: &str,
    most: usize,
    picture: Picture,
    out: &mut dyn Output,
) -> Reply {
    let mut tree = tree_of(session, Some(goal), out)?;
    let illustrator = Illustrator::new(session, picture);
    let depth = depth(session);
    let excerpt = illustrator.unfold(&mut tree, depth, most);
    print_picture(
        picture,
        illustrator.tree(&mut tree, &excerpt, Some(depth)),
        out,
    )?;
    check_for_errors(&mut tree, &excerpt)
}

/// Draws the derivation of the first answer.
pub fn draw_derivation(
    session: &Session,
    goal: Option<&str>,
    picture: Picture,
    out: &mut dyn Output,
) -> Reply {
    let mut tree = tree_of(session, goal, out)?;
    let answer = tree.first_answer(MOST_SEARCHED).map_err(no_derivation)?;
    let exhibit = Illustrator::new(session, picture).derivation(&mut tree, answer);
    print_picture(picture, exhibit, out)
}

fn no_derivation(end: End) -> Failure {
    let (exit, where_sought) = match end {
        End::Error(error) => return error.to_string().into(),
        End::Exhausted => (Exit::NoAnswer, "at all"),
        _ => (
            Exit::Limit,
            "within the depth and the limit of 200,000 nodes",
        ),
    };
    let message = format!("there is no derivation to draw: the goal has no answer {where_sought}");
    Failure::with_exit(exit, message)
}

pub fn print_deftree(
    session: &mut Session,
    name: &str,
    picture: Option<Picture>,
    out: &mut dyn Output,
) -> Reply {
    let name = normalize(name);
    let Some(picture) = picture else {
        show_deftree(session, &name, out)?;
        return Ok(());
    };
    let operation = definitional::operation_with_tree(session.setup(), &name, &session.view())?;
    let illustrator = Illustrator::new(session, picture);
    let exhibit = illustrator.definitional_tree(&session.rule_book(operation), operation);
    print_picture(picture, exhibit, out)
}

fn print_picture(picture: Picture, exhibit: Exhibit, out: &mut dyn Output) -> Reply {
    let Drawn {
        bytes,
        is_cut,
        warning,
        ..
    } = picture.draw(exhibit)?;
    match str::from_utf8(&bytes) {
        Ok(text) => out.show(Block::Raw(text.trim_end().to_owned())),
        Err(_) => out.binary(&bytes)?,
    }
    if is_cut {
        out.warn(Diagnostic::warning("the picture is cut off, and marked so"));
    }
    if let Some(warning) = warning {
        out.warn(warning);
    }
    Ok(())
}
