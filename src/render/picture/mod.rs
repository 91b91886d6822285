//! Figures for slides and sheets: Graphviz, SVG, TikZ and a web page.

mod dot;
mod html;
mod latex;
mod layout;
mod svg;
mod tikz;

use super::{Figure, Line, Tone};
use crate::syntax::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Dot,
    Svg,
    Tikz,
    Html,
}

/// One figure, with the reasons for each of its nodes if a page is to show them.
pub struct Panel {
    pub title: String,
    pub figure: Figure,
    pub reasons: Vec<Vec<Line>>,
    /// Whether nodes that were asked for are left out.
    pub is_cut: bool,
}

/// Only a page shows more than the first panel.
pub struct Exhibit {
    pub title: String,
    pub panels: Vec<Panel>,
    pub is_derivation: bool,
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

    /// The text of the file, and whether the figure is cut.
    pub fn draw(self, mut exhibit: Exhibit) -> (String, bool) {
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
        (text, exhibit.panels[0].is_cut)
    }
}

impl Panel {
    fn caption(&self) -> Option<Line> {
        let nodes = self.figure.nodes.len();
        self.is_cut.then(|| {
            Tone::Notice.of(format!(
                "Cut off at {nodes} nodes: there is more below those marked …"
            ))
        })
    }
}

/// Dark enough for a projector and for print.
fn color(tone: Tone) -> Option<&'static str> {
    match tone {
        Tone::Term(Role::Variable) => Some("006B73"),
        Tone::Faint => Some("666666"),
        Tone::Label => Some("1F4FA3"),
        Tone::Success => Some("1B6E20"),
        Tone::Failure => Some("B3261E"),
        Tone::Notice => Some("8A5A00"),
        Tone::Anticipated => Some("8E24AA"),
        _ => None,
    }
}

/// For XML and HTML, in text and in attributes.
fn escaped(text: &str) -> String {
    super::harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
