//! The term around the part that a search is working in, so that a step deep down does not start from the root.

use rpds::List;

use crate::limits::poll;
use crate::settings::Sharing;
use crate::strategy::{Focus, Hold, Step, holds_node};
use crate::term::Term;

/// One level: a term with a hole for one argument.
#[derive(Clone)]
struct Frame {
    /// Its argument at `hole` is out of date.
    parent: Term,
    hole: usize,
    hold: Hold,
}

impl Frame {
    fn siblings(&self) -> impl Iterator<Item = &Term> {
        let (before, from_hole) = self.parent.args().split_at(self.hole);
        before.iter().chain(&from_hole[1..])
    }

    /// Whether no step can ever change it.
    fn is_settled(&self) -> bool {
        self.siblings().all(|sibling| sibling.is_ground_data())
    }

    fn fill(&self, argument: Term) -> Term {
        // With sharing, a node that has not changed must stay the same node.
        if argument.id() == self.parent.args()[self.hole].id() {
            return self.parent.clone();
        }
        self.parent.with_arg(self.hole, argument)
    }
}

/// A term, as its part in focus and the frames around that. Derivations share the frames that they have in common.
#[derive(Clone)]
pub struct Focused {
    pub part: Term,
    /// Innermost first.
    frames: List<Frame>,
    /// Those that are not settled, each with the number of frames outside it.
    unsettled: List<(usize, Frame)>,
}

impl Focused {
    pub fn whole(term: Term) -> Self {
        Self {
            part: term,
            frames: List::new(),
            unsettled: List::new(),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.frames.is_empty()
    }

    /// Whether the whole term fails if the part does.
    pub fn fails_with_part(&self) -> bool {
        self.frames
            .first()
            .is_none_or(|frame| frame.hold != Hold::WhileSteps)
    }

    fn push(&mut self, hole: usize, hold: Hold) {
        let argument = self.part.args()[hole].clone();
        let parent = std::mem::replace(&mut self.part, argument);
        let frame = Frame { parent, hole, hold };
        if !frame.is_settled() {
            self.unsettled
                .push_front_mut((self.frames.len(), frame.clone()));
        }
        self.frames.push_front_mut(frame);
    }

    /// Moves the focus up until at most `depth` frames are left, and on to where the strategy would stop.
    pub fn widen_to(&mut self, depth: usize) {
        while let Some(frame) = self.frames.first()
            && (self.frames.len() > depth || !frame.hold.lasts_for(&self.part))
        {
            poll();
            self.part = frame.fill(self.part.clone());
            self.frames.drop_first_mut();
            if self
                .unsettled
                .first()
                .is_some_and(|(outside, _)| *outside == self.frames.len())
            {
                self.unsettled.drop_first_mut();
            }
        }
    }

    /// The depth of the outermost frame that a step of the part would change: it binds a variable there, or
    /// contracts a call that is shared with it.
    pub fn depth_changed_by(&self, step: &Step, sharing: Sharing) -> Option<usize> {
        let redex = match sharing {
            Sharing::On => step
                .redexes
                .first()
                .map(|redex| self.part.at(&redex.position)),
            Sharing::Off => None,
        };
        if redex.is_none() && step.substitution.is_identity() {
            return None;
        }
        let substitution = step.substitution.prepared();
        let is_changed = |sibling: &Term| {
            substitution.changes(sibling) || redex.is_some_and(|redex| holds_node(sibling, redex))
        };
        let changed = self
            .unsettled
            .iter()
            .filter(|(_, frame)| frame.siblings().any(is_changed));
        changed.last().map(|(depth, _)| *depth)
    }

    /// The term after a step has made `reduct` of the part. The focus follows the way that led to the step, for as
    /// long as the step has changed nothing beside that way.
    pub fn after_step(&self, reduct: Term, focus: &Focus) -> Self {
        let mut next = Self {
            part: reduct,
            ..self.clone()
        };
        let mut before = &self.part;
        for &(index, hold) in focus.levels() {
            let after = &next.part;
            if !agree_beside(before, after, index) || after.args()[index].is_constructor_term() {
                break;
            }
            before = &before.args()[index];
            next.push(index, hold);
        }
        next.widen_to(usize::MAX);
        next
    }
}

fn agree_beside(one: &Term, other: &Term, index: usize) -> bool {
    let mut pairs = one.args().iter().zip(other.args()).enumerate();
    one.head() == other.head()
        && pairs.all(|(at, (one, other))| at == index || one.id() == other.id())
}
