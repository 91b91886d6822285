//! The explorer, and the screen that it shows.

use super::frame::{self, Size};
use super::menu::Menu;
use super::page::Page;
use super::pane;
use super::tree_lines::{Painter, levels_in, title};
use super::trees::{Sight, Trees, focus};
use crate::host;
use crate::render::{Details, Line, Theme, Tone, line};
use crate::session::{Failure, Session, Walk, contained};

const HINTS: &str =
    "arrows move  Space step  n answer  s strategy  Tab side  w why  ? help  q leave";
const PAGE_HINTS: &str = "arrows scroll  q back to the tree";
const MENU_HINTS: &str = "arrows or a letter move  Enter picks  q back to the tree";

/// What lies over the trees.
pub(super) enum Cover {
    Page(Page),
    Menu(Menu),
}

pub struct Explorer {
    pub(super) theme: Theme,
    pub(super) size: Size,
    pub(super) trees: Trees,
    pub(super) cover: Option<Cover>,
    /// In the last line, until the next key.
    pub(super) message: Line,
    details: Details,
    screen: Vec<Line>,
}

impl Explorer {
    /// It shows nothing until it is opened.
    pub fn new(theme: Theme, size: Size) -> Self {
        Self {
            theme,
            size,
            trees: Trees::default(),
            cover: None,
            message: Line::default(),
            details: Details::default(),
            screen: Vec::new(),
        }
    }

    /// Spelled lines, none wider than the screen, and as many as it is high.
    pub fn screen(&self) -> &[Line] {
        &self.screen
    }

    pub fn sight(&mut self, session: &mut Session) -> Sight {
        self.trees.sight(session)
    }

    /// Does something within the limits, and draws the screen again. A failure becomes the message.
    pub(super) fn attempt(
        &mut self,
        session: &mut Session,
        work: impl FnOnce(&mut Self, &mut Session) -> Result<(), Failure>,
    ) {
        session.medium.width = self.size.width;
        self.message = Line::default();
        let done = session.guarded(|session| work(self, session));
        host::set_interrupted(false);
        let drawn = contained(|| self.draw(session)).flatten();
        if let Err(failure) = done.and(drawn) {
            self.message = Tone::Failure.of(failure.message());
        }
        self.screen
            .resize(self.size.height.saturating_sub(1), Line::default());
        self.screen.push(self.last_line());
    }

    fn last_line(&self) -> Line {
        let hints = Tone::Faint.of(match self.cover {
            None => HINTS,
            Some(Cover::Page(_)) => PAGE_HINTS,
            Some(Cover::Menu(_)) => MENU_HINTS,
        });
        self.theme.fitted(
            if self.message.is_empty() {
                &hints
            } else {
                &self.message
            },
            self.size.width,
        )
    }

    fn draw(&mut self, session: &mut Session) -> Result<(), Failure> {
        match &self.cover {
            Some(Cover::Page(page)) => self.screen = page.lines(self.theme, self.size),
            Some(Cover::Menu(menu)) => self.screen = menu.lines(self.theme, self.size),
            None => {
                self.lay_out(session)?;
                self.details = Details::default();
                // If a limit stops this, the trees are drawn with what is known.
                let looked = session.guarded(|session| self.look(session));
                host::set_interrupted(false);
                self.screen = self.trees_and_pane(session)?;
                looked?;
            }
        }
        Ok(())
    }

    fn column(&self) -> usize {
        self.size.column(self.trees.shown.len().max(1))
    }

    fn lay_out(&mut self, session: &mut Session) -> Result<(), Failure> {
        self.trees.renew(session)?;
        let levels = levels_in(self.column());
        for &name in &self.trees.shown {
            let side = self.trees.sides.of(session.walk_under(name)?);
            side.scroll(self.size.trees(), levels);
        }
        Ok(())
    }

    /// Computes what the screen needs to know of the nodes in sight.
    fn look(&mut self, session: &mut Session) -> Result<(), Failure> {
        for &name in &self.trees.shown {
            let walk = session.walk_under(name)?;
            let side = self.trees.sides.of(walk);
            let tree = &mut walk.cursor.tree;
            for row in &side.outline.rows[side.in_sight(self.size.trees())] {
                tree.status(row.node);
                if let Some((_, twins)) = &mut side.twins {
                    twins.follow(tree, row.node);
                }
            }
        }
        let room = pane::room_for_term(self.size.width, self.size.pane());
        let view = session.view();
        let walk = session.walk()?;
        self.details = self
            .trees
            .sides
            .of(walk)
            .wordings
            .details(&view, &walk.cursor, room);
        Ok(())
    }

    fn trees_and_pane(&mut self, session: &mut Session) -> Result<Vec<Line>, Failure> {
        let (theme, size, width) = (self.theme, self.size, self.column());
        let (view, focus) = (session.view(), focus(session)?);
        let mut columns = Vec::new();
        for &name in &self.trees.shown {
            let walk = session.walk_under(name)?;
            let side = self.trees.sides.of(walk);
            let painter = Painter {
                view: &view,
                theme,
                tree: &walk.cursor.tree,
                width,
                has_focus: name == focus,
            };
            let rows = side
                .in_sight(size.trees())
                .map(|index| painter.row(side, index));
            columns.push(
                [title(painter.tree, painter.has_focus, theme, width)]
                    .into_iter()
                    .chain(rows)
                    .collect(),
            );
        }
        let mut lines = frame::beside(&columns, width, 1 + size.trees(), theme);
        lines.push(frame::rule(
            self.whereabouts(session.walk()?),
            size.width,
            theme,
        ));
        lines.extend(pane::lines(&self.details, theme, size.width, size.pane()));
        Ok(lines
            .iter()
            .map(|line| line.window(0, size.width))
            .collect())
    }

    fn whereabouts(&mut self, walk: &Walk) -> Line {
        let (here, side) = (walk.here(), self.trees.sides.of(walk));
        let mut words = format!("depth {}", walk.cursor.tree[here].depth);
        if side.outline.rows.len() > self.size.trees() {
            words += &format!(
                ", row {} of {}",
                side.outline.current + 1,
                side.outline.rows.len()
            );
        }
        let difference = side
            .twins
            .as_ref()
            .map(|(other, twins)| match twins.lacks(here) {
                Some(true) => Tone::Notice.of(format!("   * {} does not come here", other.name())),
                _ => Tone::Faint.of("   * marks what only one strategy does"),
            });
        line![
            Tone::Heading.of(here),
            " ",
            Tone::Faint.of(words),
            difference
        ]
    }
}
