//! Reading what the command line gives.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgMatches;

use crate::command::OutputFormat;
use crate::repl::Colors;
use crate::settings::{Assignment, SETTINGS};

/// The arguments of a subcommand, or of the REPL.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a ArgMatches);

impl<'a> Arguments<'a> {
    pub fn has(self, flag: &str) -> bool {
        self.0.get_flag(flag)
    }

    pub fn optional(self, name: &str) -> Option<&'a str> {
        self.0.get_one::<String>(name).map(String::as_str)
    }

    pub fn required(self, name: &str) -> &'a str {
        self.optional(name).expect("the definition requires it")
    }

    pub fn all<T: Clone + Send + Sync + 'static>(self, name: &str) -> Vec<T> {
        let values = self.0.get_many(name).unwrap_or_default();
        values.cloned().collect()
    }

    pub fn files(self) -> Vec<PathBuf> {
        self.all("FILE")
    }

    pub fn settings(self) -> Vec<Assignment> {
        let given = SETTINGS.iter().flat_map(|setting| self.all(setting.name));
        given.collect()
    }

    pub fn format(self) -> OutputFormat {
        let name = self.optional("format").unwrap_or_default();
        OutputFormat::parse(name).unwrap_or(OutputFormat::Text)
    }
}

/// `--color` is read apart from the rest, because help and errors of usage heed it too.
pub fn colors(words: &[OsString]) -> Colors {
    let mut colors = Colors::Auto;
    let mut previous = "";
    for word in words.iter().take_while(|word| *word != "--") {
        let word = word.to_str().unwrap_or_default();
        let name = match previous {
            "--color" => word,
            _ => word.strip_prefix("--color=").unwrap_or_default(),
        };
        colors = Colors::parse(name).unwrap_or(colors);
        previous = word;
    }
    colors.or_from_environment()
}
