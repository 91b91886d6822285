//! One line of a student's answer.

use crate::classroom::attempt::split;

pub const NONE: &str = "none";
/// Not "nothing", which is a value in Curry.
const NONES: [&str; 5] = [NONE, "ninguno", "ninguna", "nada", "∅"];
/// What a list or a drawn tree has before its items.
const MARGIN: [char; 8] = [' ', '\t', '│', '├', '└', '─', '•', '·'];
const TAB_COLUMNS: usize = 4;

/// A line of an answer, as it stands in the file.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub number: usize,
    pub raw: &'a str,
}

impl<'a> Written<'a> {
    /// Without its margin and its comment.
    pub fn text(self) -> &'a str {
        split(self.raw.trim_start_matches(MARGIN), &["%"])[0]
    }

    pub fn indentation(self) -> usize {
        let margin = self.raw.chars().take_while(|own| MARGIN.contains(own));
        margin
            .map(|own| if own == '\t' { TAB_COLUMNS } else { 1 })
            .sum()
    }

    pub fn says_none(self) -> bool {
        NONES.contains(&&*self.text().trim_end_matches('.').to_lowercase())
    }
}
