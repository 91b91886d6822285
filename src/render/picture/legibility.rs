//! What to fold in a picture whose text would be too small.

use super::composition::{Composition, Room};
use super::exhibit::{Exhibit, Panel, Subject};
use crate::settings::Fold;

const FOLD: &str = "fold the runs of single steps with --fold runs";

/// Each way out that it names by a figure has been tried, and can be read.
pub fn advice(exhibit: &Exhibit, room: Room) -> String {
    let trial = Trial { exhibit, room };
    let fold = exhibit.framing.fold;
    let mut ways = Vec::new();
    if fold == Fold::None && trial.is_legible(Fold::Runs, usize::MAX) {
        ways.push(FOLD.to_owned());
    }
    if matches!(exhibit.subject, Subject::Tree | Subject::Comparison) {
        let depth = trial.deepest_legible(fold);
        if fold == Fold::None && ways.is_empty() {
            let folded = trial.deepest_legible(Fold::Runs);
            let deeper = folded.filter(|_| folded > depth);
            ways.extend(deeper.map(|depth| format!("{FOLD} and stop at depth {depth}")));
        }
        ways.extend(depth.map(|depth| format!("stop at depth {depth}")));
    }
    if exhibit.subject == Subject::Comparison && exhibit.panels.len() > 2 {
        ways.push("compare fewer strategies".to_owned());
    }
    if !ways.is_empty() {
        return ways.join("; or ");
    }
    let less = match exhibit.subject {
        Subject::Tree | Subject::Comparison => "take a smaller goal",
        Subject::Derivation => "draw the :path to an earlier node",
        Subject::DefinitionalTree => "show it as text",
        Subject::Term => "draw a part of it with :term POSITION",
    };
    format!("no folding is enough: give it more room, or {less}")
}

struct Trial<'a> {
    exhibit: &'a Exhibit,
    room: Room,
}

impl Trial<'_> {
    fn is_legible(&self, fold: Fold, depth: usize) -> bool {
        let abridge = |panel: &Panel| panel.down_to(depth).folded(fold);
        let panels: Vec<Panel> = self.exhibit.panels.iter().map(abridge).collect();
        let order = self.exhibit.framing.order;
        Composition::fitted(&panels, order, self.room).zoom >= self.room.least_zoom
    }

    /// The root alone does not count.
    fn deepest_legible(&self, fold: Fold) -> Option<usize> {
        let whole = self.exhibit.panels.iter().map(|panel| panel.figure.depth());
        let (mut legible, mut illegible) = (0, whole.max()?);
        while illegible - legible > 1 {
            let middle = legible.midpoint(illegible);
            match self.is_legible(fold, middle) {
                true => legible = middle,
                false => illegible = middle,
            }
        }
        (legible > 0).then_some(legible)
    }
}
