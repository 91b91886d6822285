//! The subcommands that work on a program.

use std::mem::ManuallyDrop;

use super::arguments::Arguments;
use crate::repl::{self, Phase};
use crate::session::{Exit, Failure, Format, Output, Session};

pub fn run(name: &str, arguments: Arguments, out: &mut dyn Output) -> Result<Exit, Failure> {
    let format = arguments.format();
    if !writes(name, format) {
        return Err(Failure::with_help(
            format!("{name} has no {} format", format.name()),
            "tree, deftree and solve draw pictures; all but deftree write JSON",
        ));
    }
    // The process ends with the subcommand, so what the session holds need not be freed.
    let mut session = ManuallyDrop::new(Session::new(arguments.settings()));
    session.guarded(|session| session.open(&arguments.files(), out))?;
    repl::enter(Phase::Working);
    if name == "solve" && format.picture().is_none() {
        // Each goal has limits of its own.
        return session.solve_goals(arguments.optional("GOAL"), format, out);
    }
    session.guarded(|session| print_result(session, name, arguments, out))?;
    Ok(Exit::Done)
}

fn writes(subcommand: &str, format: Format) -> bool {
    match format {
        Format::Text => true,
        Format::Json => subcommand != "deftree",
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
            session.draw_derivation(arguments.optional("GOAL"), picture, out)
        }
        ("tree", picture) => {
            let goal = arguments.required("GOAL");
            let most = *arguments.0.get_one("nodes").expect("it has a default");
            match picture {
                Some(picture) => session.draw_tree(goal, most, picture, out),
                None => session.print_tree(goal, most, format, out),
            }
        }
        ("deftree", picture) => {
            session.print_deftree(arguments.required("OPERATION"), picture, out)
        }
        ("transform", _) => {
            let transformation = arguments.required("NAME");
            session.print_transformed(transformation, arguments.has("explain"), format, out)
        }
        ("specialize", _) => {
            let calls = arguments.all::<String>("CALL").join(", ");
            session.print_specialized(&calls, arguments.has("explain"), format, out)
        }
        ("convert", _) => {
            let target = crate::format::Format::parse(arguments.required("to"))?;
            session.print_converted(target, format, out)
        }
        ("check", _) => session.print_check(format, out),
        _ => unreachable!("the definition has no other subcommand"),
    }
}
