//! One web page that needs nothing else. All text reaches it as JSON, and is only ever set as text.

use serde_json::{Value, json};

use super::exhibit::{Exhibit, Panel};
use super::ink::{color, escaped};
use crate::print::Mark;
use crate::render::markup::Piece;
use crate::render::{FigureNode, Line, harmless};

const PAGE: &str = include_str!("page.html");

/// How the page's script is told of marks.
const CLOSE: u8 = 0;
const OPEN_REDEX: u8 = 1;
const OPEN_BOX: u8 = 2;

/// A piece is its text, or its text with its colour, or where a mark opens or closes.
fn piece(piece: &Piece) -> Value {
    match piece {
        Piece::Text(text, tone) => match color(*tone) {
            Some(color) => json!([harmless(text), color]),
            None => json!(harmless(text)),
        },
        Piece::Open(Mark::Redex) => json!(OPEN_REDEX),
        Piece::Open(_) => json!(OPEN_BOX),
        Piece::Close(_) => json!(CLOSE),
    }
}

fn pieces(line: &Line) -> Value {
    line.0.iter().map(piece).collect()
}

fn node(node: &FigureNode, reasons: &[Line]) -> Value {
    let edge = Line::joined(node.edge_lines.iter().cloned(), " ");
    let term = Line::joined(
        [node.name.clone(), node.label.clone(), node.verdict()],
        "  ",
    );
    json!({
        "edge": pieces(&edge),
        "term": pieces(&term),
        "shape": format!("{:?}", node.shape).to_lowercase(),
        "children": node.children,
        "why": reasons.iter().map(pieces).collect::<Value>(),
    })
}

fn panel(panel: &Panel) -> Value {
    let mut nodes = Vec::new();
    for (index, each) in panel.figure.nodes.iter().enumerate() {
        let reasons = panel.reasons.get(index).map(Vec::as_slice);
        nodes.push(node(each, reasons.unwrap_or_default()));
    }
    let caption = panel.caption().map(|caption| caption.plain());
    json!({"title": panel.title, "caption": caption, "nodes": nodes})
}

pub fn html(exhibit: &Exhibit, panels: &[Panel]) -> String {
    let size = match exhibit.framing.fit {
        Some(size) => format!("width: {}px; height: {}px", size.width, size.height),
        None => "height: 100vh".to_owned(),
    };
    // Escaped like this, no text can end the script element.
    let data = panels
        .iter()
        .map(panel)
        .collect::<Value>()
        .to_string()
        .replace('<', "\\u003c");
    let (before, after) = PAGE
        .split_once("{{data}}")
        .expect("the page has a place for it");
    [
        before
            .replace("{{size}}", &size)
            .replace("{{title}}", &escaped(&exhibit.title)),
        data,
        after.to_owned(),
    ]
    .concat()
}
