//! `narrows test`.

use std::path::{Path, PathBuf};
use std::slice;

use serde_json::{Value, json};

use crate::command::output::Output;
use crate::command::output_format::OutputFormat;
use crate::command::testing::{NO_PROPERTIES, Tally, WHAT_IS_ONE, lines, pass_on};
use crate::curry::Property;
use crate::host;
use crate::render::{Block, Tone};
use crate::session::{Console, Exit, Failure, News, Outcome, Session, Verdict};
use crate::source::Diagnostic;

/// Each file is a program of its own, and one that does not load does not stop the next.
pub fn test_files(
    session: &mut Session,
    files: &[PathBuf],
    tests: usize,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Exit {
    let mut worst = Exit::Done;
    for file in files {
        let named = (files.len() > 1).then_some(file.as_path());
        let opened = session.guarded(|session| session.open(slice::from_ref(file)));
        let exit = opened.and_then(|()| test_program(session, named, tests, format, out));
        worst = worst.max(exit.unwrap_or_else(|failure| {
            out.report(&failure.diagnostics);
            failure.exit
        }));
        if host::is_interrupted() {
            break;
        }
    }
    worst
}

fn test_program(
    session: &mut Session,
    file: Option<&Path>,
    tests: usize,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Result<Exit, Failure> {
    out.report(&session.theory().warnings);
    let is_json = format == OutputFormat::Json;
    if let Some(file) = file.filter(|_| !is_json) {
        out.show(Tone::Label.of(file.display().to_string()));
    }
    let properties = session.properties()?;
    if properties.is_empty() {
        out.warn(Diagnostic::warning(NO_PROPERTIES).help(WHAT_IS_ONE));
        return Ok(Exit::Done);
    }
    let mut tally = Tally::default();
    for property in &properties {
        let mut output = String::new();
        let mut listen = |news: News<_>| match news {
            News::Console(Console::Output(text)) if is_json => output.push_str(text),
            news => pass_on(news, out),
        };
        let outcome = session.guarded(|session| Ok(session.test(property, tests, &mut listen)))?;
        if is_json {
            out.show(Block::Raw(
                object(property, &outcome, file, output).to_string(),
            ));
        } else {
            out.show_all(lines(property, &outcome));
        }
        tally.add(&outcome.verdict);
        if let Verdict::Interrupted = outcome.verdict {
            break;
        }
    }
    if !is_json {
        out.show(tally.summary());
    }
    Ok(if tally.is_clean() {
        Exit::Done
    } else {
        Exit::NoAnswer
    })
}

fn object(property: &Property, outcome: &Outcome, file: Option<&Path>, output: String) -> Value {
    let (result, reason) = match &outcome.verdict {
        Verdict::Passed => ("passed", None),
        Verdict::Failed(reason) => ("failed", reason.as_deref()),
        Verdict::Stopped(reason) => ("stopped", Some(reason.as_str())),
        Verdict::Interrupted => ("stopped", Some("interrupted")),
    };
    let mut object =
        json!({"property": property.name.as_str(), "result": result, "tests": outcome.tests});
    let arguments = outcome.case.iter().map(ToString::to_string);
    let arguments: Vec<String> = arguments.chain(outcome.chosen.clone()).collect();
    if let Verdict::Failed(_) = outcome.verdict {
        object["counterexample"] = arguments.into();
    } else if !arguments.is_empty() {
        object["arguments"] = arguments.into();
    }
    if let Some(reason) = reason {
        object["reason"] = reason.into();
    }
    if !outcome.labels.is_empty() {
        object["labels"] = outcome
            .labels
            .iter()
            .map(|(label, &times)| (label.clone(), times))
            .collect();
    }
    if !output.is_empty() {
        object["output"] = output.into();
    }
    if let Some(file) = file {
        object["file"] = file.to_string_lossy().into();
    }
    object
}
