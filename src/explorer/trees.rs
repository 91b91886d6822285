//! The one or two trees that are looked at, and what each key does to them. A screen and a page both draw these.

use super::input::Key;
use super::outline::Runs;
use super::side::Side;
use crate::explore::{Move, NodeId, Twins};
use crate::render::{Line, Tone};
use crate::session::{Breakpoint, Excerpt, Failure, Session, Walk};
use crate::settings::StrategyName;
use crate::spelling::count;

/// Two trees start with the same levels, so that their counts can be compared.
const FIRST_LEVELS: usize = 3;
const MOST_FIRST_NODES: usize = 100;

type Reply = Result<(), Failure>;

/// The trees of a view, left first, each as far as it is unfolded.
pub type Sight = Vec<(StrategyName, Excerpt)>;

/// Where a strategy's tree goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    ThisSide,
    Beside,
}

#[derive(Default)]
pub(super) struct Sides(Vec<Side>);

impl Sides {
    pub fn of(&mut self, walk: &Walk) -> &mut Side {
        let at = self
            .0
            .iter()
            .position(|side| side.is_of(walk))
            .unwrap_or_else(|| {
                self.0.push(Side::new(walk));
                self.0.len() - 1
            });
        &mut self.0[at]
    }
}

#[derive(Default)]
pub struct Trees {
    /// Left first. That of the session's current tree has the focus.
    pub(super) shown: Vec<StrategyName>,
    /// For every tree that has been shown.
    pub(super) sides: Sides,
    pub(super) runs: Runs,
    /// The strategy that had the focus when the trees were last followed.
    followed: Option<StrategyName>,
}

/// The strategy of the session's current tree.
pub fn focus(session: &mut Session) -> Result<StrategyName, Failure> {
    Ok(session.walk()?.narrower().strategy.name)
}

impl Trees {
    /// Shows the session's tree, and beside it the goal under another strategy.
    pub fn open(&mut self, session: &mut Session, beside: Option<StrategyName>) -> Reply {
        self.shown = vec![focus(session)?];
        session.walk()?.children();
        beside.map_or(Ok(()), |name| self.pick(session, name, Place::Beside))
    }

    /// Goes on after commands, which may have replaced the trees. A second strategy stays for as long as it applies.
    pub fn follow(&mut self, session: &mut Session) -> Reply {
        let is_kept = |side: &Side| session.all_walks().any(|walk| side.is_of(walk));
        self.sides.0.retain(is_kept);
        let present = focus(session)?;
        if !self.shown.contains(&present) {
            match self
                .shown
                .iter_mut()
                .find(|name| Some(**name) == self.followed)
            {
                Some(replaced) => *replaced = present,
                None => self.shown = vec![present],
            }
        }
        self.followed = Some(present);
        self.shown.retain(|&name| session.walk_under(name).is_ok());
        for &name in &self.shown {
            session.walk_under(name)?.cursor.tree.unfold(NodeId::ROOT);
        }
        Ok(())
    }

    /// Unfolds the other tree as deep as the current one goes, so that their counts can be compared.
    pub fn match_depth(&self, session: &mut Session) -> Reply {
        let walk = session.walk()?;
        let first_nodes = walk.explored(Excerpt::USUAL_NODES).nodes.into_iter();
        let depth = first_nodes.map(|id| walk.cursor.tree[id].depth).max();
        if let (Some(other), Some(depth)) = (self.other(session), depth) {
            let tree = &mut session.walk_under(other)?.cursor.tree;
            tree.unfold_levels(NodeId::ROOT, depth, Excerpt::USUAL_NODES);
        }
        Ok(())
    }

    /// The strategy of the tree that does not have the focus.
    pub fn other(&self, session: &Session) -> Option<StrategyName> {
        let present = session.begun_walk()?.narrower().strategy.name;
        self.shown.iter().copied().find(|&name| name != present)
    }

    pub fn sight(&mut self, session: &mut Session) -> Sight {
        let of_side = |&name: &StrategyName| {
            let walk = session.walk_under(name).ok()?;
            Some((name, self.sides.of(walk).excerpt(walk)))
        };
        self.shown.iter().filter_map(of_side).collect()
    }

