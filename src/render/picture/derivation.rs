//! A derivation, set as mathematics.

use super::exhibit::Panel;
use super::latex::{Words, colored, mathematical, typewritten};
use super::typography::broken_at;
use crate::print::Role;
use crate::render::markup::Piece;
use crate::render::{FigureNode, Line, Tone};

/// In columns. An arrow's label and a term side by side are about as wide as the text of a sheet.
const TERM_WIDTH: usize = 60;
const LABEL_WIDTH: usize = 44;
/// A line takes at most some 20 points, and PDF has no page taller than 14,400.
const MOST_LINES: usize = 700;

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
        Tone::Term(Role::Operation) if let Some(connective) = connective(text) => connective,
        Tone::Label if !is_numbered_rule => format!(r"\texttt{{{}}}", typewritten(text)),
        Tone::Label | Tone::Term(Role::Variable) => mathematical(text, Words::Italic),
        Tone::Anticipated => {
            let math = mathematical(text, Words::Upright);
            format!(r"\overline{{{}}}", colored(tone, math))
        }
        _ => mathematical(text, Words::Upright),
    }
}

/// TeX gives a relation more room than an operator, but these bind looser than `≈` does.
fn connective(text: &str) -> Option<String> {
    let (sign, room) = match text {
        "&" => (r"\&".to_owned(), r"\;\;"),
        "⇒" | "&>" => (mathematical(text, Words::Upright), r"\;\;"),
        "∧" | "∨" | "&&" | "||" => (mathematical(text, Words::Upright), r"\;"),
        _ => return None,
    };
    Some(format!(r"{room}\mathrel{{{sign}}}{room}"))
}

/// One step: its arrow's label, the term that it gives, and what that term is.
struct Step {
    label: Vec<Line>,
    term: Vec<Line>,
    verdict: Vec<Line>,
}

impl Step {
    fn to(node: &FigureNode) -> Self {
        let broken = |line: &Line, width| match line.is_empty() {
            true => Vec::new(),
            false => broken_at(line, width),
        };
        // The first two lines of an edge are its redexes and its substitution.
        let label = Line::joined(node.edge_lines.iter().take(2).cloned(), ",  ");
        Self {
            label: broken(&label, LABEL_WIDTH),
            term: broken(&node.label, TERM_WIDTH),
            verdict: broken(&node.verdict(), TERM_WIDTH),
        }
    }

    fn height(&self) -> usize {
        self.label.len().max(self.term.len()) + self.verdict.len()
    }

    fn arrow(&self) -> String {
        let lines: Vec<String> = self.label.iter().map(formula).collect();
        match &lines[..] {
            [] => String::new(),
            [only] => format!(r"\rightsquigarrow_{{[{only}]}}"),
            _ => {
                let label = lines.join(" \\\\\n    \\scriptstyle\\;");
                let stack = stacked(&format!(r"\scriptstyle[{label}]"));
                format!(r"\rightsquigarrow\raisebox{{-2pt}}{{${stack}$}}")
            }
        }
    }

    fn rows(&self) -> Vec<String> {
        let mut rows = vec![format!("  {} & {}", self.arrow(), continued(&self.term))];
        if !self.verdict.is_empty() {
            rows.push(format!("  & {}", continued(&self.verdict)));
        }
        rows
    }
}

/// The first of the lines is on the baseline.
fn stacked(lines: &str) -> String {
    format!(r"\begin{{array}}[t]{{@{{}}l@{{}}}}{lines}\end{{array}}")
}

/// A formula whose later lines are indented.
fn continued(lines: &[Line]) -> String {
    let formulas: Vec<String> = lines.iter().map(formula).collect();
    let all = formulas.join(" \\\\\n    \\quad ");
    if lines.len() > 1 { stacked(&all) } else { all }
}

/// Leaves out the last steps of a derivation that is taller than a page can be.
pub fn cut_to_a_page(panel: &mut Panel) {
    let mut height = 0;
    let overflows = |node: &FigureNode| {
        height += Step::to(node).height();
        height > MOST_LINES
    };
    if let Some(fitting) = panel.figure.nodes.iter().position(overflows) {
        panel.is_cut |= panel.figure.truncate(fitting);
    }
}

/// One formula, for a box or a frame to hold.
pub fn mathematics(panel: &Panel) -> String {
    let steps = panel.figure.nodes.iter().map(Step::to);
    let mut rows: Vec<String> = steps.flat_map(|step| step.rows()).collect();
    if let Some(caption) = panel.caption() {
        rows.push(format!(r"  & \texttt{{{}}}", typewritten(&caption.plain())));
    }
    // An optional argument of `\\` would be lost under a cell of several lines.
    let rows = rows.join(" \\\\ \\noalign{\\vskip4pt}\n");
    format!("$\\begin{{array}}{{ll}}\n{rows}\n\\end{{array}}$")
}
