//! Commands that change the program.

use std::path::Path;

use super::additions::add;
use super::argument::path_of;
use super::context::{Context, Flow, Reply, Typist, WrittenOut};
use super::output::Output;
use super::stepping::list_goals;
use crate::format::Format;
use crate::host;
use crate::load::{BuiltIn, EXAMPLES};
use crate::render::{Block, Tone};
use crate::session::{Edit, Failure, Session, Workspace};
use crate::settings::Settings;
use crate::spelling::count;

pub const CURRY_GREETING: &str =
    "Curry's Prelude is loaded. Type a goal such as 1 ? 2, a definition, or :help curry.";

pub fn load(context: &mut Context, file: &str, out: &mut dyn Output) -> Reply {
    load_path(context, &path_of(file), out)
}

pub fn load_path(context: &mut Context, path: &Path, out: &mut dyn Output) -> Reply {
    let lacks_extension = path.extension().is_none() && !host::exists(path);
    let completed = ["flp", "curry", "lcurry"]
        .map(|extension| path.with_extension(extension))
        .into_iter()
        .find(|own| lacks_extension && host::exists(own));
    let workspace = Workspace::of_file(completed.as_deref().unwrap_or(path))?;
    replace(context, workspace, out)
}

pub fn curry(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    replace(context, Workspace::curry(), out)
}

/// Replaces the program, and says what it is and what did not come along.
fn replace(context: &mut Context, workspace: Workspace, out: &mut dyn Output) -> Reply {
    let lost = changes_lost(context, &workspace);
    let session = &mut context.session;
    session.load(workspace)?;
    context.written_out = None;
    show_loaded(session, out);
    if lost > 0 {
        let changes = count(lost, "change");
        out.show(Tone::Notice.of(format!(
            "The old program is gone, with {changes} made at the prompt."
        )));
    }
    let of_program = Settings::with(&session.theory().settings);
    for assignment in &session.setup().overrides {
        let setting = assignment.setting;
        let differs = (setting.get)(&of_program) != (setting.get)(session.settings());
        if setting.shapes_tree && differs {
            out.show(Tone::Notice.of(format!("Still set: {} {}.", setting.name, assignment.value)));
        }
    }
    Ok(())
}

/// How many of the changes made at the prompt are not in the `new` program's file.
fn changes_lost(context: &Context, new: &Workspace) -> usize {
    let edits = &context.session.setup().workspace.edits;
    let kept = match &context.written_out {
        Some(written) if new.has_file(&written.real_path) => {
            let pairs = edits.iter().zip(&written.edits);
            pairs
                .take_while(|(edit, text)| edit.text() == *text)
                .count()
        }
        _ => 0,
    };
    edits.len() - kept
}

fn show_loaded(session: &Session, out: &mut dyn Output) {
    out.report(&session.theory().warnings);
    if session.setup().workspace.is_bare_curry() {
        out.show(CURRY_GREETING);
    } else {
        out.show(format!("{}.", session.summary()));
    }
}

pub fn reload(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    let session = &mut context.session;
    session.reload()?;
    show_loaded(session, out);
    if let Some(title) = session.setup().workspace.in_use() {
        out.show(Tone::Notice.of(format!(
            "The result of {title} is still in use; :undo goes back to the files."
        )));
    }
    Ok(())
}

pub fn edit(context: &mut Context, file: &str, _: &mut dyn Output) -> Reply {
    if context.typist != Typist::Person {
        return Err(":edit needs a terminal".into());
    }
    let workspace = &context.session.setup().workspace;
    if file.is_empty() {
        let Some(path) = workspace.first_path() else {
            let help = ":edit FILE writes it to a new file, and opens that";
            return Err(Failure::with_help("this program is in no file", help));
        };
        context.flow = Flow::Edit(path.to_owned());
        return Ok(());
    }
    if context.session.theory().is_curry() && workspace.in_use().is_some() {
        return Err(Failure::with_help(
            "the result of a transformation is not written out as Curry here",
            "narrows transform and narrows specialize print it",
        ));
    }
    let path = path_of(file);
    if !host::exists(&path) {
        host::write(&path, text_for_file(&context.session, &path)?.as_bytes())?;
        let edits = workspace.edits.iter().map(|edit| edit.text().to_owned());
        context.written_out = Some(WrittenOut {
            real_path: host::canonical(&path).unwrap_or_else(|| path.clone()),
            edits: edits.collect(),
        });
    }
    context.flow = Flow::Edit(path);
    Ok(())
}

fn text_for_file(session: &Session, path: &Path) -> Result<String, Failure> {
    let (theory, workspace) = (session.theory(), &session.setup().workspace);
    let file = path.to_string_lossy();
    if !theory.is_curry() {
        return Ok(workspace.text());
    }
    if Format::of(&file) != Format::Curry {
        return Err("the name of a Curry file ends in .curry or .lcurry".into());
    }
    if let Some((name, _)) = theory.replaced.first() {
        let message =
            format!("`let` has replaced `{name}`, and a file would have both definitions");
        return Err(Failure::with_help(
            message,
            ":undo takes it back, and :save keeps the session",
        ));
    }
    Ok(workspace.curry_text(&file))
}

pub fn edited(context: &mut Context, path: &Path, out: &mut dyn Output) -> Reply {
    if context.session.setup().workspace.has_file(path) {
        reload(context, "", out)
    } else {
        load_path(context, path, out)
    }
}

pub fn rewritten(context: &mut Context, path: &Path, out: &mut dyn Output) -> Reply {
    let session = &mut context.session;
    session.revise(session.setup().workspace.rewritten_in(path)?)?;
    show_loaded(session, out);
    Ok(())
}

pub fn import(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let is_bare_path = argument.contains(['.', '/']) && !argument.starts_with('"');
    let text = if is_bare_path && !context.session.theory().is_curry() {
        format!("import \"{argument}\"")
    } else {
        format!("import {argument}")
    };
    add(&mut context.session, vec![Edit::typed(&text)], out)
}

pub fn example(context: &mut Context, name: &str, out: &mut dyn Output) -> Reply {
    if name.is_empty() {
        let row = |example: &BuiltIn| vec![Tone::Label.of(example.name()), example.about().into()];
        out.show(Block::Table(EXAMPLES.iter().map(row).collect()));
        return Ok(());
    }
    let example = BuiltIn::find(EXAMPLES, "example", name)?;
    replace(context, Workspace::of_built_in(example), out)?;
    out.show(example.about());
    list_goals(&context.session, out);
    Ok(())
}

pub fn undo(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    for edit in context.session.undo()? {
        match edit {
            Edit::Typed(text, _) => out.show(format!("Took back: {text}")),
            Edit::Used { title, .. } => out.show(format!("Back to the program before {title}")),
        }
    }
    Ok(())
}
