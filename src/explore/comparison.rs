//! One goal under several strategies.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{NodeId, Redundancy, Status, Tree, redundancies};
use crate::strategy::{Leaf, Narrower};
use crate::term::{Term, TermIndex, canonical, matching};

/// What kept a tree from being seen whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Depth,
    Nodes,
}

/// The counts of one tree, down to some depth.
#[derive(Default)]
pub struct Survey {
    pub nodes: usize,
    /// Each value together with the goal's variables under its answer, shortest derivation first.
    pub outputs: Vec<Term>,
    pub repeated: usize,
    pub instances: usize,
    pub failures: usize,
    pub suspensions: usize,
    pub steps_to_first: Option<usize>,
    /// Backtracking points, in the order of `PointKind::ALL`.
    pub points: [usize; 3],
    pub cut: Option<Cut>,
}

impl Survey {
    pub fn of(narrower: Rc<Narrower>, depth: usize, most: usize) -> Self {
        let mut tree = Tree::new(narrower);
        let nodes = tree.unfold_levels(NodeId::ROOT, depth, most);
        let mut survey = Self {
            nodes: nodes.len(),
            ..Self::default()
        };
        for &id in &nodes {
            match tree.status(id) {
                Status::Leaf(Leaf::Value) => {
                    survey.steps_to_first.get_or_insert(tree[id].depth);
                    survey
                        .outputs
                        .push(Term::tuple([tree[id].state.term.clone(), tree.image(id)]));
                }
                Status::Leaf(Leaf::Failure | Leaf::Error(_)) => survey.failures += 1,
                Status::Leaf(Leaf::Suspended(_)) => survey.suspensions += 1,
                Status::Open => {
                    _ = survey.cut.get_or_insert(if tree[id].depth < depth {
                        Cut::Nodes
                    } else {
                        Cut::Depth
                    })
                }
                Status::Inner => tree
                    .kinds(id)
                    .into_iter()
                    .for_each(|kind| survey.points[kind as usize] += 1),
            }
        }
        for redundancy in redundancies(&survey.outputs).into_iter().flatten() {
            match redundancy {
                Redundancy::Repeats(_) => survey.repeated += 1,
                Redundancy::InstanceOf(_) => survey.instances += 1,
            }
        }
        survey
    }
}

/// How a strategy fares on one output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Found,
    MoreGeneral,
    /// Its whole tree lacks it.
    Missed,
    /// What was seen of its tree lacks it.
    NotYet,
}

/// The outputs that not all the surveys have, each with a finding for each survey.
pub fn differences(surveys: &[&Survey]) -> Vec<(Term, Vec<Finding>)> {
    let all = surveys
        .iter()
        .flat_map(|survey| &survey.outputs)
        .rev()
        .map(|output| (canonical(output), output));
    let mut distinct: IndexMap<Term, &Term, FxBuildHasher> = all.collect();
    distinct.reverse();
    distinct.sort_by_cached_key(|_, output| output.size());
    let mut rows: Vec<(Term, Vec<Finding>)> = distinct
        .values()
        .map(|&output| (output.clone(), Vec::new()))
        .collect();
    for survey in surveys {
        let own: FxHashSet<Term> = survey.outputs.iter().map(canonical).collect();
        let (general, mut index): (Vec<&Term>, _) = (
            own.iter().filter(|output| !output.is_ground()).collect(),
            TermIndex::default(),
        );
        general
            .iter()
            .enumerate()
            .for_each(|(at, output)| index.insert(output, at));
        for (key, (output, findings)) in distinct.keys().zip(&mut rows) {
            findings.push(match survey.cut {
                _ if own.contains(key) => Finding::Found,
                _ if index
                    .may_generalize(output)
                    .into_iter()
                    .any(|at| matching(general[at], output).is_some()) =>
                {
                    Finding::MoreGeneral
                }
                Some(_) => Finding::NotYet,
                None => Finding::Missed,
            });
        }
    }
    rows.retain(|(_, findings)| findings.iter().any(|&finding| finding != Finding::Found));
    rows
}
