//! Graphviz, with its HTML-like labels.

use super::exhibit::Panel;
use super::ink::{color, escaped};
use crate::print::Mark;
use crate::render::markup::Piece;
use crate::render::{FigureNode, Line, Shape, Tone};

/// A row of a table. Only a cell can have a border, so an inductive position gets one of its own.
fn row(line: &Line) -> String {
    let (mut cells, mut redexes) = (vec![(String::new(), false)], 0);
    for piece in &line.0 {
        match piece {
            Piece::Open(Mark::Redex) => redexes += 1,
            Piece::Close(Mark::Redex) => redexes -= 1,
            Piece::Open(_) | Piece::Close(_) => {
                cells.push((String::new(), matches!(piece, Piece::Open(_))))
            }
            Piece::Text(text, _) if text.is_empty() => {}
            Piece::Text(text, tone) => {
                // Graphviz reads a backslash as an escape, and drops a piece that is only a space.
                let mut text = escaped(text)
                    .replace('\\', "\\\\")
                    .replace(']', "&#93;")
                    .replace(' ', "&#160;");
                let tags = [
                    (redexes > 0).then(|| ("U".to_owned(), "U")),
                    // There is no second underline for a redex inside another.
                    (redexes > 1).then(|| ("B".to_owned(), "B")),
                    (*tone == Tone::Anticipated).then(|| ("I".to_owned(), "I")),
                    color(*tone).map(|color| (format!(r##"FONT COLOR="#{color}""##), "FONT")),
                ];
                for (open, close) in tags.into_iter().flatten() {
                    text = format!("<{open}>{text}</{close}>");
                }
                cells.last_mut().expect("it starts with one").0 += &text;
            }
        }
    }
    // A border would touch the next row.
    let padding = if cells.iter().any(|(_, is_boxed)| *is_boxed) {
        2
    } else {
        0
    };
    let cells: String = cells
        .iter()
        .filter(|(text, _)| !text.is_empty())
        .map(|(text, is_boxed)| format!(r#"<TD BORDER="{}">{text}</TD>"#, u8::from(*is_boxed)))
        .collect();
    format!(
        r#"<TR><TD CELLPADDING="{padding}"><TABLE BORDER="0" CELLSPACING="0" CELLPADDING="1" FIXEDSIZE="FALSE"><TR>{cells}</TR></TABLE></TD></TR>"#
    )
}

fn label(lines: &[Line]) -> String {
    let rows: String = lines
        .iter()
        .filter(|line| !line.is_empty())
        .map(row)
        .collect();
    if rows.is_empty() {
        r#""""#.to_owned()
    } else {
        format!(r#"<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0">{rows}</TABLE>>"#)
    }
}

fn attributes(node: &FigureNode) -> String {
    let border = |style: &str, tone: Tone| {
        format!(
            r##", shape=box, style="rounded,{style}", color="#{}""##,
            color(tone).unwrap_or_default()
        )
    };
    let lines = [
        Line::joined([node.name.clone(), node.label.clone()], " "),
        node.verdict(),
    ];
    format!("label={}", label(&lines))
        + &match node.shape {
            Shape::Value => border("bold", Tone::Success),
            Shape::Failure | Shape::Error => border("dotted", Tone::Failure),
            Shape::Suspended => border("dashed", Tone::Notice),
            Shape::Inner | Shape::Cut => String::new(),
        }
}

pub fn dot(panel: &Panel) -> String {
    let nodes = &panel.figure.nodes;
    let is_wide = nodes.iter().filter(|node| node.children.is_empty()).count() > 12;
    let mut text = format!(
        "digraph narrows {{\n  graph [ordering=out, rankdir={}, ranksep=0.25, nodesep=0.25, fontname=\"monospace\"];\n",
        if is_wide { "LR" } else { "TB" }
    );
    text += "  node [shape=plaintext, fontname=\"monospace\", fontsize=12, margin=0.05, height=0.2];\n  edge [color=\"#666666\", arrowsize=0.6];\n";
    text.extend(
        panel
            .caption()
            .map(|caption| format!("  label={};\n", label(&[caption]))),
    );
    for (index, node) in nodes.iter().enumerate() {
        text += &format!("  n{index} [{}];\n", attributes(node));
        for &child in &node.children {
            // The label of an edge is a node on it: Graphviz lets real ones collide, and reorders for them.
            text += &match &nodes[child].edge_lines[..] {
                [] => format!("  n{index} -> n{child} [arrowhead=none];\n"),
                lines => format!(
                    "  e{child} [label={}, fontsize=10];\n  n{index} -> e{child} [arrowhead=none];\n  e{child} -> n{child};\n",
                    label(lines)
                ),
            };
        }
    }
    text + "}\n"
}
