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
                Status::Leaf(Leaf::Suspended(_) | Leaf::Deferred(_)) => survey.suspensions += 1,
                Status::Open if survey.cut.is_some() => {}
                Status::Open if tree[id].depth < depth => survey.cut = Some(Cut::Nodes),
                Status::Open => survey.cut = Some(Cut::Depth),
                Status::Inner => {
                    for kind in tree.kinds(id) {
                        survey.points[kind as usize] += 1;
                    }
                }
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

/// A survey's outputs, for looking up.
struct Outputs<'a> {
    survey: &'a Survey,
    variants: FxHashSet<Term>,
    with_variables: Vec<&'a Term>,
    index: TermIndex,
}

impl<'a> Outputs<'a> {
    fn of(survey: &'a Survey) -> Self {
        let with_variables: Vec<&Term> = survey
            .outputs
            .iter()
            .filter(|output| !output.is_ground())
            .collect();
        Self {
            survey,
            variants: survey.outputs.iter().map(canonical).collect(),
            index: TermIndex::of(with_variables.iter().copied()),
            with_variables,
        }
    }

    fn finding(&self, output: &Term) -> Finding {
        let generalizes = |at: usize| matching(self.with_variables[at], output).is_some();
        if self.variants.contains(&canonical(output)) {
            Finding::Found
        } else if self
            .index
            .may_generalize(output)
            .into_iter()
            .any(generalizes)
        {
            Finding::MoreGeneral
        } else if self.survey.cut.is_some() {
            Finding::NotYet
        } else {
            Finding::Missed
        }
    }
}

/// The outputs that not all the surveys have, smallest first, each with a finding for each survey.
pub fn differences(surveys: &[&Survey]) -> Vec<(Term, Vec<Finding>)> {
    let all = surveys.iter().flat_map(|survey| &survey.outputs);
    // Of several variants, the first gives the names and the last the place.
    let mut distinct: IndexMap<Term, &Term, FxBuildHasher> = all
        .rev()
        .map(|output| (canonical(output), output))
        .collect();
    distinct.reverse();
    distinct.sort_by_cached_key(|_, output| output.size());
    let each: Vec<Outputs> = surveys.iter().map(|survey| Outputs::of(survey)).collect();
    let mut rows = Vec::new();
    for output in distinct.into_values() {
        let findings: Vec<Finding> = each.iter().map(|outputs| outputs.finding(output)).collect();
        if findings.iter().any(|&finding| finding != Finding::Found) {
            rows.push((output.clone(), findings));
        }
    }
    rows
}
