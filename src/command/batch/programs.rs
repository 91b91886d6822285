//! The subcommands about a whole program: `check`, `convert`, `transform` and `specialize`.

use crate::command::context::Reply;
use crate::command::output::Output;
use crate::command::output_format::OutputFormat;
use crate::command::reviewing::show_check;
use crate::command::transforming::{specialized, transformed};
use crate::format::{Format, flp};
use crate::load;
use crate::print::{Inexpressible, Style};
use crate::program::Classes;
use crate::render::json::Json;
use crate::render::{Block, View, program_line};
use crate::session::listing::Scope;
use crate::session::{Exit, Failure, NewProgram, Session};
use crate::source::{Diagnostic, normalize};
use crate::term::Term;

/// A message lists this many of the rules that a format cannot hold.
const MOST_RULES: usize = 6;

/// Whether a new program is printed with how it came about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Explanation {
    Shown,
    Omitted,
}

pub fn print_check(session: &Session, format: OutputFormat, out: &mut dyn Output) -> Reply {
    let setup = session.setup();
    if format == OutputFormat::Json {
        let findings = setup.findings(setup.reached_program());
        let json = Json::new(&setup.theory.notation);
        let mut object = json.check(&setup.classes(), &findings, setup.settings.equality);
        if let Some(typing) = setup.typing() {
            json.add_types(&mut object, &setup.theory.program.own_types(&typing));
        }

        if let Some(curry) = setup
            .theory
            .curry
            .as_ref()
            .filter(|own| own.is_well_typed())
        {
            let types = curry.own_types().into_iter();
            object["types"] = types.map(|(name, own)| (name.as_str(), own)).collect();
        }
        out.show(Block::Raw(object.to_string()));
    } else {
        show_check(session, Scope::Usual, out);
    }
    Ok(())
}

pub fn print_converted(
    session: &Session,
    target: Format,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    let style = match format {
        OutputFormat::Json => Style::Exact,
        _ => Style::Ascii,
    };
    let (text, notes) = converted(session, target, style)?;
    for note in &notes {
        out.warn(Diagnostic::warning(note));
    }
    if format == OutputFormat::Json {
        let json = Json::new(&session.theory().notation);
        let object = json.program(&text, &session.setup().classes(), &notes);
        out.show(Block::Raw(object.to_string()));
    } else {
        out.show_all(text.lines().map(program_line));
    }
    Ok(())
}

/// The text, and notes on what was changed to fit the format.
fn converted(
    session: &Session,
    target: Format,
    style: Style,
) -> Result<(String, Vec<String>), Failure> {
    let setup = session.setup();
    let is_curry = setup.theory.is_curry();
    if is_curry && target == Format::Curry {
        return Ok((setup.workspace.text(), Vec::new()));
    }
    let mut document = setup.document_of((*setup.theory.program).clone());
    if is_curry && target != Format::Flp {
        document.goals.clear();
    }
    match load::convert(&document, target, style) {
        Ok(written) => Ok((written.text, written.notes)),
        Err(Inexpressible(what, rules)) => {
            let rules = session.view().placed_rules(rules.iter().take(MOST_RULES));
            let message = format!(
                "there is no way in {} to write {what}{rules}",
                target.title()
            );
            Err(Failure::with_exit(Exit::NoAnswer, message))
        }
    }
}

pub fn print_transformed(
    session: &Session,
    name: &str,
    explanation: Explanation,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    let new = transformed(session, name)?;
    print_new(session, new, explanation, format, out)
}

pub fn print_specialized(
    session: &Session,
    calls: &str,
    explanation: Explanation,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    let new = specialized(session, &normalize(calls), out)?;
    print_new(session, new, explanation, format, out)
}

fn print_new(
    session: &Session,
    new: NewProgram,
    explanation: Explanation,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    let text = new.text(&session.view())?;
    for remark in &new.remarks {
        out.warn(Diagnostic::warning(remark));
    }
    if format == OutputFormat::Json {
        out.show(Block::Raw(as_json(new, &session.view())));
        return Ok(());
    }
    if explanation == Explanation::Shown {
        out.show_all(new.explanation);
        out.show("");
    }
    out.show_all(text.lines().map(program_line));
    Ok(())
}

fn as_json(new: NewProgram, view: &View) -> String {
    let curry = new.in_curry(view);
    let mut document = new.document;
    let json = Json::new(&document.notation);
    let respelling = flp::respelling(&document);
    if new.specialized.is_some() {
        // The entries have a field of their own.
        document.goals.clear();
    }
    let classes = Classes::of((*document.program).clone());
    let mut object = json.program(
        &flp::write(&document, Style::Exact).text,
        &classes,
        &new.remarks,
    );
    if let Some(specialized) = &new.specialized {
        let respell = |symbol| respelling.get(&symbol).copied().unwrap_or(symbol);
        let entries = specialized.entries.iter();
        let entries: Vec<Term> = entries.map(|entry| entry.renamed(&respell)).collect();
        json.add_renaming(&mut object, &entries, &specialized.renaming);
    }
    if let Some(text) = curry {
        object["curry"] = text.into();
    }
    object.to_string()
}
