//! Where a student is in a lesson, as the session file has it.

use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bookmark {
    pub script: Origin,
    pub place: Place,
    /// Whether a quiz was asking about the current node.
    pub is_in_quiz: bool,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Origin {
    /// By its number, so that the place holds in any wording.
    BuiltIn(usize),
    /// The whole text, as the file may be gone.
    File { folder: String, lines: Vec<String> },
}

/// Lines of prose are not counted, as their number depends on the wording.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    /// How many have been begun.
    pub paragraphs: usize,
    /// How many of the last one's have been run.
    pub commands: usize,
}
