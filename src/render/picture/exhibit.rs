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

impl Exhibit {
    /// One figure, with no reasons beside it.
    pub fn of_figure(title: String, figure: Figure) -> Self {
        let panel = Panel {
            title: title.clone(),
            is_cut: figure.is_cut(),
            figure,
            reasons: Vec::new(),
        };
        Self {
            title,
            panels: vec![panel],
            is_derivation: false,
        }
    }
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
