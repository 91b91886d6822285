//! `:save` and `:restore`.

use super::argument::path_of;
use super::context::{Context, Reply};
use super::output::Output;
use super::stepping::show_current_tree;
use crate::host::Audience;
use crate::render::Tone;
use crate::session::Session;
use crate::session::saved::{self, Restored};

pub fn save(context: &mut Context, file: &str, out: &mut dyn Output) -> Reply {
    let text = saved::to_text(&context.session);
    saved::write(&path_of(file), &text, Audience::Usual)?;
    out.show(format!("Saved the session in {file}."));
    Ok(())
}

pub fn restore(context: &mut Context, file: &str, out: &mut dyn Output) -> Reply {
    let Restored { session, notices } = saved::restore(&path_of(file), out.medium())?;
    *context = Context::new(session, context.typist);
    show_restored(&mut context.session, &notices, out)
}

pub fn show_restored(session: &mut Session, notices: &[String], out: &mut dyn Output) -> Reply {
    out.show(format!("Restored: {}.", session.summary()));
    out.show_all(notices.iter().map(|notice| Tone::Notice.of(notice)));
    if session.begun_walk().is_some() {
        show_current_tree(session, out)?;
    }
    Ok(())
}
