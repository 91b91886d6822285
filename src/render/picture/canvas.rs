//! A figure's drawing as JSON, node by node and in pixels. `page/drawing.js` makes the SVG of it.

use serde_json::{Value, json};

use super::drawing::{Item, Point, Stroke};
use super::ink::color;
use super::layout::Arrangement;
use super::node_box::Placed;
use super::svg::UNIT;
use crate::render::figure::{Figure, Shape};
use crate::render::markup::{Line, Piece, Tone};
use crate::render::markup_json::{runs, tone_class};
use crate::render::theme::harmless;

fn pixels(length: f64) -> f64 {
    (length * UNIT * 10.0).round() / 10.0
}

fn flat(points: &[Point]) -> Vec<f64> {
    points.iter().flatten().copied().map(pixels).collect()
}

/// Its marks are drawn as lines and frames, and its operations are as plain as in any picture.
fn inked(line: &Line) -> Value {
    let text = |piece: &Piece| match piece {
        Piece::Text(text, tone) if color(*tone).is_some() => Some(Piece::Text(text.clone(), *tone)),
        Piece::Text(text, _) => Some(Piece::Text(text.clone(), Tone::Plain)),
        Piece::Open(_) | Piece::Close(_) => None,
    };
    runs(&Line(line.0.iter().filter_map(text).collect()))
}

fn item(item: &Item) -> Value {
    match item {
        Item::Text(at, line) => {
            let width = pixels(line.width() as f64);
            json!({"text": inked(line), "at": flat(&[*at]), "width": width})
        }
        Item::Frame(corners, stroke, tone) => {
            let stroke = match stroke {
                Stroke::Thin => "thin",
                Stroke::Thick => "thick",
                Stroke::Dashed => "dashed",
                Stroke::Dotted => "dotted",
            };
            json!({"frame": flat(corners), "stroke": stroke, "tone": tone_class(*tone)})
        }
        Item::Path {
            points,
            has_arrow,
            tone,
        } => json!({"path": flat(points), "hasArrow": has_arrow, "tone": tone_class(*tone)}),
    }
}

/// The nodes are in the figure's order. Each has its items with those of the edge to it, and the box that it is in.
pub fn canvas(figure: &Figure, arrangement: Arrangement) -> Value {
    let Placed { size, parts, areas } = arrangement.place(figure);
    let mut nodes = Vec::new();
    for ((node, part), area) in figure.nodes.iter().zip(parts).zip(areas) {
        let corner = [0, 1].map(|axis| area.center[axis] - area.size[axis] / 2.0);
        let words = Line::joined([node.name.clone(), node.label.clone(), node.verdict()], " ");
        nodes.push(json!({
            "words": harmless(&words.plain()),
            "children": node.children,
            "hasMore": node.shape == Shape::Cut,
            "box": flat(&[corner, area.size]),
            "items": part.items.iter().map(item).collect::<Value>(),
        }));
    }
    json!({"size": flat(&[size]), "nodes": nodes})
}
