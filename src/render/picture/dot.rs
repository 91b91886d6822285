//! Graphviz, with its HTML-like labels.

use super::exhibit::Panel;
use super::ink::{color, escaped};
use crate::print::Mark;
use crate::render::markup::Piece;
use crate::render::{FigureNode, Line, Shape, Tone};
use crate::settings::Size;

/// A tree with more leaves than this grows to the right.
const MOST_LEAVES_ABREAST: usize = 12;
const PIXELS_IN_INCH: f64 = 96.0;

/// Only a cell can have a border, so an inductive position gets one of its own.
#[derive(Default)]
struct Cell {
    text: String,
    is_boxed: bool,
}

fn cells(line: &Line) -> Vec<Cell> {
    let mut cells = vec![Cell::default()];
    let mut redexes = 0;
    for piece in &line.0 {
        match piece {
            Piece::Open(Mark::Redex) => redexes += 1,
            Piece::Close(Mark::Redex) => redexes -= 1,
            Piece::Open(_) => cells.push(Cell {
                text: String::new(),
                is_boxed: true,
            }),
            Piece::Close(_) => cells.push(Cell::default()),
            Piece::Text(text, _) if text.is_empty() => {}
            Piece::Text(text, tone) => {
                let cell = cells.last_mut().expect("it starts with one");
                cell.text += &styled(text, *tone, redexes);
            }
        }
    }
    cells
}

/// `redexes` is how many the text is inside.
fn styled(text: &str, tone: Tone, redexes: i32) -> String {
    // Graphviz reads a backslash as an escape, and drops a piece that is only a space.
    let mut text = escaped(text)
        .replace('\\', "\\\\")
        .replace(']', "&#93;")
        .replace(' ', "&#160;");
    if redexes > 0 {
        text = format!("<U>{text}</U>");
    }
    // There is no second underline for a redex inside another.
    if redexes > 1 {
        text = format!("<B>{text}</B>");
    }
    if tone == Tone::Anticipated {
        text = format!("<I>{text}</I>");
    }
    if let Some(color) = color(tone) {
        text = format!(r##"<FONT COLOR="#{color}">{text}</FONT>"##);
    }
    text
}

fn row(line: &Line) -> String {
    let mut padding = 0;
    let mut inside = String::new();
    for Cell { text, is_boxed } in cells(line) {
        let mut border = 0;
        if is_boxed {
            border = 1;
            // The border would touch the next row.
            padding = 2;
        }
        if !text.is_empty() {
            inside += &format!(r#"<TD BORDER="{border}">{text}</TD>"#);
        }
    }
    format!(
        r#"<TR><TD CELLPADDING="{padding}"><TABLE BORDER="0" CELLSPACING="0" CELLPADDING="1" FIXEDSIZE="FALSE"><TR>{inside}</TR></TABLE></TD></TR>"#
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

pub fn dot(panels: &[Panel], fit: Option<Size>) -> String {
    let nodes = panels.iter().flat_map(|panel| &panel.figure.nodes);
    let leaves = nodes.filter(|node| node.children.is_empty()).count();
    let direction = if leaves > MOST_LEAVES_ABREAST {
        "LR"
    } else {
        "TB"
    };
    let mut text = format!(
        r##"digraph narrows {{
  graph [ordering=out, rankdir={direction}, ranksep=0.25, nodesep=0.25, fontname="monospace"];
  node [shape=plaintext, fontname="monospace", fontsize=12, margin=0.05, height=0.2];
  edge [color="#666666", arrowsize=0.6];
"##
    );
    if let Some(size) = fit {
        let [width, height] = size.sides().map(|side| side / PIXELS_IN_INCH);
        text += &format!("  size=\"{width:.3},{height:.3}!\";\n");
    }
    if let [panel] = panels {
        return text + &statements(panel, None, 0) + "}\n";
    }
    let mut first = 0;
    for panel in panels {
        let inside = statements(panel, Some(Tone::Label.of(&panel.title)), first);
        text += &format!("  subgraph cluster{first} {{\n  color=\"#cccccc\";\n{inside}  }}\n");
        first += panel.figure.nodes.len();
    }
    text + "}\n"
}

/// Its nodes are numbered from `first`.
fn statements(panel: &Panel, title: Option<Line>, first: usize) -> String {
    let mut text = String::new();
    let words: Vec<Line> = title.into_iter().chain(panel.caption()).collect();
    if !words.is_empty() {
        text += &format!("  label={};\n", label(&words));
    }
    for (node, number) in panel.figure.nodes.iter().zip(first..) {
        if node.same_as.is_none() {
            text += &format!("  n{number} [{}];\n", attributes(node));
        }
        for &child in &node.children {
            let below = &panel.figure.nodes[child];
            text += &match below.same_as {
                Some(shared) => further_edge(number, first + child, first + shared, &below.note),
                None => edge(number, first + child, &below.edge_lines),
            };
        }
    }
    text
}

/// The label of an edge is a node on it: Graphviz lets real ones collide, and reorders for them.
fn edge(parent: usize, child: usize, lines: &[Line]) -> String {
    if lines.is_empty() {
        return format!("  n{parent} -> n{child} [arrowhead=none];\n");
    }
    let mut text = format!("  e{child} [label={}, fontsize=10];\n", label(lines));
    text += &format!("  n{parent} -> e{child} [arrowhead=none];\n");
    text + &format!("  e{child} -> n{child};\n")
}

/// To a node that has a parent already. It goes through `child`, which keeps the arguments in order.
fn further_edge(parent: usize, child: usize, shared: usize, note: &Line) -> String {
    let note = label(std::slice::from_ref(note));
    let mut text = format!("  e{child} [label={note}];\n");
    text += &format!("  n{parent} -> e{child} [arrowhead=none, style=dashed];\n");
    text + &format!("  e{child} -> n{shared} [style=dashed, constraint=false];\n")
}
