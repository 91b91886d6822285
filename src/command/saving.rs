//! `:save` and `:restore`.

use super::argument::path_of;
use super::context::{Context, Reply};
use super::output::Output;
use super::stepping::show_current_tree;
use crate::host::Audience;
use crate::render::Tone;
use crate::session::{Session, saved};

pub fn save(context: &mut Context, file: &str, out: &mut dyn Output) -> Reply {
    let text = saved::to_text(&context.session);
    saved::write(&path_of(file), &text, Audience::Usual)?;
    out.show(format!("Saved the session in {file}."));
    Ok(())
}

pub fn restore(context: &mut Context, file: &str, out: &mut dyn Output) -> Reply {
    let session = saved::restore(&path_of(file), out.medium())?;
    *context = Context::new(session, context.typist);
    show_restored(&mut context.session, out)
}

pub fn show_restored(session: &mut Session, out: &mut dyn Output) -> Reply {
    out.show(format!("Restored: {}.", session.summary()));
    if saved::keeps_untyped_tree(session) {
        out.show(Tone::Notice.of(
            "Types are off, as when it was saved. After :set types on, a variable gets only values of its type.",
        ));
    }
    if session.begun_walk().is_some() {
        show_current_tree(session, out)?;
    }
    Ok(())
}
