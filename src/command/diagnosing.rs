//! `:diagnose`, and what other commands say of a goal's faults by themselves.

use std::rc::Rc;

use super::context::{Context, Reply};

use super::output::Output;
use super::stepping::{node_named, set_goal};
use crate::explore::NodeId;
use crate::render::Tone;
use crate::session::Session;
use crate::strategy::Narrower;

pub fn diagnose(context: &mut Context, text: &str, out: &mut dyn Output) -> Reply {
    if !text.is_empty() {
        let goal = context.session.setup().read_goal(text)?;
        let narrower = context.session.narrower(&goal)?;
        set_goal(&mut context.session, &goal, out)?;
        warn_of_sharing(&context.session, &narrower, out);
    }
    let view = context.session.view();
    let settings = context.session.settings().clone();
    context.walk()?.diagnose(&settings, |diagnosis, nodes| {
        out.show_all(view.diagnosis(diagnosis, nodes));
        if let Some(first) = nodes.first() {
            let number = first.number();
            out.show(Tone::Faint.of(format!(
                ":goto {number} goes there, and :path shows the way."
            )));
        }
    })
}

/// The steps of a node do not tell why no answer lies under it, so a cause that is known follows them.
pub fn why(context: &mut Context, id: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let walk = context.walk()?;
    let asked = node_named(walk, id)?;
    out.show_all(view.why(walk.narrower(), &walk.cursor.tree[asked].state));
    let Some((cause, node)) = &walk.cause else {
        return Ok(());
    };
    if walk.cursor.tree.ancestors(*node).any(|id| id == asked) {
        out.show(Tone::Notice.of("The likeliest reason that the goal gave no answer:"));
        out.show_all(view.first_cause(cause, *node));
        if *node != walk.here() {
            out.show(Tone::Faint.of(pointer(Some(*node))));
        }
    }
    Ok(())
}

/// What to type next, at the prompt.
pub fn pointer(cause: Option<NodeId>) -> String {
    match cause {
        Some(node) => format!(":goto {} goes there; :diagnose says more.", node.number()),
        None => ":diagnose looks for the cause.".to_owned(),
    }
}

pub fn warn_of_sharing(session: &Session, narrower: &Rc<Narrower>, out: &mut dyn Output) {
    if let Some(copied) = session.setup().unsettled_choice(narrower) {
        out.warn(session.view().copied_choice(&copied));
    }
}
