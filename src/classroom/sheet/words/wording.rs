//! What a language must be able to say.

use crate::classroom::sheet::remark::Note;
use crate::classroom::sheet::tasks::Statement;
use crate::program::Class;
use crate::render::Line;

/// The labels of a sheet and of a table of marks.
#[derive(Clone, Copy)]
pub enum Label {
    Sheet,
    Name,
    Program,
    Key,
    File,
    Total,
}

pub trait Wording {
    fn label(&self, label: Label) -> &'static str;

    fn points(&self, points: usize) -> String;

    fn score(&self, points: usize, of: usize) -> String;

    fn question(&self, number: usize) -> String;

    fn line(&self, number: usize) -> String;

    /// A student may name a class in any language.
    fn class(&self, class: Class) -> &'static str;

    fn verdict(&self, holds: bool) -> &'static str;

    fn statement(&self, statement: &Statement) -> Line;

    /// The settings that a student must know of, as in `equality strict`.
    fn settings(&self, settings: &str) -> String;

    /// The comment at the top of a blank file.
    fn how_to_fill_in(&self) -> &'static str;

    /// The examples must answer no question: the symbols in them are of no lesson.
    fn how_to_answer(&self, statement: &Statement) -> &'static str;

    fn note(&self, note: &Note) -> String;
}
