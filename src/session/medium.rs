//! What results are worded for.

use crate::print::Style;
use crate::render::Surface;

#[derive(Clone, Copy, Debug)]
pub struct Medium {
    pub style: Style,
    pub surface: Surface,
    /// In columns.
    pub width: usize,
}
