//! What each key does on the screen, where a page or a menu may lie over the trees.

use super::frame::Size;
use super::input::{Key, Response};
use super::menu::Menu;
use super::page::Topic;
use super::pages::page;
use super::state::{Cover, Explorer};
use super::trees::{Place, focus};
use crate::session::{Failure, Session};
use crate::settings::StrategyName;

type Reply = Result<(), Failure>;

impl Explorer {
    /// Shows the session's tree, and beside it the goal under another strategy.
    pub fn open(&mut self, session: &mut Session, beside: Option<StrategyName>) {
        self.attempt(session, |explorer, session| {
            explorer.trees.open(session, beside)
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
                Some(name) => self.trees.pick(session, name, menu.place)?,
                None => self.cover = Some(Cover::Menu(menu)),
            },
        }
        Ok(())
    }

    fn press_on_trees(&mut self, session: &mut Session, key: Key) -> Reply {
        let present = focus(session)?;
        if let Some(topic) = Topic::of(key) {
            return self.show(session, topic);
        }
        match key {
            Key::Character('s') => {
                self.cover = Some(Cover::Menu(Menu::new(Place::ThisSide, session, present)))
            }
            Key::Tab => match self.trees.other(session) {
                Some(other) => session.switch(other)?,
                None => self.cover = Some(Cover::Menu(Menu::new(Place::Beside, session, present))),
            },
            Key::Click { column, row } if (1..=self.size.trees()).contains(&row) => {
                let shown = &self.trees.shown;
                let at = column / (self.size.column(shown.len()) + 1);
                session.switch(shown[at.min(shown.len() - 1)])?;
                let walk = session.walk()?;
                self.trees.sides.of(walk).click(walk, row - 1);
            }
            _ => self.message = self.trees.press(session, key, self.size.trees())?,
        }
        Ok(())
    }
}
