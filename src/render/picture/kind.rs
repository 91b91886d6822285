//! The formats of a picture.

use super::composition::{Composition, Room};
use super::exhibit::{Exhibit, Panel, Subject};
use super::provenance::{self, Comment};
use super::{beamer, binary, dot, html, legibility, svg, tikz, typography};
use crate::settings::Size;
use crate::source::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Dot,
    Svg,
    Tikz,
    Beamer,
    Html,
    Pdf,
    Png,
}

/// A picture's file.
pub struct Drawn {
    pub bytes: Vec<u8>,
    /// Whether nodes that were asked for are left out.
    pub is_cut: bool,
    /// What it shows, in a line for each figure.
    pub contents: Vec<String>,
    /// That its text is too small to be read, and what to do about it.
    pub warning: Option<Diagnostic>,
}

impl Picture {
    /// More would be of no use, or more than the program that reads it can take.
    pub fn most_nodes(self) -> usize {
        match self {
            Self::Dot | Self::Svg => 2000,
            Self::Tikz => 300,
            // Each node has a slide, so the work of pdflatex grows with the square of this.
            Self::Beamer => 100,
            Self::Pdf | Self::Png => 500,
            Self::Html => 5000,
        }
    }

    pub fn draw(self, mut exhibit: Exhibit) -> Result<Drawn, String> {
        // A page shows one panel at a time.
        let most = match self {
            Self::Html => self.most_nodes(),
            _ => self.most_nodes() / exhibit.panels.len(),
        };
        for panel in &mut exhibit.panels {
            panel.is_cut |= panel.figure.truncate(most);
            typography::loosen_conjunctions(&mut panel.figure);
        }
        let framing = exhibit.framing;
        let folded = exhibit
            .panels
            .iter()
            .map(|panel| panel.folded(framing.fold));
        let mut panels: Vec<Panel> = folded.collect();
        let (text, warning) = match self {
            Self::Dot => (dot::dot(&panels, framing.fit), None),
            Self::Html => (html::html(&exhibit, &panels), None),
            // Only TeX knows how large its mathematics is, so one that must fit is laid out like a tree.
            Self::Tikz if exhibit.subject == Subject::Derivation && framing.fit.is_none() => {
                (tikz::derivation(&mut panels[0]), None)
            }
            _ => self.laid_out(&exhibit, &panels),
        };
        // The other strategies of a page are only extras.
        let asked_for = match exhibit.subject {
            Subject::Comparison => &panels[..],
            _ => &panels[..1],
        };
        Ok(Drawn {
            bytes: self.file(&text, framing.fit.is_some())?,
            is_cut: asked_for.iter().any(|panel| panel.is_cut),
            contents: exhibit.contents(asked_for),
            warning,
        })
    }

    /// For the formats in which narrows places everything itself.
    fn laid_out(self, exhibit: &Exhibit, panels: &[Panel]) -> (String, Option<Diagnostic>) {
        let room = self.room(exhibit.framing.fit);
        let composition = match room {
            Some(room) => Composition::fitted(panels, exhibit.framing.order, room),
            None => Composition::free(panels, exhibit.framing.order),
        };
        let text = match self {
            Self::Tikz => tikz::tree(&composition),
            Self::Beamer => beamer::document(exhibit, &composition),
            _ => svg::svg(&exhibit.title, &composition),
        };
        let too_small = room.filter(|room| composition.zoom < room.least_zoom);
        let warning = too_small.map(|room| {
            let [size, least] = [composition.zoom, room.least_zoom].map(|zoom| self.font(zoom));
            let message =
                format!("the picture is too small to read: its text is {size}, and needs {least}");
            Diagnostic::warning(message).help(legibility::advice(exhibit, room))
        });
        (text, warning)
    }

    fn room(self, fit: Option<Size>) -> Option<Room> {
        match self {
            Self::Beamer => Some(beamer::room(fit)),
            Self::Tikz => fit.map(tikz::room),
            _ => fit.map(svg::room),
        }
    }

    /// The size of the text, with its unit. It is rounded down, so that too little never looks like enough.
    fn font(self, zoom: f64) -> String {
        let (usual, unit) = match self {
            Self::Tikz | Self::Beamer => (tikz::FONT, "pt"),
            _ => (svg::FONT, "px"),
        };
        format!("{} {unit}", (usual * zoom * 10.0 + 1e-9).floor() / 10.0)
    }

    /// The stamped file. For PDF and PNG, the text is that of the SVG.
    fn file(self, text: &str, is_fitted: bool) -> Result<Vec<u8>, String> {
        let comment = match self {
            Self::Pdf => return binary::pdf(text),
            Self::Png => return binary::png(text, is_fitted),
            Self::Dot => Comment::DOT,
            Self::Svg | Self::Html => Comment::XML,
            Self::Tikz | Self::Beamer => Comment::TEX,
        };
        Ok(provenance::stamped(text, comment).into_bytes())
    }

    /// Whether narrows drew this, in whichever format, and nobody has changed it since.
    pub fn is_export(bytes: &[u8]) -> bool {
        str::from_utf8(bytes).is_ok_and(provenance::is_export) || binary::is_export(bytes)
    }
}
