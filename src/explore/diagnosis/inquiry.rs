//! The search behind a diagnosis, and the order of its causes.

use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexMap;

use super::cause::{Cause, Diagnosis, Route};
use super::finding::{self, Finding, order};
use super::recurrence::{OpenCalls, Recurrence};
use crate::explore::tree::{NodeId, Status, Tree};
use crate::limits::poll;
use crate::strategy::{Deferral, Leaf, Narrower};
use crate::term::Symbol;

/// Up to this many nodes the search goes level by level. A wide tree has no leaf that near the root,
/// so from then on it dives.
const BY_LEVEL: usize = 1_000;
/// The steps of one dive, after which another derivation has its turn.
const DIVE: usize = 300;
/// For the search of a set function that does not end, and how many of those are entered one in another.
const EFFORT_INSIDE: usize = 5_000;
const MOST_NESTING: usize = 2;

/// The findings of one kind and operation. Only those of the best rank are kept.
struct Group {
    count: usize,
    first: Rc<Finding>,
    /// The derivation that got furthest has passed the tests that stopped the others.
    furthest: Rc<Finding>,
}

/// A search for causes in a tree of its own. Whenever a limit stops it, it can still conclude.
pub struct Inquiry {
    tree: Tree,
    pending: VecDeque<(NodeId, OpenCalls)>,
    groups: IndexMap<(&'static str, Symbol), Group>,
    answers: usize,
    /// Whether a derivation was given up, as a repetition or at the depth limit.
    is_cut: bool,
    dived: usize,
    effort: usize,
    /// The number of inquiries around this one.
    nesting: usize,
}

impl Inquiry {
    pub fn new(narrower: Rc<Narrower>) -> Self {
        Self {
            tree: Tree::new(narrower),
            pending: VecDeque::from([(NodeId::ROOT, OpenCalls::default())]),
            groups: IndexMap::new(),
            answers: 0,
            is_cut: false,
            dived: 0,
            effort: 0,
            nesting: 0,
        }
    }

    /// Searches until it has spent `effort`. A step costs one, and one for each symbol above its redex.
    pub fn run(&mut self, effort: usize) {
        while self.effort < effort
            && let Some((id, calls)) = self.pending.front().cloned()
        {
            let mut children = self.visit(id, &calls).into_iter();
            self.pending.pop_front();
            self.dived += 1;
            if self.tree.len() > BY_LEVEL
                && !self.dived.is_multiple_of(DIVE)
                && let Some(first) = children.next()
            {
                self.pending.push_front(first);
            }
            self.pending.extend(children);
        }
    }

    /// Gives the children to go on with.
    fn visit(&mut self, id: NodeId, calls: &OpenCalls) -> Vec<(NodeId, OpenCalls)> {
        let is_at_limit = self.tree.narrower.settings.depth == Some(self.tree[id].depth);
        if !is_at_limit {
            self.tree.unfold(id);
        }
        match self.tree.status(id) {
            Status::Leaf(Leaf::Value) => self.answers += 1,
            Status::Leaf(Leaf::Failure) => self.record(finding::failure(&self.tree, id)),
            Status::Leaf(Leaf::Suspended(waits)) => {
                self.record(finding::suspension(&self.tree, id, &waits[0]))
            }
            Status::Leaf(Leaf::Error(error)) => self.record(finding::error(&self.tree, id, error)),
            Status::Leaf(Leaf::Deferred(Deferral::LongSearch)) => self.look_inside(id),
            Status::Leaf(Leaf::Deferred(_)) => self.give_up(None),
            Status::Open => self.give_up(calls.suspect()),
            Status::Inner => return self.children(id, calls),
        }
        Vec::new()
    }

    fn children(&mut self, id: NodeId, calls: &OpenCalls) -> Vec<(NodeId, OpenCalls)> {
        let mut children = Vec::new();
        for child in self.tree.children(id) {
            poll();
            let mut calls = calls.clone();
            self.effort += 1;
            for redex in self.tree[child].step.iter().flat_map(|step| &step.redexes) {
                self.effort += redex.position.depth();
                if let Some(repetition) = calls.contract(&self.tree, id, redex) {
                    // Under a node that repeats an ancestor there is nothing new.
                    self.give_up(Some(&repetition));
                    return Vec::new();
                }
            }
            children.push((child, calls));
        }
        children
    }

    /// Looks for what keeps the search of a set function from its next value.
    fn look_inside(&mut self, id: NodeId) {
        self.is_cut = true;
        let entered = self.tree.narrower.enter(&self.tree[id].state);
        let Some(narrower) = entered.filter(|_| self.nesting < MOST_NESTING) else {
            return;
        };
        let mut inside = Self {
            nesting: self.nesting + 1,
            ..Self::new(Rc::new(narrower))
        };
        inside.run(EFFORT_INSIDE);
        self.effort += EFFORT_INSIDE;
        let mut causes = inside.conclude().causes.into_iter();
        if let Some(cause) = causes.find(|cause| cause.reason.is_endless()) {
            self.record(finding::inside_search(id, cause));
        }
    }

    fn give_up(&mut self, suspect: Option<&Recurrence>) {
        self.is_cut = true;
        if let Some(recurrence) = suspect {
            self.record(finding::endless(&self.tree, recurrence));
        }
    }

    fn record(&mut self, finding: Finding) {
        let key = (finding.cause.reason.kind(), finding.cause.operation);
        let finding = Rc::new(finding);
        let group = self.groups.entry(key).or_insert_with(|| Group {
            count: 0,
            first: finding.clone(),
            furthest: finding.clone(),
        });
        group.count += 1;
        if finding.rank < group.first.rank {
            group.first = finding.clone();
        }
        if order(&self.tree, &finding) < order(&self.tree, &group.furthest) {
            group.furthest = finding;
        }
    }

    pub fn conclude(mut self) -> Diagnosis {
        for (_, calls) in std::mem::take(&mut self.pending) {
            self.give_up(calls.suspect());
        }
        let tree = &self.tree;
        // In an endless tree, the furthest derivation is merely the largest.
        let example = |group: &Group| match self.is_cut {
            true => group.first.clone(),
            false => group.furthest.clone(),
        };
        let mut groups: Vec<&Group> = self.groups.values().collect();
        groups.sort_by_key(|group| order(tree, &example(group)));
        let cause = |group: &Group| {
            let example = example(group);
            Cause {
                route: Route::to(tree, example.node),
                count: group.count,
                ..example.cause.clone()
            }
        };
        Diagnosis {
            answers: self.answers,
            nodes: tree.len(),
            is_complete: !self.is_cut,
            causes: groups.into_iter().map(cause).collect(),
        }
    }
}
