//! The details of the current node, in the lines that the pane has.

use crate::render::{Details, Line, Theme, Tone, line};

/// The columns of the titles.
const TITLES: usize = 9;
/// Who gets a spare line first.
const PRECEDENCE: [&str; 6] = ["term", "rule", "next", "unifier", "so far", "choices"];

/// The columns of the lines that the other details leave, less what wrapping may waste.
pub fn room_for_term(width: usize, height: usize) -> usize {
    let lines = (height + 1).saturating_sub(PRECEDENCE.len()).max(1);
    width.saturating_sub(TITLES) * lines * 9 / 10
}

/// At most `height` lines, in which each detail has at least one if there are enough.
pub fn lines(details: &Details, theme: Theme, width: usize, height: usize) -> Vec<Line> {
    let room = width.saturating_sub(TITLES).max(1);
    let wrapped = |(title, line)| (title, theme.spelled_line(line).wrapped(room, 0));
    let mut parts: Vec<(&str, Vec<Line>)> = details.titled().map(wrapped).collect();
    let mut spare = height.saturating_sub(parts.len());
    for wanted in PRECEDENCE {
        let Some((_, lines)) = parts.iter_mut().find(|(title, _)| *title == wanted) else {
            continue;
        };
        let extra = spare.min(lines.len() - 1);
        spare -= extra;
        if lines.len() > 1 + extra {
            let rest = line![lines[extra].clone(), " ", lines[extra + 1].clone()];
            lines.truncate(extra);
            lines.push(rest.clipped(room, theme.ellipsis()));
        }
    }
    let mut all = Vec::new();
    for (title, lines) in parts {
        let titles = [title].into_iter().chain(std::iter::repeat(""));
        all.extend(
            titles
                .zip(lines)
                .map(|(title, line)| Tone::Faint.of(title).padded(TITLES).and(line)),
        );
    }
    all.truncate(height);
    all
}
