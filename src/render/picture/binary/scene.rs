//! An SVG as the renderers take it: shapes, and text that is set.

use resvg::usvg::{FontResolver, Options, Tree};

use super::font;
use crate::limits;

/// Each is kept as an outline, which takes some three kilobytes.
pub const MOST_CHARACTERS: usize = 100_000;

pub fn parsed(svg: &str) -> Result<Tree, String> {
    if characters(svg) > MOST_CHARACTERS {
        return Err("the picture has too much text for PDF or PNG; SVG can hold it".to_owned());
    }
    let options = Options {
        font_resolver: interruptible_resolver(),
        fontdb: font::database().into(),
        ..Options::default()
    };
    Tree::from_str(&font::adapted(svg), &options).map_err(cannot_draw)
}

/// How many there are between the tags.
fn characters(svg: &str) -> usize {
    let texts = svg.split('<').filter_map(|rest| rest.split_once('>'));
    texts.map(|(_, text)| text.chars().count()).sum()
}

/// Setting the text is the longest part of the work, and asks for a font at each line.
fn interruptible_resolver() -> FontResolver<'static> {
    let select = FontResolver::default_font_selector();
    FontResolver {
        select_font: Box::new(move |font, fonts| {
            limits::check();
            select(font, fonts)
        }),
        ..FontResolver::default()
    }
}

pub fn cannot_draw(cause: impl std::fmt::Display) -> String {
    format!("the picture cannot be drawn: {cause}")
}
