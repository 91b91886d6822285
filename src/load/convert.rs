//! A loaded program as a file of any format.

use crate::curry;
use crate::format::{Format, ari, flp, trs};
use crate::print::{Document, Inexpressible, Style, Written};

pub fn convert(
    document: &Document,
    format: Format,
    style: Style,
) -> Result<Written, Inexpressible> {
    match format {
        Format::Flp => Ok(flp::write(document, style)),
        Format::Ari => ari::write(document),
        Format::Trs => trs::write(document),
        Format::Curry => curry::write(document),
        Format::Rec => Err(Inexpressible("a program without sorts", Vec::new())),
    }
}
