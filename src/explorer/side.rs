//! One tree in the explorer: what is folded and scrolled in it, and the moves of its cursor.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::outline::{Outline, Runs};
use super::wordings::Wordings;
use crate::explore::{Move, NodeId, Twins};
use crate::limits;
use crate::render::View;
use crate::session::{Breakpoint, Excerpt, Failure, Walk};
use crate::settings::StrategyName;
use crate::strategy::Narrower;

/// The rows that are kept in sight above and below the cursor.
const MARGIN: usize = 2;
/// The most nodes that one more level may bring.
const MOST_IN_LEVEL: usize = 100_000;

/// A step that can be undone.
struct Taken {
    from: NodeId,
    to: NodeId,
}

pub struct Side {
    /// No other tree has this one, so it tells whose side this is.
    narrower: Rc<Narrower>,
    folded: FxHashSet<NodeId>,
    taken: Vec<Taken>,
    pub outline: Outline,
    /// The first row in sight.
    top: usize,
    /// The levels whose indentation is left out.
    pub anchor: usize,
    /// The columns that have scrolled out on the left.
    pub pan: usize,
    /// With the strategy beside it.
    pub twins: Option<(StrategyName, Twins)>,
    pub wordings: Wordings,
}

impl Side {
    pub fn new(walk: &Walk) -> Self {
        Self {
            narrower: walk.narrower().clone(),
            folded: FxHashSet::default(),
            taken: Vec::new(),
            outline: Outline::default(),
            top: 0,
            anchor: 0,
            pan: 0,
            twins: None,
            wordings: Wordings::default(),
        }
    }

    pub fn is_of(&self, walk: &Walk) -> bool {
        Rc::ptr_eq(&self.narrower, walk.narrower())
    }

    pub fn is_folded(&self, id: NodeId) -> bool {
        self.folded.contains(&id)
    }

    /// The nodes that no fold hides, level by level.
    pub fn excerpt(&self, walk: &Walk) -> Excerpt {
        let mut nodes = vec![NodeId::ROOT];
        let mut next = 0;
        while let Some(&id) = nodes.get(next) {
            if !self.is_folded(id) {
                nodes.extend(walk.cursor.tree.children(id));
            }
            next += 1;
        }
        Excerpt {
            nodes,
            is_cut: false,
        }
    }

    /// At most `most` of those: the way to the current node and its children, and then level by level.
    pub fn excerpt_around(&self, walk: &Walk, most: usize) -> Excerpt {
        let (tree, here) = (&walk.cursor.tree, walk.here());
        let children = tree.children(here).filter(|_| !self.is_folded(here));
        let near = tree
            .ancestors(here)
            .take(most / 2)
            .chain(children.take(most / 2));
        walk.explored_around(near, most, |id| !self.is_folded(id))
    }

    /// Makes the rows again. No fold may hide the current node.
    pub fn renew(&mut self, walk: &Walk, runs: Runs) {
        let tree = &walk.cursor.tree;
        if !self.folded.is_empty() {
            tree.ancestors(walk.here())
                .skip(1)
                .for_each(|above| _ = self.folded.remove(&above));
        }
        self.outline.renew(tree, walk.here(), &self.folded, runs);
    }

    /// Scrolls as little as keeps the cursor in a window of so many rows and levels.
    pub fn scroll(&mut self, height: usize, levels: usize) {
        let (rows, current) = (&self.outline.rows, self.outline.current);
        let margin = MARGIN.min(height.saturating_sub(1) / 2);
        let lowest = (current + margin + 1).saturating_sub(height);
        self.top = self.top.max(lowest).min(current.saturating_sub(margin));
        self.top = self.top.min(rows.len().saturating_sub(height));

        // As much of the indentation goes as the deepest row in sight needs, but the cursor's own branch stays.
        let deepest = rows[self.in_sight(height)]
            .iter()
            .map(|row| row.level)
            .max();
        let needed = deepest.unwrap_or(0).saturating_sub(levels);
        self.anchor = needed.min(rows[current].level.saturating_sub(1));
    }

