//! A Beamer document of one frame, which reveals its figure node by node.

use super::composition::{Composition, Room};
use super::exhibit::{Exhibit, Subject};
use super::tikz::{self, Reveal};
use crate::settings::Size;

/// In pixels: 150 by 76 mm, which is what a frame of 16:9 leaves under its title.
const FRAME: Size = Size {
    width: 567,
    height: 287,
};

/// A size that is given counts only where it is less than the frame's.
pub fn room(fit: Option<Size>) -> Room {
    let fit = fit.unwrap_or(FRAME);
    tikz::room(Size {
        width: fit.width.min(FRAME.width),
        height: fit.height.min(FRAME.height),
    })
}

/// It has no text of the user's, which could take a second line.
fn title(exhibit: &Exhibit) -> String {
    let strategy = &exhibit.panels[0].title;
    match exhibit.subject {
        Subject::Tree => format!("Narrowing tree ({strategy})"),
        Subject::Derivation => format!("Derivation ({strategy})"),
        Subject::Comparison => "Strategies compared".to_owned(),
        Subject::DefinitionalTree => "Definitional tree".to_owned(),
        Subject::Term => "Term".to_owned(),
    }
}

/// The figure's width is a share of the line's, so that it also fits a deck of another shape.
pub fn document(exhibit: &Exhibit, composition: &Composition) -> String {
    let title = title(exhibit);
    let share = room(exhibit.framing.fit).size[0] / room(None).size[0];
    let figure = tikz::picture(composition, Reveal::InTurn);
    format!(
        r"\documentclass[aspectratio=169]{{beamer}}
\usepackage{{tikz}}
\setbeamertemplate{{navigation symbols}}{{}}
\setbeamersize{{text margin left=5mm,text margin right=5mm}}
\begin{{document}}
% The frame starts here. It needs only TikZ.
\begin{{frame}}{{{title}}}
\centering
\resizebox{{{share:.3}\linewidth}}{{!}}{{%
{figure}}}
\end{{frame}}
% The frame ends here.
\end{{document}}
"
    )
}
