//! Descriptions as text for a terminal.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io;

use nu_ansi_term::{Color, Style};
use ptree::print_config::{PrintConfig, StaticIndentChars, StyleWhen, UTF_CHARS};
use unicode_width::UnicodeWidthStr;

use super::markup::Piece;
use super::{Block, Figure, FigureNode, Line, Tone, line};
use crate::spelling::is_unprintable;
use crate::syntax::{Mark, Role};

/// A tree goes on further down once it is indented this far; `ptree` needs memory quadratic in depth.
const MOST_LEVELS: usize = 24;
/// A longer cell does not widen its column.
const WIDEST_CELL: usize = 48;

const ASCII_BRANCHES: StaticIndentChars = StaticIndentChars {
    down_and_right: "|",
    down: "|",
    turn_right: "`",
    right: "-",
    empty: " ",
};

const ASCII_SIGNS: [(char, &str); 16] = [
    ('‖', "||"),
    ('⇝', "~>"),
    ('Λ', "root"),
    ('…', "..."),
    ('✓', "ok"),
    ('✗', "x"),
    ('∘', "o"),
    ('↓', "@"),
    ('→', "->"),
    ('◀', "<-"),
    ('⟨', "<<"),
    ('⟩', ">>"),
    ('⟦', "[["),
    ('⟧', "]]"),
    ('⊥', "_|_"),
    ('↦', "|->"),
];

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub color: bool,
    pub ascii: bool,
}

/// Text with nothing in it that a terminal would obey.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |character: char| character != '\n' && is_unprintable(character);
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars()
        .map(|character| {
            if character == '\t' {
                ' '
            } else if is_harmful(character) {
                '?'
            } else {
                character
            }
        })
        .collect()
}

pub fn style_of(tone: Tone) -> Style {
    match tone {
        Tone::Plain | Tone::Verbatim | Tone::Term(Role::Constructor | Role::Punctuation) => {
            Style::new()
        }
        Tone::Term(Role::Variable) => Color::Cyan.normal(),
        Tone::Term(Role::Operation) | Tone::Heading => Style::new().bold(),
        Tone::Faint => Style::new().dimmed(),
        Tone::Label => Color::Blue.normal(),
        Tone::Success => Color::Green.normal(),
        Tone::Failure => Color::Red.normal(),
        Tone::Notice => Color::Yellow.normal(),
        Tone::Anticipated => Color::Magenta.normal(),
    }
}

