//! What each key does.

use super::frame::Size;
use super::input::{Key, Response};
use super::menu::{Menu, Place};
use super::outline::Runs;
use super::page::Topic;
use super::pages::page;
use super::state::{Cover, Explorer, focus};
use crate::explore::{Move, NodeId};
use crate::render::Tone;
use crate::session::{Breakpoint, Failure, Session};
use crate::settings::StrategyName;
use crate::spelling::count;

/// Two trees start with the same levels, so that their counts can be compared.
const FIRST_LEVELS: usize = 3;
const MOST_FIRST_NODES: usize = 100;

type Reply = Result<(), Failure>;

impl Explorer {
    /// Shows the session's tree, and beside it the goal under another strategy.
    pub fn open(&mut self, session: &mut Session, beside: Option<StrategyName>) {
        self.attempt(session, |explorer, session| {
            explorer.shown = vec![focus(session)?];
            session.walk()?.children();
            beside.map_or(Ok(()), |name| explorer.pick(session, name, Place::Beside))
        });
    }

    pub fn resize(&mut self, session: &mut Session, size: Size) {
        self.size = size;
        self.attempt(session, |explorer, session| match &explorer.cover {
            Some(Cover::Page(page)) => explorer.show(session, page.topic),
            _ => Ok(()),
        });
    }

    pub fn press(&mut self, session: &mut Session, key: Key) -> Response {
        let closes = matches!(key, Key::Escape | Key::Character('q'));
        if key == Key::Character('q') && self.cover.is_none() {
            return Response::Leave;
        }
        self.attempt(session, |explorer, session| match explorer.cover.take() {
            Some(_) if closes => Ok(()),
            Some(cover) => explorer.press_on_cover(session, cover, key),
            None => explorer.press_on_trees(session, key),
        });
        Response::Stay
    }

    /// To the prompt, the node that was looked at is one that was gone to.
    pub fn close(self, session: &mut Session) {
        if let Ok(walk) = session.walk() {
            walk.go_to(walk.here());
        }
    }

    fn show(&mut self, session: &mut Session, topic: Topic) -> Reply {
        self.cover = Some(Cover::Page(page(
            topic,
            session,
            self.theme,
            self.size.width,
        )?));
        Ok(())
    }

    fn press_on_cover(&mut self, session: &mut Session, cover: Cover, key: Key) -> Reply {
        match (cover, Topic::of(key)) {
            (Cover::Page(page), Some(topic)) if topic == page.topic => {}
            (Cover::Page(_), Some(topic)) => self.show(session, topic)?,
            (Cover::Page(mut page), None) => {
                page.scroll(key, self.size);
                self.cover = Some(Cover::Page(page));
            }
            (Cover::Menu(mut menu), _) => match menu.press(key, self.size) {
                Some(name) => self.pick(session, name, menu.place)?,
                None => self.cover = Some(Cover::Menu(menu)),
            },
        }
        Ok(())
    }

    fn press_on_trees(&mut self, session: &mut Session, key: Key) -> Reply {
        let present = focus(session)?;
        let other = self.shown.iter().copied().find(|&name| name != present);
        if let Some(topic) = Topic::of(key) {
            return self.show(session, topic);
        }
        match key {
            Key::Character('s') => {
                self.cover = Some(Cover::Menu(Menu::new(Place::ThisSide, session, present)))
            }
            Key::Tab => match other {
                Some(other) => session.switch(other)?,
                None => self.cover = Some(Cover::Menu(Menu::new(Place::Beside, session, present))),
            },
            Key::Character('o') => self.shown = vec![present],
            Key::Character('z') => self.toggle_runs(),
            Key::Character('e') => _ = session.enter()?.children(),
            Key::Character('u') => _ = session.leave()?,
            Key::Character('+' | '=') if other.is_some() => {
                for &name in &self.shown {
                    let walk = session.walk_under(name)?;
                    self.sides.of(walk).unfold_level(walk, NodeId::ROOT)?;
                }
            }
            Key::Click { column, row } if (1..=self.size.trees()).contains(&row) => {
                let at = column / (self.size.column(self.shown.len()) + 1);
                session.switch(self.shown[at.min(self.shown.len() - 1)])?;
                let walk = session.walk()?;
                self.sides.of(walk).click(walk, row - 1);
            }
            _ => self.press_on_side(session, key)?,
        }
        Ok(())
    }

    fn press_on_side(&mut self, session: &mut Session, key: Key) -> Reply {
        let view = session.view();
        let walk = session.walk()?;
        let side = self.sides.of(walk);
        if let Some(rows) = key.rows(self.size.trees()) {
            side.move_by(walk, rows);
            return Ok(());
        }
        if let Some(columns) = key.columns() {
            side.pan = side.pan.saturating_add_signed(columns);
            return Ok(());
        }
        let breakpoint = match key {
            Key::Character('n') => Some(Breakpoint::Answer),
            Key::Character('c') => Some(Breakpoint::Choice),
            Key::Character('f') => Some(Breakpoint::Failure),
            _ => None,
        };
        if let Some(breakpoint) = breakpoint {
            let steps = side.run_to(walk, &breakpoint, &view)?;
            self.message =
                Tone::Notice.of(format!("Came to {breakpoint} in {}.", count(steps, "step")));
            return Ok(());
        }
        match key {
            Key::Right => side.unfold_or_go_down(walk)?,
            Key::Left => side.fold_or_go_up(walk),
            Key::Character('+' | '=') => side.unfold_level(walk, walk.here())?,
            Key::Backspace => side.undo_step(walk)?,
            Key::Character(' ') => {
                if let Move::Backtracked(point) = side.step(walk)? {
                    self.message = Tone::Notice.of(format!("Backtracked to {point}."));
                }
                if walk.narrower().can_enter(walk.state()) {
                    self.message = Tone::Notice.of("e enters the search of its set function.");
                }
            }
            Key::Character(_) | Key::Escape => {
                self.message = Tone::Faint.of("? lists the keys, and q leaves.")
            }
            _ => {}
        }
        Ok(())
    }

    fn toggle_runs(&mut self) {
        let words;
        (self.runs, words) = match self.runs {
            Runs::Shown => (Runs::Folded, "A run of single steps is one line."),
            Runs::Folded => (Runs::Shown, "Every step is a line."),
        };
        self.message = Tone::Notice.of(words);
    }

    fn pick(&mut self, session: &mut Session, name: StrategyName, place: Place) -> Reply {
        let present = focus(session)?;
        session.walk_under(name)?.cursor.tree.unfold(NodeId::ROOT);
        match place {
            Place::Beside => self.shown = vec![present, name],
            Place::ThisSide if self.shown.contains(&name) => session.switch(name)?,
            Place::ThisSide => {
                session.switch(name)?;
                self.shown
                    .iter_mut()
                    .filter(|own| **own == present)
                    .for_each(|own| *own = name);
            }
        }
        if self.shown.len() > 1 {
            for &name in &self.shown {
                let tree = &mut session.walk_under(name)?.cursor.tree;
                tree.unfold_levels(NodeId::ROOT, FIRST_LEVELS, MOST_FIRST_NODES);
            }
        }
        Ok(())
    }
}