    pub fn in_sight(&self, height: usize) -> Range<usize> {
        self.top..self.outline.rows.len().min(self.top + height)
    }

    pub fn move_by(&self, walk: &mut Walk, rows: isize) {
        let last = self.outline.rows.len() - 1;
        let row = self.outline.current.saturating_add_signed(rows).min(last);
        walk.cursor.look_at(self.outline.rows[row].node);
    }

    /// A click on the current row folds or unfolds it.
    pub fn click(&mut self, walk: &mut Walk, row_in_sight: usize) {
        match self.outline.rows.get(self.top + row_in_sight) {
            None => {}
            Some(row) if row.node != walk.here() => walk.cursor.look_at(row.node),
            Some(row) => self.touch(walk, row.node),
        }
    }

    /// Goes to a node and unfolds it, or folds the current one if it is unfolded.
    pub fn touch(&mut self, walk: &mut Walk, node: NodeId) {
        if node == walk.here() && self.shows_children(walk) {
            self.folded.insert(node);
        } else {
            walk.cursor.look_at(node);
            self.unfold(walk);
        }
    }

    fn shows_children(&self, walk: &Walk) -> bool {
        walk.cursor.tree.children(walk.here()).len() > 0 && !self.is_folded(walk.here())
    }

    pub fn unfold(&mut self, walk: &mut Walk) {
        self.folded.remove(&walk.here());
        walk.children();
    }

    pub fn unfold_or_go_down(&mut self, walk: &mut Walk) -> Result<(), Failure> {
        if self.shows_children(walk) {
            self.move_by(walk, 1);
            return Ok(());
        }
        self.unfold(walk);
        if self.shows_children(walk) {
            Ok(())
        } else {
            Err(format!("{} is a leaf", walk.here()).into())
        }
    }

    pub fn fold_or_go_up(&mut self, walk: &mut Walk) {
        if self.shows_children(walk) {
            self.folded.insert(walk.here());
        } else if let Some(parent) = walk.cursor.tree[walk.here()].parent {
            walk.cursor.look_at(parent);
        }
    }

    /// Shows one more level at every tip that is shown under a node.
    pub fn unfold_level(&mut self, walk: &mut Walk, top: NodeId) -> Result<(), Failure> {
        let tree = &mut walk.cursor.tree;
        let before = tree.len();
        let mut pending = std::collections::VecDeque::from([top]);
        while let Some(id) = pending.pop_front() {
            if tree.len() - before > MOST_IN_LEVEL {
                return Err(format!("stopped after {MOST_IN_LEVEL} new nodes").into());
            }
            if self.folded.remove(&id) || tree.children(id).len() == 0 {
                tree.unfold(id);
            } else {
                pending.extend(tree.children(id));
            }
        }
        Ok(())
    }

    pub fn step(&mut self, walk: &mut Walk) -> Result<Move, Failure> {
        let from = walk.here();
        match walk.step() {
            Move::Exhausted => Err("no untried step is left on the way to this node".into()),
            taken => {
                self.taken.push(Taken {
                    from,
                    to: walk.here(),
                });
                Ok(taken)
            }
        }
    }

    /// Steps to the next node of a kind, and gives the number of steps.
    pub fn run_to(
        &mut self,
        walk: &mut Walk,
        breakpoint: &Breakpoint,
        view: &View,
    ) -> Result<usize, Failure> {
        let mut steps = 0;
        loop {
            limits::check();
            self.step(walk)?;
            steps += 1;
            if walk.is_at(breakpoint, view) {
                return Ok(steps);
            }
        }
    }

    /// Makes the step to the current node untried, and goes to where it was taken from.
    pub fn undo_step(&mut self, walk: &mut Walk) -> Result<(), Failure> {
        let here = walk.here();
        let parent = walk.cursor.tree[here]
            .parent
            .ok_or("there is no step to undo at the root")?;
        let taken = self.taken.pop_if(|last| last.to == here);
        walk.cursor.forget(here);
        walk.cursor.look_at(taken.map_or(parent, |own| own.from));
        Ok(())
    }
}
