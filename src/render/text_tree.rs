//! A figure as text, a node to a line.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io;

use ptree::print_config::{PrintConfig, StaticIndentChars, StyleWhen, UTF_CHARS};

use super::figure::{Figure, FigureNode};
use super::markup::{Line, Tone, line};
use super::theme::Theme;
use crate::limits;

/// The columns that one level takes.
pub const INDENT: usize = 3;
/// A deeper tree goes on further down, because `ptree` needs memory quadratic in depth.
const MOST_LEVELS: usize = 24;

const ASCII_BRANCHES: StaticIndentChars = StaticIndentChars {
    down_and_right: "|",
    down: "|",
    turn_right: "`",
    right: "-",
    empty: " ",
};

pub fn lines(figure: &Figure, theme: Theme) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut put =
        |branches: &str, words: &Line| lines.push(line![branches, theme.spelled_line(words)]);
    let mut tops = VecDeque::from([Figure::ROOT]);
    while let Some(top) = tops.pop_front() {
        if top != Figure::ROOT {
            put("", &Line::default());
            put("", &Tone::Faint.of("continued from above:"));
        }
        for row in skeleton(figure, top, theme).lines() {
            limits::poll();
            let branches = row.trim_end_matches(|character: char| character.is_ascii_digit());
            let index = row[branches.len()..].parse().expect("a row has its index");
            let node: &FigureNode = &figure.nodes[index];
            let mut words = if index == top {
                without_edge(node)
            } else {
                with_edge(node)
            };
            let is_at_margin = branches.chars().count() == INDENT * MOST_LEVELS;
            if is_at_margin && !node.children.is_empty() {
                tops.push_back(index);
                words.push(Tone::Faint.of("  continued below"));
                put(branches, &words);
                continue;
            }
            put(branches, &words);
            for folded in run(figure, index).skip(1) {
                let words = with_edge(&figure.nodes[folded]);
                put(&under(branches), &words);
            }
        }
    }
    lines
}

/// The branches from `top` down as `ptree` draws them, with each node's index for its text.
fn skeleton(figure: &Figure, top: usize, theme: Theme) -> String {
    let characters = if theme.ascii {
        ASCII_BRANCHES
    } else {
        UTF_CHARS
    };
    let config = PrintConfig {
        indent: INDENT,
        padding: 1,
        styled: StyleWhen::Never,
        characters: characters.into(),
        ..PrintConfig::default()
    };
    let top = Subtree {
        figure,
        index: top,
        level: 0,
    };
    let mut text = Vec::new();
    ptree::write_tree_with(&top, &mut text, &config).expect("memory can be written to");
    String::from_utf8_lossy(&text).into()
}

/// What goes under these branches on a line that starts none.
fn under(branches: &str) -> String {
    branches
        .replace("├─", "│ ")
        .replace("└─", "  ")
        .replace("|-", "| ")
        .replace("`-", "  ")
}

fn without_edge(node: &FigureNode) -> Line {
    let parts = [node.name.clone(), node.label.clone(), node.verdict()];
    Line::joined(parts, "  ")
}

fn with_edge(node: &FigureNode) -> Line {
    if node.edge.is_empty() {
        without_edge(node)
    } else {
        line![node.edge.clone(), " ⇝ ", without_edge(node)]
    }
}

/// A node, and those that are folded under it.
fn run(figure: &Figure, index: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(index), |&index| {
        let first_child = figure.nodes[index].children.first().copied();
        first_child.filter(|&child| figure.nodes[child].is_folded())
    })
}

#[derive(Clone)]
struct Subtree<'a> {
    figure: &'a Figure,
    index: usize,
    level: usize,
}

impl ptree::TreeItem for Subtree<'_> {
    type Child = Self;

    fn write_self<W: io::Write>(&self, out: &mut W, _: &ptree::Style) -> io::Result<()> {
        write!(out, "{}", self.index)
    }

    fn children(&self) -> Cow<'_, [Self]> {
        if self.level == MOST_LEVELS {
            return Cow::Borrowed(&[]);
        }
        let end_of_run = run(self.figure, self.index).last().unwrap_or(self.index);
        let below = |&index: &usize| Self {
            figure: self.figure,
            index,
            level: self.level + 1,
        };
        let children = &self.figure.nodes[end_of_run].children;
        children.iter().map(below).collect()
    }
}