    /// Puts the rows, by which the keys move, in step with the trees.
    pub fn renew(&mut self, session: &mut Session) -> Reply {
        for &name in &self.shown {
            let rival = self.shown.iter().find(|&&other| other != name);
            let rival = rival
                .map(|&other| {
                    session
                        .walk_under(other)
                        .map(|walk| walk.narrower().clone())
                })
                .transpose()?;
            let walk = session.walk_under(name)?;
            let side = self.sides.of(walk);
            side.renew(walk, self.runs);
            // The search of a set function has no counterpart on the other side.
            let rival =
                rival.filter(|other| !other.is_enclosed() && !walk.narrower().is_enclosed());
            if side.twins.as_ref().map(|(other, _)| *other)
                != rival.as_ref().map(|other| other.strategy.name)
            {
                side.twins = rival.map(|other| (other.strategy.name, Twins::new(other)));
            }
        }
        Ok(())
    }

    /// Does what a key asks for where so many rows are in sight. Gives what there is to say of it.
    pub fn press(&mut self, session: &mut Session, key: Key, rows: usize) -> Result<Line, Failure> {
        match key {
            Key::Character('o') => self.shown = vec![focus(session)?],
            Key::Character('z') => return Ok(self.toggle_runs()),
            Key::Character('e') => _ = session.enter()?.children(),
            Key::Character('u') => _ = session.leave()?,
            Key::Character('+' | '=') if self.shown.len() > 1 => {
                for &name in &self.shown {
                    let walk = session.walk_under(name)?;
                    self.sides.of(walk).unfold_level(walk, NodeId::ROOT)?;
                }
            }
            _ => return self.press_on_side(session, key, rows),
        }
        Ok(Line::default())
    }

    /// Goes to a node of a tree, and unfolds it. If it is the current one and is unfolded, it is folded.
    pub fn touch(&mut self, session: &mut Session, name: StrategyName, number: usize) -> Reply {
        session.switch(name)?;
        let walk = session.walk()?;
        let node = walk.cursor.tree.find(number);
        let node = node.ok_or_else(|| format!("there is no node #{number}"))?;
        self.sides.of(walk).touch(walk, node);
        Ok(())
    }

    pub fn pick(&mut self, session: &mut Session, name: StrategyName, place: Place) -> Reply {
        let present = focus(session)?;
        session.walk_under(name)?.cursor.tree.unfold(NodeId::ROOT);
        match place {
            Place::Beside if name == present => self.shown = vec![present],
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

    fn press_on_side(
        &mut self,
        session: &mut Session,
        key: Key,
        rows: usize,
    ) -> Result<Line, Failure> {
        let view = session.view();
        let walk = session.walk()?;
        let side = self.sides.of(walk);
        if let Some(down) = key.rows(rows) {
            side.move_by(walk, down);
            return Ok(Line::default());
        }
        if let Some(columns) = key.columns() {
            side.pan = side.pan.saturating_add_signed(columns);
            return Ok(Line::default());
        }
        if let Some(breakpoint) = breakpoint_of(key) {
            let steps = count(side.run_to(walk, &breakpoint, &view)?, "step");
            return Ok(Tone::Notice.of(format!("Came to {breakpoint} in {steps}.")));
        }
        match key {
            Key::Right => side.unfold_or_go_down(walk)?,
            Key::Left => side.fold_or_go_up(walk),
            Key::Character('+' | '=') => side.unfold_level(walk, walk.here())?,
            Key::Backspace => side.undo_step(walk)?,
            Key::Character(' ') => {
                let taken = side.step(walk)?;
                return Ok(remark_on(taken, walk));
            }
            Key::Character(_) | Key::Escape => {
                return Ok(Tone::Faint.of("? lists the keys, and q leaves."));
            }
            _ => {}
        }
        Ok(Line::default())
    }

    fn toggle_runs(&mut self) -> Line {
        let words;
        (self.runs, words) = match self.runs {
            Runs::Shown => (Runs::Folded, "A run of single steps is one line."),
            Runs::Folded => (Runs::Shown, "Every step is a line."),
        };
        Tone::Notice.of(words)
    }
}

fn breakpoint_of(key: Key) -> Option<Breakpoint> {
    match key {
        Key::Character('n') => Some(Breakpoint::Answer),
        Key::Character('c') => Some(Breakpoint::Choice),
        Key::Character('f') => Some(Breakpoint::Failure),
        _ => None,
    }
}

fn remark_on(taken: Move, walk: &Walk) -> Line {
    if walk.narrower().can_enter(walk.state()) {
        return Tone::Notice.of("e enters the search of its set function.");
    }
    match taken {
        Move::Backtracked(point) => Tone::Notice.of(format!("Backtracked to {point}.")),
        Move::Down | Move::Exhausted => Line::default(),
    }
}
