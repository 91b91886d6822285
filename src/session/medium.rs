//! What results are worded for.

use crate::print::Style;

#[derive(Clone, Copy, Debug)]
pub struct Medium {
    pub style: Style,
    /// In columns.
    pub width: usize,
}
