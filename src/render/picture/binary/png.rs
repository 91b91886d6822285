//! PNG.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::Size;

use super::scene::{cannot_draw, parsed};
use crate::render::picture::provenance::stamp_of_bytes;

/// Each takes four bytes, and four more while it is encoded. A screen of 8K has fewer.
const MOST_PIXELS: f32 = 34e6;
/// Many programs read no longer side.
const LONGEST_SIDE: f32 = 32_000.0;
/// Pixels to one of the SVG's: sharp on a projector if there is room, and else still legible.
const ZOOMS: [f32; 4] = [2.0, 1.5, 1.0, 0.75];
/// The signature and the header chunk, which must come first.
const HEADER_BYTES: usize = 33;

/// A fitted picture has exactly the size of its SVG.
pub fn png(svg: &str, is_fitted: bool) -> Result<Vec<u8>, String> {
    let tree = parsed(svg)?;
    let size = tree.size();
    let zooms = if is_fitted { &[1.0][..] } else { &ZOOMS };
    let Some(&zoom) = zooms.iter().find(|&&zoom| has_room(size, zoom)) else {
        return Err(format!(
            "a picture of {:.0} by {:.0} pixels is too large for a PNG; PDF and SVG can hold it",
            size.width(),
            size.height()
        ));
    };
    // Rounding up would leave an edge that the background covers only in part.
    let [width, height] = [size.width(), size.height()].map(|side| (side * zoom) as u32);
    let mut pixels = Pixmap::new(width, height).ok_or_else(|| cannot_draw("it is empty"))?;
    let scale = Transform::from_scale(zoom, zoom);
    resvg::render(&tree, scale, &mut pixels.as_mut());
    let plain = pixels.encode_png().map_err(cannot_draw)?;
    let (header, rest) = plain.split_at(HEADER_BYTES);
    Ok([header, &comment(&plain), rest].concat())
}

fn has_room(size: Size, zoom: f32) -> bool {
    let [width, height] = [size.width() * zoom, size.height() * zoom];
    width * height <= MOST_PIXELS && width.max(height) <= LONGEST_SIDE
}

pub fn is_export(bytes: &[u8]) -> bool {
    let Some((start, rest)) = bytes.split_at_checked(HEADER_BYTES + comment(&[]).len()) else {
        return false;
    };
    let (header, stamp) = start.split_at(HEADER_BYTES);
    stamp == comment(&[header, rest].concat())
}

/// A chunk of text. It is as long for one file as for any other.
fn comment(plain: &[u8]) -> Vec<u8> {
    let data = format!("Comment\0{}", stamp_of_bytes(plain));
    let length = (data.len() as u32).to_be_bytes();
    let typed = [b"tEXt", data.as_bytes()].concat();
    [&length[..], &typed, &crc32fast::hash(&typed).to_be_bytes()].concat()
}
