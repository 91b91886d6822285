//! A derivation, set as mathematics.

use super::exhibit::Panel;
use super::latex::{Words, colored, mathematical, typewritten};
use crate::print::Role;
use crate::render::markup::Piece;
use crate::render::{Line, Tone};

fn formula(line: &Line) -> String {
    // The printer gives a variable's number apart from its stem, so pieces of one tone are joined.
    let same_tone = |one: &Piece, next: &Piece| match (one, next) {
        (Piece::Text(_, one), Piece::Text(_, next)) => one == next,
        _ => false,
    };
    let mut formula = String::new();
    for run in line.0.chunk_by(same_tone) {
        match &run[0] {
            Piece::Open(_) => formula += r"\underline{",
            Piece::Close(_) => formula += "}",
            Piece::Text(_, tone) => formula += &in_math(&Line(run.to_vec()).plain(), *tone),
        }
    }
    formula
}

fn in_math(text: &str, tone: Tone) -> String {
    let digits = text.strip_prefix('R');
    let is_numbered_rule = digits.is_some_and(|digits| digits.parse::<u32>().is_ok());
    match tone {
        Tone::Label if !is_numbered_rule => format!(r"\texttt{{{}}}", typewritten(text)),
        Tone::Label | Tone::Term(Role::Variable) => mathematical(text, Words::Italic),
        Tone::Anticipated => {
            let math = mathematical(text, Words::Upright);
            format!(r"\overline{{{}}}", colored(tone, math))
        }
        _ => mathematical(text, Words::Upright),
    }
}

/// One formula, for a box or a frame to hold.
pub fn mathematics(panel: &Panel) -> String {
    let mut rows = Vec::new();
    for node in &panel.figure.nodes {
        // The first two lines of an edge are its redexes and its substitution.
        let label: Vec<String> = node.edge_lines.iter().take(2).map(formula).collect();
        let arrow = if label.is_empty() {
            String::new()
        } else {
            format!(r"\rightsquigarrow_{{[{}]}}", label.join(r",\;"))
        };
        rows.push(format!("  {arrow} & {}", formula(&node.label)));
        let verdict = node.verdict();
        if !verdict.is_empty() {
            rows.push(format!("  & {}", formula(&verdict)));
        }
    }
    if let Some(caption) = panel.caption() {
        rows.push(format!(r"  & \texttt{{{}}}", typewritten(&caption.plain())));
    }
    format!(
        "$\\begin{{array}}{{ll}}\n{}\n\\end{{array}}$",
        rows.join(" \\\\[4pt]\n")
    )
}
