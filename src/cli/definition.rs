//! The command line's definition.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};

use crate::repl::Colors;
use crate::session::Format;
use crate::settings::{Assignment, SETTINGS, Setting, Settings, whole_number};
use crate::transform::Transformation;

const STATUSES: &str = "Exit status:
  0  done; for solve, each goal has an answer
  1  the search ended with no answer, or a transformation cannot succeed
  2  bad input or usage, or a strategy that does not apply
  3  a limit stopped the work before any answer";

/// Reads a flag by the table of settings.
#[derive(Clone)]
struct SettingParser(&'static Setting);

impl TypedValueParser for SettingParser {
    type Value = Assignment;

    fn parse_ref(
        &self,
        command: &Command,
        _: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Assignment, clap::Error> {
        let assignment = Assignment::new(
            self.0.name,
            &crate::syntax::normalize(&value.to_string_lossy()),
        );
        assignment.map_err(|reason| {
            clap::Error::raw(
                ErrorKind::InvalidValue,
                format!("--{}\n", crate::render::harmless(&reason)),
            )
            .with_cmd(command)
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let words = self.0.words.iter().map(PossibleValue::new);
        (self.0.placeholder == "NAME")
            .then(|| Box::new(words) as Box<dyn Iterator<Item = PossibleValue>>)
    }
}

fn flag(name: &'static str, heading: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .global(true)
        .overrides_with(name)
        .help_heading(heading)
}

fn setting(setting: &'static Setting) -> Arg {
    let help = format!(
        "{} [default: {}]",
        setting.about,
        (setting.get)(&Settings::default())
    );
    flag(setting.name, "Settings")
        .value_name(setting.placeholder)
        .value_parser(SettingParser(setting))
        .help(help)
}

fn file() -> Arg {
    Arg::new("FILE")
        .required(true)
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::FilePath)
        .help("The program")
}

fn explain(help: &'static str) -> Arg {
    Arg::new("explain")
        .long("explain")
        .action(ArgAction::SetTrue)
        .help(help)
}

pub fn command() -> Command {
    let nodes = Arg::new("nodes")
        .long("nodes")
        .value_name("N")
        .value_parser(|text: &str| whole_number(text, 1));
    Command::new("narrows")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Unfold narrowing trees node by node. Without a subcommand, starts the REPL.")
        .after_help(STATUSES)
        .arg(file().required(false).num_args(1..).help("Programs to load in place of the prelude"))
        .arg(
            Arg::new("resume")
                .long("resume")
                .action(ArgAction::SetTrue)
                .conflicts_with("FILE")
                .help("Continue the last session"),
        )
        .args(SETTINGS.iter().map(setting))
        .arg(flag("format", "Output").value_name("NAME").value_parser(PossibleValuesParser::new(Format::NAMES)).help(
            "The form of a subcommand's result; the pictures are for tree, deftree and solve, which draws a derivation",
        ))
        .arg(flag("ascii", "Output").action(ArgAction::SetTrue).help("Use ASCII for arrows, operators and branches"))
        .arg(
            flag("color", "Output")
                .value_name("WHEN")
                .value_parser(PossibleValuesParser::new(Colors::NAMES))
                .help("When to use colour; auto heeds NO_COLOR"),
        )
        .subcommand(
            Command::new("solve")
                .about("Print the answers of a goal, or of each of the file's goals")
                .args([file(), Arg::new("GOAL").allow_negative_numbers(true).help("The goal")]),
        )
        .subcommand(
            Command::new("tree").about("Print a goal's narrowing tree, to depth 5 unless --depth is given").args([
                file(),
                Arg::new("GOAL").allow_negative_numbers(true).required(true).help("The goal"),
                nodes.default_value("100000").help("The most nodes"),
            ]),
        )
        .subcommand(Command::new("check").about("Print a program's classes and critical pairs").arg(file()))
        .subcommand(Command::new("transform").about("Print a transformed program").args([
            Arg::new("NAME").required(true).help("The transformation").value_parser(PossibleValuesParser::new(
                Transformation::ALL.iter().map(|each| PossibleValue::new(each.name()).help(each.about())),
            )),
            file(),
            explain("Show the phases of uniform first"),
        ]))
        .subcommand(Command::new("specialize").about("Print the residual program of one call or several").args([
            file(),
            Arg::new("CALL").required(true).num_args(1..).help("A call, with variables for what is not known"),
            explain("Show each iteration first"),
        ]))
        .subcommand(
            Command::new("convert").about("Print a program in another format").args([
                file(),
                Arg::new("to")
                    .long("to")
                    .required(true)
                    .value_name("FORMAT")
                    .value_parser(["flp", "ari", "trs", "curry"])
                    .help("The format to write"),
            ]),
        )
        .subcommand(
            Command::new("deftree")
                .about("Print an operation's definitional tree")
                .args([file(), Arg::new("OPERATION").required(true).allow_hyphen_values(true).help("Its name")]),
        )
        .subcommand(
            Command::new("completions").about("Print completions for a shell").arg(
                Arg::new("SHELL").required(true).value_parser(value_parser!(clap_complete::Shell)).help("The shell"),
            ),
        )
        .subcommand(Command::new("man").about("Print the manual page"))
}

/// One page for the program and all its subcommands.
pub fn manual_page() -> std::io::Result<Vec<u8>> {
    let (mut page, whole) = (Vec::new(), command().disable_help_subcommand(true));
    let man = clap_mangen::Man::new(whole.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    for own in whole.get_subcommands() {
        let (mut text, man) = (
            Vec::new(),
            clap_mangen::Man::new(
                own.clone()
                    .bin_name(format!("narrows {}", own.get_name()))
                    .disable_help_flag(true),
            ),
        );
        man.render_synopsis_section(&mut text)?;
        man.render_description_section(&mut text)?;
        man.render_options_section(&mut text)?;
        page.extend(format!(".SH \"NARROWS {}\"\n", own.get_name().to_uppercase()).bytes());
        page.extend(String::from_utf8_lossy(&text).lines().flat_map(|line| {
            format!("{}\n", if line.starts_with(".SH") { ".PP" } else { line }).into_bytes()
        }));
    }
    page.extend(
        format!(
            ".SH \"EXIT STATUS\"\n.nf\n{}\n.fi\n",
            STATUSES
                .split_once('\n')
                .map_or("", |(_, statuses)| statuses)
        )
        .bytes(),
    );
    Ok(page)
}
