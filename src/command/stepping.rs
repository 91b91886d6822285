//! Commands that set the goal and move about in its tree.

use super::context::{Context, Reply, Shown, Typist};
use super::output::Output;
use crate::explore::{Move, NodeId, Status};

use crate::load::Goal;
use crate::render::{Block, Tone, View, line};
use crate::session::{Excerpt, Failure, Session, Walk};
use crate::settings::{StrategyName, whole_number};
use crate::spelling::{clipped, count};

pub fn show_node(walk: &mut Walk, view: &View, out: &mut dyn Output) {
    out.show_all(view.node(&mut walk.cursor));
    if walk.narrower().can_enter(walk.state()) {
        out.show(line![
            "    ",
            Tone::Faint.of(":enter shows the search of its set function")
        ]);
    }
}

pub fn set_goal(session: &mut Session, goal: &Goal, out: &mut dyn Output) -> Reply {
    out.report(&goal.warnings);
    session.set_goal(goal)?;
    Ok(())
}

fn start_on(context: &mut Context, goal: &Goal, out: &mut dyn Output) -> Reply {
    let session = &mut context.session;
    let before = session.strategy();
    set_goal(session, goal, out)?;
    let strategy = session.strategy();
    // A script has no prompt to show the strategy.
    let is_unusual = session.settings().strategy.is_none() && strategy != StrategyName::Needed;
    if strategy != before || (is_unusual && context.typist == Typist::Script) {
        let name = strategy.name();
        out.show(Tone::Notice.of(format!("This goal gets the strategy {name}.")));
    }
    let view = session.view();
    show_node(session.walk()?, &view, out);
    Ok(())
}

pub fn goal(context: &mut Context, text: &str, out: &mut dyn Output) -> Reply {
    if text.is_empty() {
        context.walk()?;
        return show_current_tree(&mut context.session, out);
    }
    let goal = context.session.setup().read_goal(text)?;
    start_on(context, &goal, out)
}

pub fn goals(context: &mut Context, number: &str, out: &mut dyn Output) -> Reply {
    if number.is_empty() {
        list_goals(&context.session, out);
        return Ok(());
    }
    let goals = &context.session.theory().goals;
    let Some(goal) = goals.get(whole_number(number, 1)? - 1).cloned() else {
        return Err(format!("the program has {}", count(goals.len(), "goal")).into());
    };
    start_on(context, &goal, out)
}

pub fn list_goals(session: &Session, out: &mut dyn Output) {
    let view = session.view();
    let goals = &session.theory().goals;
    for (goal, number) in goals.iter().zip(1..) {
        let term = view.short(&goal.term, &[], view.width);
        out.show(line![format!("  {number}. "), term]);
    }
    let closing = if goals.is_empty() {
        "The program has no goals."
    } else {
        ":goals N makes one the current goal."
    };
    out.show(Tone::Faint.of(closing));
}

pub fn step(context: &mut Context, number: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let walk = context.walk()?;
    if number.is_empty() {
        match walk.step() {
            Move::Down => {}
            Move::Backtracked(point) => {
                let step = view.edge(&walk.cursor.tree, walk.here());
                out.show(line![
                    Tone::Notice.of(format!("Backtracking to {point}: ")),
                    step
                ]);
            }
            Move::Exhausted => {
                out.show("No untried step is left on the way to this node. :tree all shows what was explored.");
                return Ok(());
            }
        }
    } else {
        walk.take_step(whole_number(number, 1)? - 1)?;
    }
    out.show(line![
        Tone::Faint.of("by "),
        view.rule_used(&walk.cursor.tree, walk.here())
    ]);
    show_node(walk, &view, out);
    context.is_stepping = true;
    Ok(())
}

pub fn back(context: &mut Context, levels: &str, out: &mut dyn Output) -> Reply {
    let levels = if levels.is_empty() {
        1
    } else {
        whole_number(levels, 1)?
    };
    let view = context.session.view();
    let walk = context.walk()?;
    walk.back(levels)?;
    show_node(walk, &view, out);
    Ok(())
}

/// The node with this number, or without one the current node.
pub fn node_named(walk: &Walk, id: &str) -> Result<NodeId, Failure> {
    if id.is_empty() {
        return Ok(walk.here());
    }
    let tree = &walk.cursor.tree;
    let number = id.trim_start_matches('#').parse().ok();
    number.and_then(|number| tree.find(number)).ok_or_else(|| {
        Failure::with_help(
            format!("there is no node `{}`", clipped(id)),
            format!(
                "the nodes so far are #0 to #{}; :tree unfolds more",
                tree.len() - 1
            ),
        )
    })
}

pub fn goto(context: &mut Context, id: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let walk = context.walk()?;
    walk.go_to(node_named(walk, id)?);
    show_node(walk, &view, out);
    Ok(())
}

pub fn enter(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    context.require_goal()?;
    context.session.enter()?;
    show_current_tree(&mut context.session, out)
}

pub fn leave(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    context.session.leave()?;
    if context.session.walks().count() == 1 {
        out.show(Tone::Notice.of("Back in the goal's tree."));
    }
    show_current_tree(&mut context.session, out)
}

/// The current node, and where its tree hangs if that is the search of a set function.
pub fn show_current_tree(session: &mut Session, out: &mut dyn Output) -> Reply {
    let mut way: Vec<String> = session.walks().map(|own| own.here().to_string()).collect();
    way.pop();
    if !way.is_empty() {
        let way = way.join(", then at ");
        out.show(Tone::Notice.of(format!(
            "In the search of the set function at {way}. :leave goes back."
        )));
    }
    let view = session.view();
    show_node(session.walk()?, &view, out);
    Ok(())
}

pub fn choices(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let cursor = &mut context.walk()?.cursor;
    cursor.tree.unfold(cursor.current());
    out.show_all(view.choices(cursor));
    Ok(())
}

pub fn path(context: &mut Context, id: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let walk = context.walk()?;
    let end = node_named(walk, id)?;
    out.show_all(view.path(&mut walk.cursor.tree, end));
    context.remember(Shown::Derivation(end));
    Ok(())
}

pub fn tree(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let levels = match argument {
        "all" => None,
        "" => Some(Excerpt::USUAL_LEVELS),
        // Other Curry systems have `:t` for that.
        term if context.session.theory().is_curry() && term.parse::<i64>().is_err() => {
            return Err(Failure::with_help(
                ":tree takes a depth, or `all`",
                "a type is shown by :type, or :ty",
            ));
        }
        number => Some(whole_number(number, 0)?),
    };
    let view = context.session.view();
    let walk = context.walk()?;
    let is_at_leaf = matches!(walk.status(), Status::Leaf(_));
    let most = Excerpt::USUAL_NODES;
    let (excerpt, marked) = match levels {
        Some(levels) if !is_at_leaf => (walk.unfold(levels, most), None),
        _ => (walk.explored(most), Some(walk.here())),
    };
    let figure = view.tree(&mut walk.cursor.tree, &excerpt.nodes, marked);
    out.show(Block::Figure(figure));
    if excerpt.is_cut {
        out.show(Tone::Notice.of(format!(
            "At most {most} nodes are drawn; :goto a node marked … and draw from there."
        )));
    }
    context.remember(Shown::Tree(excerpt));
    Ok(())
}
