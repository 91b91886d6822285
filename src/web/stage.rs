//! The trees and the pane beside them.

use std::rc::{Rc, Weak};

use super::protocol::{Gesture, Picture, Scene, Side};
use super::remark::Remark;
use crate::explorer::{
    Depiction, Key, Place, Selection, Sight, Topic, Trees, focus, heading, titled_lines,
};
use crate::host;
use crate::render::{
    Arrangement, Labels, Line, Theme, Tone, canvas, line, loosen_conjunctions, runs,
};
use crate::session::{Failure, PAPER, Session};
use crate::settings::StrategyName;
use crate::strategy::Narrower;

/// How far Page Up and Page Down move, in nodes.
const PAGE: usize = 11;
/// Of the pane. A term that shares its parts can be far longer than a browser can lay out.
const MOST_LINES: usize = 1000;

const TOPICS: [(&str, Topic); 6] = [
    ("Enter", Topic::Node),
    ("w", Topic::Why),
    ("d", Topic::DefinitionalTrees),
    ("t", Topic::Term),
    ("p", Topic::Program),
    ("?", Topic::Help),
];

/// Whether a student is being asked for the steps of the current node, which the page must then not give away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    Exploring,
    Quiz,
}

/// What the page has drawn on one side.
struct Drawn {
    /// No other tree has this one.
    narrower: Weak<Narrower>,
    /// `None` once its look may have changed.
    selection: Option<Selection>,
}

pub struct Stage {
    trees: Trees,
    topic: Topic,
    arrangement: Arrangement,
    drawn: Vec<Drawn>,
    remark: Line,
}

fn key_named(name: &str) -> Option<Key> {
    let mut characters = name.chars();
    Some(match name {
        "ArrowUp" => Key::Up,
        "ArrowDown" => Key::Down,
        "ArrowLeft" => Key::Left,
        "ArrowRight" => Key::Right,
        "PageUp" => Key::PageUp,
        "PageDown" => Key::PageDown,
        "Home" => Key::Home,
        "End" => Key::End,
        "Enter" => Key::Enter,
        "Backspace" => Key::Backspace,
        _ => match (characters.next(), characters.next()) {
            (Some(only), None) => Key::Character(only),
            _ => return None,
        },
    })
}

impl Stage {
    pub fn new() -> Self {
        Self {
            trees: Trees::default(),
            topic: Topic::Node,
            arrangement: Arrangement::Layered(Labels::Stacked),
            drawn: Vec::new(),
            remark: Line::default(),
        }
    }

    pub fn beside(&self, session: &Session) -> Option<StrategyName> {
        self.trees.other(session)
    }

    pub fn sight(&mut self, session: &mut Session) -> Sight {
        self.trees.sight(session)
    }

    /// As `:view` does.
    pub fn open(&mut self, session: &mut Session, beside: Option<StrategyName>) {
        let opened = session.guarded(|session| self.try_to_open(session, beside));
        self.remark_on(opened.map(|()| Line::default()));
    }

    /// After a command, which may have changed how terms are written.
    pub fn redraw(&mut self) {
        for side in &mut self.drawn {
            side.selection = None;
        }
    }

    pub fn act(&mut self, gesture: &Gesture, session: &mut Session, occasion: Occasion) {
        let done = session.guarded(|session| self.try_to_act(gesture, session, occasion));
        self.remark_on(done);
    }

    /// What has changed since the last scene. The pane has so many columns.
    pub fn scene(&mut self, session: &mut Session, width: usize, occasion: Occasion) -> Scene {
        host::set_interrupted(false);
        session.medium.width = width;
        let mut scene = Scene::default();
        if session.goal_text().is_none() {
            self.remark = Tone::Faint.of(Remark::NoGoal.words(session));
        } else if let Err(failure) = session.guarded(|session| {
            scene.sides = self.sides(session, occasion)?;
            let (title, lines) = self.pane(session, width, occasion)?;
            scene.title = title;
            scene.pane = lines.iter().map(runs).collect();
            Ok(())
        }) {
            self.remark_on(Err(failure));
        }
        if scene.sides.is_empty() {
            self.drawn.clear();
        }
        let topic = TOPICS.iter().find(|(_, topic)| *topic == self.topic);
        scene.topic = topic.expect("each topic has a key").0;
        scene.remark = runs(&std::mem::take(&mut self.remark));
        scene
    }

    fn try_to_open(
        &mut self,
        session: &mut Session,
        beside: Option<StrategyName>,
    ) -> Result<(), Failure> {
        self.trees.open(session, beside)?;
        self.trees.match_depth(session)
    }

    fn remark_on(&mut self, done: Result<Line, Failure>) {
        self.remark = done.unwrap_or_else(|failure| Tone::Failure.of(failure.message()));
    }

