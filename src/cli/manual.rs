//! What is generated from the command line's definition: completions and the manual page.

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::Arguments;
use super::definition::{STATUSES, command};
use crate::command::Output;
use crate::render::Block;
use crate::session::{Exit, Failure};

pub fn print_completions(arguments: Arguments, out: &mut dyn Output) -> Result<Exit, Failure> {
    let shell: Shell = *arguments.0.get_one("SHELL").expect("it is required");
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "narrows", &mut script);
    out.show(raw(&script));
    Ok(Exit::Done)
}

pub fn print_page(out: &mut dyn Output) -> Result<Exit, Failure> {
    let page = page().map_err(|error| error.to_string())?;
    out.show(raw(&page));
    Ok(Exit::Done)
}

fn raw(text: &[u8]) -> Block {
    Block::Raw(String::from_utf8_lossy(text).trim_end().to_owned())
}

/// One page for the program and all its subcommands.
fn page() -> io::Result<Vec<u8>> {
    let whole = command().disable_help_subcommand(true);
    let man = Man::new(whole.clone());
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    write_usage(&man, &mut page)?;
    for subcommand in whole.get_subcommands() {
        write_subcommand(subcommand, &mut page)?;
    }
    writeln!(page, ".SH \"EXIT STATUS\"\n.nf\n{STATUSES}\n.fi")?;
    Ok(page)
}

fn write_usage(man: &Man, page: &mut Vec<u8>) -> io::Result<()> {
    man.render_synopsis_section(page)?;
    man.render_description_section(page)?;
    man.render_options_section(page)
}

fn write_subcommand(subcommand: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let name = subcommand.get_name();
    let alone = subcommand
        .clone()
        .bin_name(format!("narrows {name}"))
        .disable_help_flag(true);
    let mut sections = Vec::new();
    write_usage(&Man::new(alone), &mut sections)?;
    writeln!(page, ".SH \"NARROWS {}\"", name.to_uppercase())?;
    for line in String::from_utf8_lossy(&sections).lines() {
        // Its sections become paragraphs of one section.
        let line = if line.starts_with(".SH") { ".PP" } else { line };
        writeln!(page, "{line}")?;
    }
    Ok(())
}
