//! How terms and substitutions are spaced and broken, in any picture.

use crate::print::Role;
use crate::render::markup::Piece;
use crate::render::{Figure, Line, Tone};

/// A term is shortened to this many columns, so only a substitution or a list of redexes is wider.
const WIDEST: usize = 90;
/// That is several hundred bindings. Nobody reads more, and a page could not hold them at each step.
const MOST_LINES: usize = 60;

/// Sets `&` two spaces from its operands, so that `X ≈ 0  &  Y ≈ 0` is seen to be two equations.
pub fn loosen_conjunctions(figure: &mut Figure) {
    for node in &mut figure.nodes {
        let lines = [&mut node.label, &mut node.note, &mut node.edge];
        lines
            .into_iter()
            .chain(&mut node.edge_lines)
            .for_each(loosen);
    }
}

fn loosen(line: &mut Line) {
    for at in 2..line.0.len() {
        if let [
            Piece::Text(before, _),
            Piece::Text(sign, tone),
            Piece::Text(after, _),
        ] = &mut line.0[at - 2..=at]
            && (sign.as_str(), *tone) == ("&", Tone::Term(Role::Operation))
            && before.ends_with(' ')
            && after.starts_with(' ')
        {
            before.push(' ');
            after.insert(0, ' ');
        }
    }
}

/// Lines that are no wider than a term may be.
pub fn broken(line: &Line) -> Vec<Line> {
    broken_at(line, WIDEST)
}

/// Lines of at most `width` columns. If there would be too many, `…` stands for the last ones.
pub fn broken_at(line: &Line, width: usize) -> Vec<Line> {
    if line.width() <= width {
        return vec![line.clone()];
    }
    let mut lines = line.wrapped(width, 0);
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES - 1);
        lines.push(Tone::Faint.of("…"));
    }
    lines
}
