//! The trees as figures, for a page that draws them as a picture does.

use super::outline::Runs;
use super::tree_lines::title;
use super::trees::{Trees, focus};
use crate::explore::NodeId;
use crate::render::{Figure, Line, Theme, Tone, View, line};
use crate::session::{Excerpt, Failure, Session, Walk};
use crate::settings::{Numbers, StrategyName};

/// A browser keeps up with this many in each tree.
const MOST_DRAWN: usize = 5000;

/// All that decides what a side's figure shows. While it stays the same, the figure need not be made again.
#[derive(Clone, PartialEq, Eq)]
pub struct Selection {
    pub strategy: StrategyName,
    nodes: Vec<NodeId>,
    /// If runs are folded, the node that stays though it is in one.
    kept_in_run: Option<NodeId>,
    /// The strategy whose lack of a node is marked.
    rival: Option<StrategyName>,
    pub is_cut: bool,
}

/// A figure, with the node of the tree that each of its own stands for.
pub struct Depiction {
    pub figure: Figure,
    pub nodes: Vec<NodeId>,
}

impl Selection {
    /// What a quiz has dealt with so far: the nodes that were tried, but for any under the one that it asks about.
    pub fn before_question(walk: &Walk) -> Self {
        let tried = walk.cursor.tried();
        let is_dealt_with = |id| id != walk.here() && tried.contains(&id);
        let way = walk.cursor.tree.ancestors(walk.here()).take(MOST_DRAWN);
        let Excerpt { mut nodes, is_cut } = walk.explored_around(way, MOST_DRAWN, is_dealt_with);
        nodes.retain(|id| tried.contains(id) || *id == walk.here());
        Self {
            strategy: walk.narrower().strategy.name,
            nodes,
            kept_in_run: None,
            rival: None,
            is_cut,
        }
    }
}

impl Trees {
    /// Of each side, left first.
    pub fn selections(&mut self, session: &mut Session) -> Result<Vec<Selection>, Failure> {
        self.renew(session)?;
        let mut selections = Vec::new();
        for &strategy in &self.shown {
            let walk = session.walk_under(strategy)?;
            let side = self.sides.of(walk);
            let Excerpt { nodes, is_cut } = side.excerpt_around(walk, MOST_DRAWN);
            selections.push(Selection {
                strategy,
                nodes,
                kept_in_run: (self.runs == Runs::Folded).then(|| walk.here()),
                rival: side.twins.as_ref().map(|(rival, _)| *rival),
                is_cut,
            });
        }
        Ok(selections)
    }

    pub fn depict(
        &mut self,
        selection: &Selection,
        walk: &mut Walk,
        view: &View,
        numbers: Numbers,
    ) -> Depiction {
        let side = self.sides.of(walk);
        let tree = &mut walk.cursor.tree;
        let mut figure = view.pictured_tree(tree, &selection.nodes, numbers);
        for (node, &id) in figure.nodes.iter_mut().zip(&selection.nodes) {
            node.is_cited |= selection.kept_in_run == Some(id);
            if let (Some(_), Some((_, twins))) = (selection.rival, &mut side.twins) {
                twins.follow(tree, id);
                if twins.lacks(id) == Some(true) {
                    node.name = line![Tone::Notice.of("*"), std::mem::take(&mut node.name)];
                }
            }
        }
        if selection.kept_in_run.is_none() {
            let nodes = selection.nodes.clone();
            return Depiction { figure, nodes };
        }
        let abridged = figure.with_runs_folded();
        Depiction {
            figure: abridged.figure,
            nodes: abridged
                .origins
                .iter()
                .map(|&at| selection.nodes[at])
                .collect(),
        }
    }
}

/// A side's strategy, and what has been found in its tree so far.
pub fn heading(session: &mut Session, name: StrategyName, theme: Theme) -> Result<Line, Failure> {
    let has_focus = name == focus(session)?;
    let tree = &session.walk_under(name)?.cursor.tree;
    Ok(title(tree, has_focus, theme, usize::MAX))
}
