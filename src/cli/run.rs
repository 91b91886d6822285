//! From the command line to an exit status.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::ArgMatches;

use super::arguments::{self, Arguments};
use super::{classwork, definition, hyphen, manual, subcommand};
use crate::command::{CURRY_GREETING, Interpreter, Output, OutputFormat, Typist};
use crate::host::{self, System};
use crate::repl::{self, Colors, StateFolder, Terminal};
use crate::session::{Exit, Failure, Session, Workspace, guarded, saved};
use crate::settings::Settings;
use crate::source::Diagnostic;

const GREETING: &str =
    "The prelude is loaded. Type a goal such as X + Y == 3, or :lesson, :example or :help.";

/// Runs the `narrows` program. `meter` tells how many bytes are allocated.
pub fn main(meter: fn() -> usize) -> ExitCode {
    host::install(System { meter });
    let words: Vec<OsString> = std::env::args_os().map(hyphen::marked).collect();
    let colors = arguments::colors(&words);
    let exit = match definition::command().try_get_matches_from(words) {
        Ok(matches) => run(&matches, colors),
        Err(message) => explain_usage(&message, colors),
    };
    exit.status().into()
}

/// Prints help, the version, or an error of usage.
fn explain_usage(message: &clap::Error, colors: Colors) -> Exit {
    let mut terminal = Terminal::new(colors, false);
    let text = hyphen::unmarked(&message.render().ansi().to_string()).into();
    if message.use_stderr() {
        terminal.report_styled(&text);
        Exit::BadInput
    } else {
        terminal.show_styled(&text);
        terminal.flush();
        Exit::Done
    }
}

fn run(matches: &ArgMatches, mut colors: Colors) -> Exit {
    let is_piped_repl = matches.subcommand().is_none() && !io::stdin().is_terminal();
    if is_piped_repl && colors == Colors::Auto {
        colors = Colors::Never;
    }
    let innermost = matches.subcommand().map_or(matches, |(_, own)| own);
    let mut terminal = Terminal::new(colors, Arguments(innermost).has("ascii"));
    let interrupted = Diagnostic::error("interrupted").into();
    repl::catch_signals(terminal.error_theme().diagnostics(&interrupted));
    let exit = dispatch(matches, &mut terminal).unwrap_or_else(|failure| {
        terminal.report(&failure.diagnostics);
        failure.exit
    });
    terminal.flush();
    exit
}

fn dispatch(matches: &ArgMatches, terminal: &mut Terminal) -> Result<Exit, Failure> {
    let of_repl = Arguments(matches);
    match matches.subcommand() {
        None => start_repl(of_repl, terminal),
        Some(_) if !of_repl.files().is_empty() || of_repl.has("resume") => Err(Failure::with_help(
            "a subcommand comes before its file, and takes no --resume",
            "as in: narrows solve FILE GOAL",
        )),
        Some(_) if of_repl.has("curry") => Err(Failure::with_help(
            "a subcommand takes no --curry",
            "a file is read as Curry if its name ends in .curry or .lcurry",
        )),
        Some(("completions", own)) => manual::print_completions(Arguments(own), terminal),
        Some(("man", _)) => manual::print_page(terminal),
        Some(("sheet", own)) => classwork::sheet(Arguments(own), terminal),
        Some(("mark", own)) => classwork::mark(Arguments(own), terminal),
        Some((name, own)) => subcommand::run(name, Arguments(own), terminal),
    }
}

fn start_repl(arguments: Arguments, terminal: &mut Terminal) -> Result<Exit, Failure> {
    if arguments.format() != OutputFormat::Text {
        return Err(Failure::with_help(
            "the REPL writes text",
            "--format is for the subcommands",
        ));
    }
    let typist = match io::stdin().is_terminal() {
        true => Typist::Person,
        false => Typist::Script,
    };
    if typist == Typist::Person {
        terminal.start_page();
    }
    let state = StateFolder::of_user();
    let interpreter = match arguments.has("resume") {
        true => resume(&state, arguments, typist, terminal)?,
        false => begin(arguments, typist, terminal)?,
    };
    match typist {
        Typist::Script | Typist::Sheet => Ok(repl::piped(interpreter, terminal)),
        Typist::Person => repl::interactive(interpreter, state, terminal)
            .map_err(|error| format!("cannot use the terminal: {error}").into()),
    }
}

fn begin(
    arguments: Arguments,
    typist: Typist,
    out: &mut dyn Output,
) -> Result<Interpreter, Failure> {
    let mut session = Session::new(arguments.settings(), out.medium());
    session.guarded(|session| match arguments.has("curry") {
        true => session.load(Workspace::curry()),
        false => session.open(&arguments.files()),
    })?;
    out.report(&session.theory().warnings);
    if typist == Typist::Person {
        greet(&mut session, arguments, out)?;
    }
    Ok(Interpreter::new(session, typist))
}

fn resume(
    state: &StateFolder,
    arguments: Arguments,
    typist: Typist,
    out: &mut dyn Output,
) -> Result<Interpreter, Failure> {
    let file = state.session_file().filter(|file| file.exists());
    let file = file.ok_or("there is no session to resume")?;
    let flags = arguments.settings();
    let restored = guarded(&Settings::with(&flags), || {
        saved::restore(&file, out.medium())
    })?;
    Interpreter::resumed(restored, flags, typist, out)
}

fn greet(session: &mut Session, arguments: Arguments, out: &mut dyn Output) -> Result<(), Failure> {
    if arguments.has("curry") {
        out.show(CURRY_GREETING);
    } else if arguments.files().is_empty() {
        out.show(GREETING);
    } else {
        let summary = session.guarded(|session| Ok(session.summary()))?;
        out.show(format!("{summary}. Type a goal, or :help."));
    }
    Ok(())
}
