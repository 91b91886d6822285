//! PDF and PNG. Both are made from a picture's SVG, with a font that is part of the program.

mod font;
mod pdf;
mod png;

use resvg::usvg::{Options, Tree};

pub use pdf::pdf;
pub use png::png;

/// Whether narrows wrote all of this PDF or PNG.
pub fn is_export(bytes: &[u8]) -> bool {
    pdf::is_export(bytes) || png::is_export(bytes)
}

fn parsed(svg: &str) -> Result<Tree, String> {
    let options = Options {
        fontdb: font::database().into(),
        ..Options::default()
    };
    Tree::from_str(&font::adapted(svg), &options).map_err(cannot_draw)
}

fn cannot_draw(cause: impl std::fmt::Display) -> String {
    format!("the picture cannot be drawn: {cause}")
}
