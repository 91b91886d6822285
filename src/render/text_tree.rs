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

/// A line of the text, before it is fitted.
struct Row {
    branches: String,
    words: Line,
    /// Whether a branch starts right under it.
    has_branch: bool,
}

/// Where a deep tree is cut, to go on further down.
#[derive(Clone, Copy)]
struct Margin {
    level: usize,
    /// A subtree that ends within so many more levels is not worth the cut.
    slack: usize,
}

impl Margin {
    fn cuts(self, figure: &Figure, index: usize, level: usize) -> bool {
        level == self.level && is_higher_than(figure, index, self.slack)
    }
}

fn is_higher_than(figure: &Figure, index: usize, levels: usize) -> bool {
    let mut children = figure.nodes[index].children.iter();
    children.any(|&child| levels == 0 || is_higher_than(figure, child, levels - 1))
}

/// How many levels a tree is indented on a screen before it starts again at the margin. Two thirds
/// of the width are left to the words.
pub fn levels_within(width: usize) -> usize {
    (width / 3 / INDENT).clamp(1, MOST_LEVELS)
}

pub fn lines(figure: &Figure, theme: Theme) -> Vec<Line> {
    let line = |row: Row| line![row.branches, theme.spelled_line(&row.words)];
    let margin = Margin {
        level: MOST_LEVELS,
        slack: 0,
    };
    rows(figure, theme, margin).into_iter().map(line).collect()
}

/// The branches go on beside a node that takes several lines.
pub fn lines_within(figure: &Figure, theme: Theme, width: usize) -> Vec<Line> {
    let fitted = |row: Row| {
        limits::poll();
        let stem = if row.has_branch { "│" } else { " " };
        let guides = format!("{}{:INDENT$} ", under(&row.branches), theme.signs(stem));
        line![row.branches, theme.spelled_line(&row.words)].wrapped_behind(width, &guides.into())
    };
    let margin = Margin {
        level: levels_within(width),
        slack: 2,
    };
    rows(figure, theme, margin)
        .into_iter()
        .flat_map(fitted)
        .collect()
}

fn rows(figure: &Figure, theme: Theme, margin: Margin) -> Vec<Row> {
    let has_branch = |node: &FigureNode| {
        let first_child = node.children.first();
        first_child.is_some_and(|&child| !figure.nodes[child].is_folded())
    };
    let mut rows = Vec::new();
    let mut put = |branches: &str, words, has_branch| {
        rows.push(Row {
            branches: branches.to_owned(),
            words,
            has_branch,
        });
    };
    let mut tops = VecDeque::from([Figure::ROOT]);
    while let Some(top) = tops.pop_front() {
        if top != Figure::ROOT {
            put("", Line::default(), false);
            put("", Tone::Faint.of("continued from above:"), false);
        }
        for row in skeleton(figure, top, margin, theme).lines() {
            limits::poll();
            let branches = row.trim_end_matches(|character: char| character.is_ascii_digit());
            let index = row[branches.len()..].parse().expect("a row has its index");
            let node: &FigureNode = &figure.nodes[index];
            let words = if index == top {
                without_edge(node)
            } else {
                with_edge(node)
            };
            if margin.cuts(figure, index, branches.chars().count() / INDENT) {
                tops.push_back(index);
                put(
                    branches,
                    words.and(Tone::Faint.of("  continued below")),
                    false,
                );
                continue;
            }
            put(branches, words, has_branch(node));
            for folded in run(figure, index).skip(1) {
                let node = &figure.nodes[folded];
                put(&under(branches), with_edge(node), has_branch(node));
            }
        }
    }
    rows
}

/// The branches from `top` down as `ptree` draws them, with each node's index for its text.
fn skeleton(figure: &Figure, top: usize, margin: Margin, theme: Theme) -> String {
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
        margin,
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
    margin: Margin,
}

impl ptree::TreeItem for Subtree<'_> {
    type Child = Self;

    fn write_self<W: io::Write>(&self, out: &mut W, _: &ptree::Style) -> io::Result<()> {
        write!(out, "{}", self.index)
    }

    fn children(&self) -> Cow<'_, [Self]> {
        if self.margin.cuts(self.figure, self.index, self.level) {
            return Cow::Borrowed(&[]);
        }
        let end_of_run = run(self.figure, self.index).last().unwrap_or(self.index);
        let below = |&index: &usize| Self {
            index,
            level: self.level + 1,
            ..*self
        };
        let children = &self.figure.nodes[end_of_run].children;
        children.iter().map(below).collect()
    }
}