impl Theme {
    /// The product's own signs in ASCII, if that is asked for.
    pub fn signs<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let present = ASCII_SIGNS
            .iter()
            .filter(|(sign, _)| self.ascii && text.contains(*sign));
        present.fold(text.into(), |text, (sign, ascii)| {
            text.replace(*sign, ascii).into()
        })
    }

    pub fn line(&self, line: &Line) -> String {
        let mut text = String::new();
        let mut open: Vec<Mark> = Vec::new();
        for piece in &line.0 {
            match piece {
                Piece::Open(mark) | Piece::Close(mark) => {
                    let opens = matches!(piece, Piece::Open(_));
                    if opens {
                        open.push(*mark)
                    } else {
                        _ = open.pop()
                    }
                    text += &self.signs(match mark {
                        Mark::Demanded if !self.color => ["⟩", "⟨"][usize::from(opens)],
                        Mark::Inductive => ["⟧", "⟦"][usize::from(opens)],
                        _ => "",
                    });
                }
                Piece::Text(own, tone) => {
                    // A name is the user's, whatever signs it has; the printer's only sign is for what it left out.
                    let own = match tone {
                        Tone::Term(_) if self.ascii && !own.contains('\'') => {
                            own.replace('…', "...").into()
                        }
                        Tone::Term(_) | Tone::Verbatim => Cow::from(own),
                        _ => self.signs(own),
                    };
                    text += &self.paint(&harmless(&own), *tone, &open);
                }
            }
        }
        text
    }

    fn paint<'a>(&self, text: &'a str, tone: Tone, marks: &[Mark]) -> Cow<'a, str> {
        let style = marks.iter().fold(style_of(tone), |style, mark| match mark {
            Mark::Redex => style.underline(),
            Mark::Demanded => style.fg(Color::Yellow),
            Mark::Inductive => style.bold(),
        });
        if self.color && !style.is_plain() {
            style.paint(text).to_string().into()
        } else {
            text.into()
        }
    }

    fn width(&self, line: &Line) -> usize {
        Self {
            color: false,
            ..*self
        }
        .line(line)
        .width()
    }

    pub fn write(&self, block: &Block, out: &mut impl io::Write) -> io::Result<()> {
        match block {
            Block::Raw(text) => writeln!(out, "{text}"),
            Block::Line(line) => writeln!(out, "{}", self.line(line)),
            Block::Table(rows) => self.table(rows, out),
            Block::Figure(figure) => self.figure(figure, out),
        }
    }

    fn table(&self, rows: &[Vec<Line>], out: &mut impl io::Write) -> io::Result<()> {
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let widest = |column: usize| {
            let cells = rows.iter().filter(|row| column + 1 < row.len());
            cells
                .map(|row| self.width(&row[column]).min(WIDEST_CELL))
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..columns).map(widest).collect();
        for row in rows {
            let mut text = String::new();
            for (index, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                text += &self.line(cell);
                if index + 1 < row.len() && width > 0 {
                    text += &" ".repeat(2 + width.saturating_sub(self.width(cell)));
                }
            }
            writeln!(out, "{}", text.trim_end())?;
        }
        Ok(())
    }

    fn node(&self, node: &FigureNode, with_edge: bool) -> String {
        let edge = (with_edge && !node.edge.is_empty()).then(|| line![node.edge.clone(), " ⇝ "]);
        self.line(&line![
            edge,
            Line::joined(
                [node.name.clone(), node.label.clone(), node.verdict()],
                "  "
            )
        ])
    }

    fn figure(&self, figure: &Figure, out: &mut impl io::Write) -> io::Result<()> {
        let characters = if self.ascii {
            ASCII_BRANCHES
        } else {
            UTF_CHARS
        };
        let config = PrintConfig {
            indent: 3,
            padding: 1,
            styled: StyleWhen::Never,
            characters: characters.into(),
            ..PrintConfig::default()
        };
        let mut tops = VecDeque::from([0]);
        while let Some(top) = tops.pop_front() {
            // `ptree` lays out the nodes' indices; each line then gets its node's text and its folded run.
            let mut skeleton = Vec::new();
            ptree::write_tree_with(
                &Branch {
                    figure,
                    index: top,
                    level: 0,
                },
                &mut skeleton,
                &config,
            )?;
            for row in String::from_utf8_lossy(&skeleton).lines() {
                crate::limits::poll();
                let prefix = row.trim_end_matches(|character: char| character.is_ascii_digit());
                let index: usize = row[prefix.len()..]
                    .parse()
                    .expect("a branch writes its index");
                let node = &figure.nodes[index];
                if index == top && top != 0 {
                    writeln!(
                        out,
                        "{}",
                        self.line(&line!["\n", Tone::Faint.of("continued from above:")])
                    )?;
                }
                if prefix.chars().count() == 3 * MOST_LEVELS && !node.children.is_empty() {
                    tops.push_back(index);
                    writeln!(
                        out,
                        "{prefix}{}{}",
                        self.node(node, true),
                        self.line(&Tone::Faint.of("  continued below"))
                    )?;
                    continue;
                }
                writeln!(out, "{prefix}{}", self.node(node, index != top))?;
                let under = prefix
                    .replace("├─", "│ ")
                    .replace("└─", "  ")
                    .replace("|-", "| ")
                    .replace("`-", "  ");
                run(figure, index).skip(1).try_for_each(|index| {
                    writeln!(out, "{under}{}", self.node(&figure.nodes[index], true))
                })?;
            }
        }
        Ok(())
    }
}

/// A node, and those that are folded under it.
fn run(figure: &Figure, index: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(index), |&index| {
        figure.nodes[index]
            .children
            .first()
            .copied()
            .filter(|&child| figure.nodes[child].folded)
    })
}

#[derive(Clone)]
struct Branch<'a> {
    figure: &'a Figure,
    index: usize,
    level: usize,
}

impl ptree::TreeItem for Branch<'_> {
    type Child = Self;

    fn write_self<W: io::Write>(&self, out: &mut W, _: &ptree::Style) -> io::Result<()> {
        write!(out, "{}", self.index)
    }

    fn children(&self) -> Cow<'_, [Self]> {
        let last = run(self.figure, self.index)
            .last()
            .filter(|_| self.level < MOST_LEVELS);
        let children = last
            .iter()
            .flat_map(|&last| &self.figure.nodes[last].children);
        children
            .map(|&index| Self {
                figure: self.figure,
                index,
                level: self.level + 1,
            })
            .collect()
    }
}
