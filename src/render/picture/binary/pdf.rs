//! PDF: one page, with text that can be searched and copied.

use svg2pdf::{ConversionOptions, PageOptions};

use super::scene::{cannot_draw, parsed};
use crate::render::picture::provenance::stamp_of_bytes;

const POINTS_PER_INCH: f32 = 72.0;
/// As in a browser, so that a size that was given in centimetres is that of the page.
const PIXELS_PER_INCH: f32 = 96.0;
/// In points. Readers need not show a larger page.
const LONGEST_SIDE: f32 = 14_400.0;
/// A PDF ends with this word, the place of its index, and `%%EOF`. A comment before it moves nothing.
const ENDING: &[u8] = b"startxref";

/// As large as the SVG, unless the page would be too large.
pub fn pdf(svg: &str) -> Result<Vec<u8>, String> {
    let tree = parsed(svg)?;
    let longest = tree.size().width().max(tree.size().height());
    let page = PageOptions {
        dpi: PIXELS_PER_INCH.max(POINTS_PER_INCH * longest / LONGEST_SIDE),
    };
    let plain = svg2pdf::to_pdf(&tree, ConversionOptions::default(), page).map_err(cannot_draw)?;
    let (body, ending) = split(&plain).expect("a PDF has an ending");
    Ok([body, &comment(&plain), ending].concat())
}

pub fn is_export(bytes: &[u8]) -> bool {
    let Some((stamped_body, ending)) = split(bytes) else {
        return false;
    };
    let Some(length) = stamped_body.len().checked_sub(comment(&[]).len()) else {
        return false;
    };
    let (body, stamp) = stamped_body.split_at(length);
    stamp == comment(&[body, ending].concat())
}

fn split(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let mut words = bytes.windows(ENDING.len());
    Some(bytes.split_at(words.rposition(|word| word == ENDING)?))
}

/// It is as long for one file as for any other.
fn comment(plain: &[u8]) -> Vec<u8> {
    format!("% {}\n", stamp_of_bytes(plain)).into_bytes()
}
