//! The rows of one side, and its title, as lines.

use super::outline::{Branch, Row};
use super::side::Side;
use crate::explore::{LeafCounts, NodeId, Status, Tree};
use crate::program::Extent;
use crate::render::{Line, Theme, Tone, View, line};
use crate::spelling::count;
use crate::strategy::{Leaf, Step};

/// The columns of the cursor and of the mark of a difference.
const GUTTER: usize = 2;
/// Below this width a level is indented less.
const NARROW: usize = 60;

fn indent(width: usize) -> usize {
    if width < NARROW { 2 } else { 3 }
}

/// How many levels of indentation leave the words of a row enough room.
pub fn levels_in(width: usize) -> usize {
    (width / 4 / indent(width)).max(1)
}

/// The strategy, and what has been found in its tree so far.
pub fn title(tree: &Tree, has_focus: bool, theme: Theme, width: usize) -> Line {
    let LeafCounts {
        answers,
        failures,
        suspended,
    } = tree.known_leaves();
    let tone = if has_focus {
        Tone::Selected
    } else {
        Tone::Heading
    };
    let name = tone.of(format!(" {} ", tree.narrower.strategy.name.name()));
    let inside = tree
        .narrower
        .is_enclosed()
        .then(|| Tone::Notice.of(" in a set function,"));
    let start = line![name, inside, format!(" {}", count(tree.len(), "node"))];
    let mut in_words = format!(
        ", {}, {}",
        count(answers, "answer"),
        count(failures, "failure")
    );
    let mut in_signs = format!("  {answers} ✓  {failures} ✗");
    if suspended > 0 {
        in_words += &format!(", {suspended} suspended");
        in_signs += &format!("  {suspended} ‖");
    }
    let has_room = start.width() + in_words.len() <= width;
    theme.fitted(
        &start.and(if has_room { in_words } else { in_signs }),
        width,
    )
}

pub struct Painter<'a> {
    pub view: &'a View,
    pub theme: Theme,
    pub tree: &'a Tree,
    pub width: usize,
    pub has_focus: bool,
}

impl Painter<'_> {
    fn fitted(&self, line: &Line, width: usize) -> Line {
        self.theme.fitted(line, width)
    }

    pub fn row(&self, side: &mut Side, index: usize) -> Line {
        let row = side.outline.rows[index];
        let is_current = index == side.outline.current;
        let cursor = match (is_current, self.has_focus) {
            (false, _) => " ",
            (true, true) => "▶",
            (true, false) => "▷",
        };
        let twins = side.twins.as_ref();
        let is_alone = twins.and_then(|(_, twins)| twins.lacks(row.node)) == Some(true);
        let gutter = line![
            Tone::Heading.of(cursor),
            Tone::Notice.of(if is_alone { "*" } else { " " })
        ];

        let width = self.width.saturating_sub(GUTTER);
        let guides = self.theme.spelled_line(&self.guides(side, &row));
        let room = (width + side.pan).saturating_sub(guides.width());
        let whole = guides.and(self.words(side, &row, room, is_current));
        self.theme
            .spelled_line(&gutter)
            .and(whole.window(side.pan, width))
            .window(0, self.width)
    }

    fn guides(&self, side: &Side, row: &Row) -> Line {
        let hidden = if side.anchor > 0 { "«" } else { "" };
        let own = match row.branch {
            Branch::Only => None,
            Branch::Earlier => Some("├─"),
            Branch::Last => Some("└─"),
        };
        let around = side.outline.branches_around(row).map(|branch| {
            if branch == Branch::Earlier {
                "│ "
            } else {
                "  "
            }
        });
        let levels = row.level.saturating_sub(side.anchor).min(self.width);
        let mut guides: Vec<&str> = own.into_iter().chain(around).take(levels).collect();
        guides.reverse();
        let gap = " ".repeat(indent(self.width) - 2);
        let mut text = format!("{hidden}{}", guides.join(&gap));
        if levels > 0 {
            text += &gap;
        }
        Tone::Faint.of(text)
    }

    /// The term gets what the step and the verdict leave, which is at least a third.
    fn words(&self, side: &mut Side, row: &Row, room: usize, is_current: bool) -> Line {
        let tone = if is_current && self.has_focus {
            Tone::Selected
        } else {
            Tone::Faint
        };
        let start = line![self.edge(row, room / 3), tone.of(row.node), " "];
        let start = self.theme.spelled_line(&start);
        let verdict = self.verdict(side, row.node);
        let term = side.wordings.term(
            self.view,
            self.tree,
            row.node,
            room.saturating_sub(start.width()),
        );
        let term_width = self.theme.spelled_line(&term).width();
        let left = room.saturating_sub(start.width());
        let verdict = self.fitted(&verdict, left.saturating_sub(term_width).max(left / 3));
        let room_for_term = left.saturating_sub(verdict.width());
        let term = if term_width > room_for_term {
            side.wordings
                .term(self.view, self.tree, row.node, room_for_term)
        } else {
            term
        };
        line![start, self.fitted(&term, room_for_term), verdict]
    }

    /// As much about the step as there is room for.
    fn edge(&self, row: &Row, room: usize) -> Line {
        let Some(step) = &self.tree[row.node].step else {
            return Line::default();
        };
        if row.steps > 1 {
            return line![Tone::Notice.of(count(row.steps, "step")), " ⇝ "];
        }
        if let Some(call) = self.library_call(step) {
            return line![call, " ⇝ "];
        }
        let rules: Vec<_> = step
            .redexes
            .iter()
            .map(|redex| redex.rule.clone())
            .collect();
        let fuller = [self.view.edge(self.tree, row.node), self.view.redexes(step)];
        let fits = |line: &Line| rules.is_empty() || self.theme.spelled_line(line).width() <= room;
        line![
            fuller
                .into_iter()
                .find(fits)
                .unwrap_or_else(|| self.view.labels(&rules)),
            " ⇝ "
        ]
    }

    /// Nobody knows a Curry library's rules by their numbers, so its function is named instead.
    fn library_call(&self, step: &Step) -> Option<Line> {
        let [redex] = &step.redexes[..] else {
            return None;
        };
        let wording = redex.rule.wording().filter(|_| !redex.rule.is_own())?;
        let function = match wording.extent {
            Extent::Whole => wording.operation,
            Extent::Part => redex.rule.operation(),
        };
        let name = Tone::Label.of(self.view.printer.name(function));
        let bindings = (!step.substitution.is_identity())
            .then(|| line![" ", self.view.short_substitution(&step.substitution)]);
        Some(line![
            name,
            " at ",
            self.view.position(&redex.position),
            bindings
        ])
    }

    fn verdict(&self, side: &mut Side, id: NodeId) -> Line {
        match self.tree.known_status(id) {
            Some(Status::Leaf(Leaf::Value)) => line![
                Tone::Success.of("  ✓ "),
                side.wordings.answer(self.view, self.tree, id)
            ],
            Some(Status::Leaf(leaf @ (Leaf::Failure | Leaf::Error(_)))) => {
                line![Tone::Failure.of("  ✗ "), self.view.leaf(leaf)]
            }
            Some(Status::Leaf(leaf)) => line![Tone::Notice.of("  ‖ "), self.view.leaf(leaf)],
            Some(Status::Inner) if side.is_folded(id) => {
                Tone::Notice.of(format!("  [+{}]", self.tree.children(id).len()))
            }
            Some(Status::Inner) => Line::default(),
            Some(Status::Open) | None => Tone::Faint.of("  [+]"),
        }
    }
}
