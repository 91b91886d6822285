//! The subcommands that work on a program.

use std::mem::ManuallyDrop;

use super::arguments::Arguments;
use crate::command::batch::{self, Explanation};
use crate::command::{Output, OutputFormat};
use crate::repl::{self, Activity};
use crate::session::{Exit, Failure, Session};

pub fn run(name: &str, arguments: Arguments, out: &mut dyn Output) -> Result<Exit, Failure> {
    let format = arguments.format();
    if !writes(name, format) {
        return Err(Failure::with_help(
            format!("{name} has no {} format", format.name()),
            "tree, deftree and solve draw pictures; all but deftree write JSON",
        ));
    }
    // The process ends with the subcommand, so what the session holds need not be freed.
    let mut session = ManuallyDrop::new(Session::new(arguments.settings(), out.medium()));
    if name == "test" {
        repl::enter(Activity::Working);
        let tests = *arguments.0.get_one("tests").expect("it has a default");
        return Ok(batch::test_files(
            &mut session,
            &arguments.files(),
            tests,
            format,
            out,
        ));
    }
    session.guarded(|session| session.open(&arguments.files()))?;
    out.report(&session.theory().warnings);
    repl::enter(Activity::Working);
    if name == "solve" && format.picture().is_none() {
        // Each goal has limits of its own.
        return batch::solve_goals(&session, arguments.optional("GOAL"), format, out);
    }
    session.guarded(|session| print_result(session, name, arguments, out))?;
    Ok(Exit::Done)
}

fn writes(subcommand: &str, format: OutputFormat) -> bool {
    match format {
        OutputFormat::Text => true,
        OutputFormat::Csv => false,
        OutputFormat::Json => subcommand != "deftree",
        _ => matches!(subcommand, "tree" | "solve" | "deftree"),
    }
}

fn print_result(
    session: &mut Session,
    name: &str,
    arguments: Arguments,
    out: &mut dyn Output,
) -> Result<(), Failure> {
    let format = arguments.format();
    match (name, format.picture()) {
        ("solve", Some(picture)) => {
            batch::draw_derivation(session, arguments.optional("GOAL"), picture, out)
        }
        ("tree", picture) => {
            let goal = arguments.required("GOAL");
            let most = *arguments.0.get_one("nodes").expect("it has a default");
            match picture {
                Some(picture) => batch::draw_tree(session, goal, most, picture, out),
                None => batch::print_tree(session, goal, most, format, out),
            }
        }
        ("deftree", picture) => {
            batch::print_deftree(session, arguments.required("OPERATION"), picture, out)
        }
        ("transform", _) => {
            let transformation = arguments.required("NAME");
            batch::print_transformed(session, transformation, explanation(arguments), format, out)
        }
        ("specialize", _) => {
            let calls = arguments.all::<String>("CALL").join(", ");
            batch::print_specialized(session, &calls, explanation(arguments), format, out)
        }
        ("convert", _) => {
            let target = crate::format::Format::parse(arguments.required("to"))?;
            batch::print_converted(session, target, format, out)
        }
        ("diagnose", _) => batch::print_diagnosis(session, arguments.required("GOAL"), format, out),
        ("check", _) => batch::print_check(session, format, out),
        _ => unreachable!("the definition has no other subcommand"),
    }
}

fn explanation(arguments: Arguments) -> Explanation {
    if arguments.has("explain") {
        Explanation::Shown
    } else {
        Explanation::Omitted
    }
}
