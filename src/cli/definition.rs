//! The command line's definition.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{
    PathBufValueParser, PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser,
};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};

use super::hyphen::{unmarked, unmarked_os};
use crate::command::OutputFormat;
use crate::command::batch;
use crate::render::harmless;
use crate::repl::Colors;
use crate::session::USUAL_TESTS;
use crate::settings::{Assignment, SETTINGS, Setting, Settings, whole_number};
use crate::source::normalize;
use crate::transform::Transformation;

pub const STATUSES: &str = "  0  done; for solve, each goal has an answer
  1  the search ended with no answer, a transformation cannot succeed, or a property did not pass
  2  bad input or usage, or a strategy that does not apply
  3  a limit or Ctrl-C stopped the work before any answer";

pub fn command() -> Command {
    let files = file()
        .required(false)
        .num_args(1..)
        .help("Programs to load in place of the prelude");
    let resume = switch("resume", "Continue the last session").conflicts_with("FILE");
    let curry =
        switch("curry", "Start in Curry, without a file").conflicts_with_all(["FILE", "resume"]);
    Command::new("narrows")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Unfold narrowing trees node by node. Without a subcommand, starts the REPL.")
        .after_help(format!("Exit status:\n{STATUSES}"))
        .args([files, resume, curry])
        .args(SETTINGS.iter().map(setting))
        .args(output_flags())
        .subcommands([solve(), tree(), check(), transform(), specialize()])
        .subcommands([convert(), deftree(), diagnose(), test()])
        .subcommands([sheet(), mark()])
        .subcommands([completions(), man()])
}

fn output_flags() -> [Arg; 3] {
    let format = global_flag("format", "Output")
        .value_name("NAME")
        .value_parser(PossibleValuesParser::new(OutputFormat::NAMES))
        .help(
            "The form of a subcommand's result; \
             the pictures are for tree, deftree and solve, which draws a derivation",
        );
    let ascii = global_flag("ascii", "Output")
        .action(ArgAction::SetTrue)
        .help("Use ASCII for arrows, operators and branches");
    let color = global_flag("color", "Output")
        .value_name("WHEN")
        .value_parser(PossibleValuesParser::new(Colors::NAMES))
        .help("When to use colour; auto heeds NO_COLOR, CLICOLOR and CLICOLOR_FORCE");
    [format, ascii, color]
}

fn solve() -> Command {
    Command::new("solve")
        .about("Print the answers of a goal, or of each of the file's goals")
        .args([file(), text("GOAL", "The goal").required(false)])
}

fn tree() -> Command {
    let nodes = Arg::new("nodes")
        .long("nodes")
        .value_name("N")
        .value_parser(|text: &str| whole_number(&unmarked(text), 1))
        .default_value(batch::USUAL_NODES.to_string())
        .help("The most nodes");
    Command::new("tree")
        .about("Print a goal's narrowing tree, to depth 5 unless --depth is given")
        .args([file(), text("GOAL", "The goal"), nodes])
}

fn diagnose() -> Command {
    Command::new("diagnose")
        .about("Print why a goal has no answer: its failures and loops, by cause")
        .args([file(), text("GOAL", "The goal")])
}

fn test() -> Command {
    let tests = Arg::new("tests")
        .long("tests")
        .value_name("N")
        .value_parser(|text: &str| whole_number(&unmarked(text), 1))
        .default_value(USUAL_TESTS.to_string())
        .help("The most tests of each property");
    Command::new("test")
        .about("Test the properties of Curry programs, smallest cases first")
        .args([file().num_args(1..).help("The programs"), tests])
}

fn check() -> Command {
    Command::new("check")
        .about("Print a program's classes and critical pairs")
        .arg(file())
}

fn transform() -> Command {
    let names = Transformation::ALL
        .iter()
        .map(|each| PossibleValue::new(each.name()).help(each.about()));
    let name = Arg::new("NAME")
        .required(true)
        .value_parser(PossibleValuesParser::new(names))
        .help("The transformation");
    let explain = switch("explain", "Show the phases of uniform first");
    Command::new("transform")
        .about("Print a transformed program")
        .args([name, file(), explain])
}

fn specialize() -> Command {
    let calls = text(
        "CALL",
        "A call, with variables for what is not known [default: those marked PEVAL]",
    )
    .num_args(1..)
    .required(false);
    let explain = switch("explain", "Show each iteration first");
    Command::new("specialize")
        .about("Print the residual program of one call or several")
        .args([file(), calls, explain])
}

fn convert() -> Command {
    let to = Arg::new("to")
        .long("to")
        .required(true)
        .value_name("FORMAT")
        .value_parser(["flp", "ari", "trs", "curry"])
        .help("The format to write");
    Command::new("convert")
        .about("Print a program in another format")
        .args([file(), to])
}

fn deftree() -> Command {
    // An operator's name may start with two hyphens.
    let operation = text("OPERATION", "Its name").allow_hyphen_values(true);
    Command::new("deftree")
        .about("Print an operation's definitional tree")
        .args([file(), operation])
}

fn sheet() -> Command {
    let blank = switch("blank", "Print a file for the student to fill in").conflicts_with("key");
    let key = switch("key", "Print that file filled in correctly");
    Command::new("sheet")
        .about("Print the questions of a sheet, as text, latex or html")
        .args([file().help("The sheet"), blank, key])
}

fn mark() -> Command {
    let answers = file()
        .id("ANSWERS")
        .num_args(1..)
        .help("The students' files");
    Command::new("mark")
        .about("Mark the answers to a sheet, as text, csv or json")
        .args([file().help("The sheet"), answers])
}

fn completions() -> Command {
    let shell = Arg::new("SHELL")
        .required(true)
        .value_parser(value_parser!(clap_complete::Shell))
        .help("The shell");
    Command::new("completions")
        .about("Print completions for a shell")
        .arg(shell)
}

fn man() -> Command {
    Command::new("man").about("Print the manual page")
}

fn file() -> Arg {
    let path = PathBufValueParser::new().map(|path| PathBuf::from(unmarked_os(path.as_os_str())));
    Arg::new("FILE")
        .required(true)
        .value_parser(path)
        .value_hint(ValueHint::FilePath)
        .help("The program")
}

fn text(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .required(true)
        .value_parser(StringValueParser::new().map(|text| unmarked(&text)))
        .help(help)
}

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .action(ArgAction::SetTrue)
        .help(help)
}

/// It may stand before or after the subcommand, and the last of several wins.
fn global_flag(name: &'static str, heading: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .global(true)
        .overrides_with(name)
        .help_heading(heading)
}

fn setting(setting: &'static Setting) -> Arg {
    let default = (setting.get)(&Settings::default());
    global_flag(setting.name, "Settings")
        .value_name(setting.placeholder)
        .value_parser(SettingParser(setting))
        .help(format!("{} [default: {default}]", setting.about))
}

/// Reads a flag by the table of settings.
#[derive(Clone)]
struct SettingParser(&'static Setting);

impl TypedValueParser for SettingParser {
    type Value = Assignment;

    fn parse_ref(
        &self,
        command: &Command,
        _: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Assignment, clap::Error> {
        let value = normalize(&unmarked(&value.to_string_lossy()));
        Assignment::new(self.0.name, &value).map_err(|reason| {
            // The reason starts with the setting's name.
            let message = format!("--{}\n", harmless(&reason));
            clap::Error::raw(ErrorKind::InvalidValue, message).with_cmd(command)
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        if self.0.placeholder != "NAME" {
            return None;
        }
        Some(Box::new(self.0.words.iter().map(PossibleValue::new)))
    }
}
