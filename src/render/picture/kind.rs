//! The formats of a picture.

use super::exhibit::Exhibit;
use super::provenance::{self, Comment};
use super::{dot, html, svg, tikz};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Dot,
    Svg,
    Tikz,
    Html,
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
            Self::Html => 5000,
        }
    }

    pub fn draw(self, mut exhibit: Exhibit) -> Result<Drawn, String> {
        for panel in &mut exhibit.panels {
            panel.is_cut |= panel.figure.truncate(self.most_nodes());
        }
        let text = match self {
            Self::Dot => dot::dot(&exhibit.panels[0]),
            Self::Svg => svg::svg(&exhibit.title, &exhibit.panels[0]),
            Self::Tikz if exhibit.is_derivation => tikz::derivation(&exhibit.panels[0]),
            Self::Tikz => tikz::tree(&mut exhibit.panels[0]),
            Self::Html => html::html(&exhibit),
        };
        let comment = match self {
            Self::Dot => Comment::DOT,
            Self::Svg | Self::Html => Comment::XML,
            Self::Tikz => Comment::TEX,
        };
        Ok(Drawn {
            bytes: provenance::stamped(&text, comment).into_bytes(),
            is_cut: exhibit.panels[0].is_cut,
        })
    }

    /// Whether narrows drew this, in whichever format, and nobody has changed it since.
    pub fn is_export(bytes: &[u8]) -> bool {
        str::from_utf8(bytes).is_ok_and(provenance::is_export)
    }
}
