//! The subcommands that work on a sheet.

use std::path::PathBuf;

use super::arguments::Arguments;
use crate::classroom::sheet::{Filling, Sheet};
use crate::command::{Output, OutputFormat, batch, read_sheet};
use crate::repl::{self, Activity};
use crate::session::{Exit, Failure};

pub fn sheet(arguments: Arguments, out: &mut dyn Output) -> Result<Exit, Failure> {
    use OutputFormat::{Html, Latex, Text, Tikz};
    let format = arguments.format();
    if !matches!(format, Text | Latex | Tikz | Html) {
        let message = format!("sheet has no {} format", format.name());
        return Err(Failure::with_help(
            message,
            "it writes text, latex and html",
        ));
    }
    let filling = match (arguments.has("blank"), arguments.has("key")) {
        (true, _) => Some(Filling::Blank),
        (_, true) => Some(Filling::Key),
        _ => None,
    };
    batch::print_sheet(&open(arguments, out)?, filling, format, out)?;
    Ok(Exit::Done)
}

pub fn mark(arguments: Arguments, out: &mut dyn Output) -> Result<Exit, Failure> {
    use OutputFormat::{Csv, Json, Text};
    let format = arguments.format();
    if !matches!(format, Text | Csv | Json) {
        let message = format!("mark has no {} format", format.name());
        return Err(Failure::with_help(message, "it writes text, csv and json"));
    }
    let files: Vec<PathBuf> = arguments.all("ANSWERS");
    batch::print_marks(&open(arguments, out)?, &files, format, out)?;
    Ok(Exit::Done)
}

fn open(arguments: Arguments, out: &mut dyn Output) -> Result<Sheet, Failure> {
    repl::enter(Activity::Working);
    read_sheet(&arguments.files()[0], arguments.settings(), out)
}
