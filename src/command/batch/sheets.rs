//! `narrows sheet` and `narrows mark`.

use std::path::{Path, PathBuf};

use crate::classroom::sheet::{AnswerFile, Filling, Gradebook, Sheet};
use crate::command::context::Reply;
use crate::command::{Output, OutputFormat};
use crate::host;
use crate::render::{Block, harmless};
use crate::session::{Exit, Failure};

/// Without a filling it prints the questions. On paper, they are all that a blank sheet has.
pub fn print_sheet(
    sheet: &Sheet,
    filling: Option<Filling>,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    let on_paper = filling.unwrap_or(Filling::Blank);
    match (format, filling) {
        (OutputFormat::Text, None) => out.show_all(sheet.text()),
        (OutputFormat::Text, Some(filling)) => {
            let lines = sheet.answer_file(filling);
            out.show_all(
                lines
                    .iter()
                    .map(|line| Block::Raw(harmless(line).into_owned())),
            );
        }
        (OutputFormat::Html, _) => out.show(Block::Raw(sheet.html(on_paper))),
        _ => out.show(Block::Raw(sheet.latex(on_paper))),
    }
    Ok(())
}

/// A file that cannot be marked has a row like any other.
pub fn print_marks(
    sheet: &Sheet,
    files: &[PathBuf],
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    let book = Gradebook::of(sheet);
    if format == OutputFormat::Csv {
        out.show(Block::Raw(book.csv_header()));
    }
    let mut rows = Vec::new();
    for file in files.iter().map(Path::new) {
        let row = sheet.mark(&file.to_string_lossy(), AnswerFile::read(file));
        // Its marks would be too low.
        if host::is_interrupted() {
            return Err(Failure::with_exit(Exit::Limit, "interrupted"));
        }
        match format {
            OutputFormat::Csv => out.show(Block::Raw(book.csv(&row))),
            OutputFormat::Json => out.show(Block::Raw(book.json(&row).to_string())),
            _ => {
                out.show_all(book.report(&row));
                rows.push(row);
            }
        }
    }
    if format == OutputFormat::Text {
        out.show(book.table(&rows));
    }
    Ok(())
}
