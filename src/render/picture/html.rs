//! One web page that needs nothing else. All text reaches it as JSON, and is only ever set as text.

use serde_json::{Value, json};

use super::exhibit::{Exhibit, Panel};
use super::ink::{color, escaped};
use crate::print::Mark;
use crate::render::markup::Piece;
use crate::render::{Line, harmless};

const PAGE: &str = include_str!("page.html");

/// A piece is its text, or its text with its colour, or where a mark opens or closes.
fn pieces(line: &Line) -> Value {
    let piece = |piece: &Piece| match piece {
        Piece::Text(text, tone) => color(*tone).map_or_else(
            || json!(harmless(text)),
            |color| json!([harmless(text), color]),
        ),
        Piece::Open(mark) => json!(if *mark == Mark::Redex { 1 } else { 2 }),
        Piece::Close(_) => json!(0),
    };
    line.0.iter().map(piece).collect()
}

fn panel(panel: &Panel) -> Value {
    let nodes = panel.figure.nodes.iter().enumerate().map(|(index, node)| {
        json!({
            "edge": pieces(&Line::joined(node.edge_lines.iter().cloned(), " ")),
            "term": pieces(&Line::joined([node.name.clone(), node.label.clone(), node.verdict()], "  ")),
            "shape": format!("{:?}", node.shape).to_lowercase(),
            "children": node.children,
            "why": panel.reasons.get(index).into_iter().flatten().map(pieces).collect::<Value>(),
        })
    });
    json!({"title": panel.title, "caption": panel.caption().map(|caption| caption.plain()), "nodes": nodes.collect::<Value>()})
}

pub fn html(exhibit: &Exhibit) -> String {
    // Escaped like this, no text can end the script element.
    let data = exhibit
        .panels
        .iter()
        .map(panel)
        .collect::<Value>()
        .to_string()
        .replace('<', "\\u003c");
    let (before, after) = PAGE
        .split_once("{{data}}")
        .expect("the page has a place for it");
    [
        before.replace("{{title}}", &escaped(&exhibit.title)),
        data,
        after.to_owned(),
    ]
    .concat()
}
