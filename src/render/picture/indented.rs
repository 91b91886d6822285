//! A tree with a row for each node: its branch, the step, an arrow and the node.

use super::drawing::{Item, LINE, Point};
use super::node_box::{NodeBox, Placed};
use crate::render::figure::Figure;
use crate::render::markup::Tone;
use crate::settings::SearchOrder;

/// For each level. All lengths are in widths of a character.
const INDENT: f64 = 2.5;
/// From the start of a row to the line from which its children hang.
const TRUNK: f64 = 0.6;
/// From one row to the next. A second underline must stay clear of a frame below it.
const ROW: f64 = LINE + 0.15;
const ARROW: f64 = 2.0;
/// Between a line and the text at its end.
const OFF_TEXT: f64 = 0.5;

pub fn place(figure: &Figure) -> Placed {
    let mut placed = Placed::new(figure.nodes.len());
    // Where the branch of each node leaves its parent's row.
    let mut trunks: Vec<Option<Point>> = vec![None; figure.nodes.len()];
    for (row, index) in figure.in_order_of(SearchOrder::Dfs).into_iter().enumerate() {
        let node = &figure.nodes[index];
        let (mut x, top) = (node.indent as f64 * INDENT, row as f64 * ROW);
        let middle = top + LINE / 2.0;
        for &child in &node.children {
            trunks[child] = Some([x + TRUNK, top + LINE]);
        }
        let part = &mut placed.parts[index];
        if let Some(trunk) = trunks[index].filter(|_| !node.is_folded()) {
            let branch = vec![trunk, [trunk[0], middle], [x - OFF_TEXT, middle]];
            part.items.push(path(branch, false));
        }
        if !node.edge.is_empty() {
            part.flush_left([x, top], std::slice::from_ref(&node.edge));
            x += node.edge.width() as f64 + OFF_TEXT;
            let arrow = vec![[x, middle], [x + ARROW, middle]];
            part.items.push(path(arrow, true));
            x += ARROW + OFF_TEXT;
        }
        placed.put(index, &NodeBox::in_one_line(node), [x, top]);
    }
    placed
}

fn path(points: Vec<Point>, has_arrow: bool) -> Item {
    Item::Path {
        points,
        has_arrow,
        tone: Tone::Faint,
    }
}
