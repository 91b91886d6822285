//! What a picture shows, in whichever format.

use crate::render::figure::Figure;
use crate::render::markup::{Line, Tone};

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

impl Panel {
    pub(super) fn caption(&self) -> Option<Line> {
        if !self.is_cut {
            return None;
        }
        let nodes = self.figure.nodes.len();
        let words = format!("Cut off at {nodes} nodes: there is more below those marked …");
        Some(Tone::Notice.of(words))
    }
}
