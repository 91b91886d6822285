//! Characters and strings between their quotes.

use unicode_width::UnicodeWidthChar;

use crate::print::notation::Style;
use crate::term::quoting::{self, is_ascii_shown};

/// `show` keeps to ASCII, and the other styles to what can be seen.
pub fn quoted(characters: impl IntoIterator<Item = char>, quote: char, style: Style) -> String {
    let is_visible = |own: char| {
        own.width().is_some_and(|width| width > 0) && !own.is_whitespace() && !own.is_control()
    };
    quoting::quoted(characters, quote, |own| {
        is_ascii_shown(own) || (style != Style::Show && is_visible(own))
    })
}