    fn try_to_act(
        &mut self,
        gesture: &Gesture,
        session: &mut Session,
        occasion: Occasion,
    ) -> Result<Line, Failure> {
        let named = StrategyName::parse;
        match gesture {
            Gesture::Resize => {}
            Gesture::Topic { key } => {
                self.topic = key_named(key).and_then(Topic::of).unwrap_or(Topic::Node)
            }
            Gesture::Arrange { in_rows } => {
                self.arrangement = match in_rows {
                    true => Arrangement::Indented,
                    false => Arrangement::Layered(Labels::Stacked),
                };
                self.drawn.clear();
            }
            Gesture::Key { key } => return self.press(key, session, occasion),
            _ if occasion == Occasion::Quiz => return Ok(held_by_quiz(session)),
            Gesture::Touch { strategy, node } => {
                self.trees.touch(session, named(strategy)?, *node)?
            }
            Gesture::Focus { strategy } => session.switch(named(strategy)?)?,
            Gesture::Pick { strategy } => {
                self.trees
                    .pick(session, named(strategy)?, Place::ThisSide)?
            }
            Gesture::Beside { strategy } => {
                let beside = strategy.as_deref().map(named).transpose()?;
                self.try_to_open(session, beside)?;
            }
        }
        Ok(Line::default())
    }

    fn press(
        &mut self,
        name: &str,
        session: &mut Session,
        occasion: Occasion,
    ) -> Result<Line, Failure> {
        let Some(key) = key_named(name) else {
            return Ok(Line::default());
        };
        match Topic::of(key) {
            Some(topic) if topic == self.topic => self.topic = Topic::Node,
            Some(topic) => self.topic = topic,
            None if occasion == Occasion::Quiz => return Ok(held_by_quiz(session)),
            None => return self.trees.press(session, key, PAGE),
        }
        Ok(Line::default())
    }

    fn sides(&mut self, session: &mut Session, occasion: Occasion) -> Result<Vec<Side>, Failure> {
        self.trees.follow(session)?;
        let selections = match occasion {
            Occasion::Exploring => self.trees.selections(session)?,
            Occasion::Quiz => vec![Selection::before_question(session.walk()?)],
        };
        let focus = focus(session)?;
        let mut before = std::mem::take(&mut self.drawn).into_iter();
        let mut sides = Vec::new();
        for selection in selections {
            let strategy = selection.strategy;
            let cut = selection
                .is_cut
                .then(|| line!["  ", Tone::Notice.of(Remark::Cut.words(session))]);
            let picture = self.picture(selection, before.next(), session)?;
            let title = match occasion {
                Occasion::Exploring => heading(session, strategy, Theme::PAGE)?,
                Occasion::Quiz => Tone::Selected.of(format!(" {} ", strategy.name())),
            };
            sides.push(Side {
                strategy: strategy.name(),
                heading: runs(&line![title, cut]),
                has_focus: strategy == focus,
                current: session.walk_under(strategy)?.here().number(),
                picture,
            });
        }
        Ok(sides)
    }

    /// There is none if the page has it already.
    fn picture(
        &mut self,
        selection: Selection,
        before: Option<Drawn>,
        session: &mut Session,
    ) -> Result<Option<Picture>, Failure> {
        let (view, numbers) = (session.setup().view(PAPER), session.settings().numbers);
        let walk = session.walk_under(selection.strategy)?;
        let narrower = Rc::downgrade(walk.narrower());
        let of_same_tree = before.filter(|before| before.narrower.ptr_eq(&narrower));
        let mut picture = None;
        if of_same_tree
            .as_ref()
            .and_then(|before| before.selection.as_ref())
            != Some(&selection)
        {
            let Depiction { mut figure, nodes } =
                self.trees.depict(&selection, walk, &view, numbers);
            loosen_conjunctions(&mut figure);
            picture = Some(Picture {
                drawing: canvas(&figure, self.arrangement),
                numbers: nodes.iter().map(|id| id.number()).collect(),
                is_new_tree: of_same_tree.is_none(),
            });
        }
        self.drawn.push(Drawn {
            narrower,
            selection: Some(selection),
        });
        Ok(picture)
    }

    fn pane(
        &self,
        session: &mut Session,
        width: usize,
        occasion: Occasion,
    ) -> Result<(String, Vec<Line>), Failure> {
        if occasion == Occasion::Quiz && !matches!(self.topic, Topic::Program | Topic::Help) {
            return Ok((String::new(), held_by_quiz(session).hung(width)));
        }
        let (title, mut lines) = titled_lines(self.topic, session, Theme::PAGE, width)?;
        if lines.len() > MOST_LINES {
            lines.splice(MOST_LINES.., [Theme::PAGE.ellipsis()]);
        }
        if self.topic == Topic::Help {
            let own_keys = Line::from(Remark::PageKeys.words(session));
            lines.push(Line::default());
            lines.extend(own_keys.hung(width));
        }
        Ok((title, lines))
    }
}

fn held_by_quiz(session: &Session) -> Line {
    Tone::Notice.of(Remark::HeldByQuiz.words(session))
}
