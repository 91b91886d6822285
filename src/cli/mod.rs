//! The command line.

mod definition;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgMatches;

use crate::render::Block;
use crate::repl::{self, Colors, StateFolder, Terminal};
use crate::session::{Exit, Failure, Format, Output, Session};
use crate::settings::{Assignment, SETTINGS};

/// Runs the `narrows` program. `meter` tells how many bytes are allocated.
pub fn main(meter: fn() -> usize) -> ExitCode {
    crate::host::install(crate::host::System { meter });
    let matches = definition::command().get_matches();
    let own = matches.subcommand().map_or(&matches, |(_, own)| own);
    let flags: Vec<Assignment> = SETTINGS
        .iter()
        .filter_map(|setting| own.get_one(setting.name).cloned())
        .collect();
    let colors = text(own, "color")
        .and_then(|name| Colors::parse(name).ok())
        .unwrap_or(Colors::Auto);
    let format = text(own, "format")
        .and_then(|name| Format::parse(name).ok())
        .unwrap_or(Format::Text);
    let is_piped = matches.subcommand().is_none() && !io::stdin().is_terminal();
    let mut terminal = Terminal::new(colors, own.get_flag("ascii"), is_piped);
    let result = match matches.subcommand_name() {
        Some(_) if matches.contains_id("FILE") || matches.get_flag("resume") => {
            Err(Failure::with_help(
                "a subcommand comes before its file, and takes no --resume",
                "as in: narrows solve FILE GOAL",
            ))
        }
        Some(name @ ("completions" | "man")) => describe(name, own, &mut terminal),
        Some(name) => subcommand(name, own, flags, format, &mut terminal),
        None if format != Format::Text => Err(Failure::with_help(
            "the REPL writes text",
            "--format is for the subcommands",
        )),
        None => start_repl(own, flags, is_piped, &mut terminal),
    };
    let exit = result.unwrap_or_else(|failure| {
        terminal.report(&failure.diagnostics);
        failure.exit
    });
    terminal.flush();
    exit.status().into()
}

fn text<'a>(matches: &'a ArgMatches, name: &str) -> Option<&'a str> {
    matches.get_one::<String>(name).map(String::as_str)
}

fn files(matches: &ArgMatches) -> Vec<PathBuf> {
    matches
        .get_many("FILE")
        .into_iter()
        .flatten()
        .cloned()
        .collect()
}

/// What is generated from the command line's definition.
fn describe(name: &str, matches: &ArgMatches, out: &mut dyn Output) -> Result<Exit, Failure> {
    let mut text = Vec::new();
    match (name == "completions")
        .then(|| matches.get_one::<clap_complete::Shell>("SHELL"))
        .flatten()
    {
        Some(&shell) => {
            clap_complete::generate(shell, &mut definition::command(), "narrows", &mut text)
        }
        None => text = definition::manual_page().map_err(|error| error.to_string())?,
    }
    out.show(Block::Raw(
        String::from_utf8_lossy(&text).trim_end().to_owned(),
    ));
    Ok(Exit::Done)
}

fn subcommand(
    name: &str,
    matches: &ArgMatches,
    flags: Vec<Assignment>,
    format: Format,
    out: &mut Terminal,
) -> Result<Exit, Failure> {
    let picture = format.picture();
    if picture.is_some() && !matches!(name, "tree" | "solve" | "deftree")
        || name == "deftree" && format == Format::Json
    {
        let help = "tree, deftree and solve draw pictures; all but deftree write JSON";
        return Err(Failure::with_help(
            format!("{name} has no {} format", format.name()),
            help,
        ));
    }
    // The process ends with the subcommand, so what the session holds need not be freed.
    let mut session = std::mem::ManuallyDrop::new(Session::new(flags));
    session.guarded(|session| session.open(&files(matches), out))?;
    repl::catch_interrupts(true);
    if name == "solve" && picture.is_none() {
        return session.solve_goals(text(matches, "GOAL"), format, out);
    }
    session.guarded(|session| match name {
        "tree" => {
            let most = *matches.get_one("nodes").expect("it has a default");
            let goal = text(matches, "GOAL").unwrap_or_default();
            match picture {
                Some(picture) => session.draw_tree(goal, most, picture, out),
                None => session.print_tree(goal, most, format, out),
            }
        }
        "solve" if let Some(picture) = picture => {
            session.draw_derivation(text(matches, "GOAL"), picture, out)
        }
        "deftree" => {
            session.print_deftree(text(matches, "OPERATION").unwrap_or_default(), picture, out)
        }
        "transform" => session.print_transformed(
            text(matches, "NAME").unwrap_or_default(),
            matches.get_flag("explain"),
            format,
            out,
        ),
        "specialize" => {
            let calls: Vec<&str> = matches
                .get_many::<String>("CALL")
                .into_iter()
                .flatten()
                .map(String::as_str)
                .collect();
            session.print_specialized(&calls.join(", "), matches.get_flag("explain"), format, out)
        }
        "convert" => session.print_converted(
            crate::syntax::Format::parse(text(matches, "to").unwrap_or_default())?,
            format,
            out,
        ),
        _ => session.print_check(format, out),
    })?;
    Ok(Exit::Done)
}

fn start_repl(
    matches: &ArgMatches,
    flags: Vec<Assignment>,
    is_piped: bool,
    terminal: &mut Terminal,
) -> Result<Exit, Failure> {
    let (mut session, state, files) = (
        Session::new(flags.clone()),
        StateFolder::of_user(),
        files(matches),
    );
    let out: &mut dyn Output = terminal;
    if matches.get_flag("resume") {
        let file = state
            .session_file()
            .filter(|file| file.exists())
            .ok_or("there is no session to resume")?;
        session.guarded(|session| session.restore_file(&file, out))?;
        session.guarded(|session| flags.into_iter().try_for_each(|flag| session.assign(flag)))?;
    } else {
        session.guarded(|session| session.open(&files, out))?;
        if !is_piped {
            let greeting = session.guarded(|session| Ok(session.summary(out)))?;
            out.show(if files.is_empty() {
                "The prelude is loaded. Type a goal such as X + Y == 3, or :lesson, :example or :help.".to_owned()
            } else {
                format!("{greeting}. Type a goal, or :help.")
            });
        }
    }
    if is_piped {
        return Ok(repl::piped(session, terminal));
    }
    session.has_terminal = true;
    repl::interactive(session, state, terminal)
        .map_err(|error| format!("cannot use the terminal: {error}").into())
}
