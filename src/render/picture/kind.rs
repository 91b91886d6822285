//! The formats of a picture.

use super::exhibit::Exhibit;
use super::provenance::{self, Comment};
use super::{binary, dot, html, svg, tikz, typography};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Dot,
    Svg,
    Tikz,
    Html,
    Pdf,
    Png,
}

/// A picture's file.
pub struct Drawn {
    pub bytes: Vec<u8>,
    /// Whether nodes that were asked for are left out.
    pub is_cut: bool,
}

impl Picture {
    /// More would be of no use, or more than the program that reads it can take.
    pub fn most_nodes(self) -> usize {
        match self {
            Self::Dot | Self::Svg => 2000,
            Self::Tikz => 300,
            Self::Pdf | Self::Png => 500,
            Self::Html => 5000,
        }
    }

    pub fn draw(self, mut exhibit: Exhibit) -> Result<Drawn, String> {
        for panel in &mut exhibit.panels {
            panel.is_cut |= panel.figure.truncate(self.most_nodes());
            typography::loosen_conjunctions(&mut panel.figure);
        }
        let text = match self {
            Self::Dot => dot::dot(&exhibit.panels[0]),
            Self::Svg | Self::Pdf | Self::Png => svg::svg(&exhibit.title, &exhibit.panels[0]),
            Self::Tikz if exhibit.is_derivation => tikz::derivation(&mut exhibit.panels[0]),
            Self::Tikz => tikz::tree(&mut exhibit.panels[0]),
            Self::Html => html::html(&exhibit),
        };
        Ok(Drawn {
            bytes: self.file(&text, false)?,
            is_cut: exhibit.panels[0].is_cut,
        })
    }

    /// The stamped file. For PDF and PNG, the text is that of the SVG.
    fn file(self, text: &str, is_fitted: bool) -> Result<Vec<u8>, String> {
        let comment = match self {
            Self::Pdf => return binary::pdf(text),
            Self::Png => return binary::png(text, is_fitted),
            Self::Dot => Comment::DOT,
            Self::Svg | Self::Html => Comment::XML,
            Self::Tikz => Comment::TEX,
        };
        Ok(provenance::stamped(text, comment).into_bytes())
    }

    /// Whether narrows drew this, in whichever format, and nobody has changed it since.
    pub fn is_export(bytes: &[u8]) -> bool {
        str::from_utf8(bytes).is_ok_and(provenance::is_export) || binary::is_export(bytes)
    }
}
