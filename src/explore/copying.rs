//! Whether a goal's answers depend on sharing, and through which rule.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::search::Search;
use super::tree::{NodeId, Tree};
use crate::program::{Choosers, End, Progress, Rule, answer_variables};
use crate::settings::{SearchOrder, Settings, Sharing};
use crate::strategy::{Narrower, Problem};
use crate::term::{Term, Var, canonical, matching};

// This comes before the search for answers, so all of it is bounded.
const MOST_NODES: usize = 600;
const MOST_CANDIDATES: usize = 8;
const MOST_STEPS: u64 = 2_000;

/// A step copies a term that has several values, and each copy then chooses for itself.
pub struct CopiedChoice {
    pub rule: Rc<Rule>,
    pub var: Var,
    pub choice: Term,
}

impl CopiedChoice {
    /// A goal like the papers' `twice(coin)` asks what the copies of a choice come to. That is no slip,
    /// unless the rule tests one copy and goes on with another.
    fn is_deliberate(&self, goal: &Term) -> bool {
        let tests_a_copy = |call: &Term| match call.args() {
            [test, _, ..] => test.is_call() && test.vars().contains(&self.var),
            _ => false,
        };
        goal.calls().any(|call| *call == self.choice) && !self.rule.rhs.calls().any(tests_a_copy)
    }
}

/// The first such step near the root, unless the answers are seen to be the same with sharing.
/// The narrower is without sharing, and its strategy can do with it.
pub fn copied_choice(narrower: &Rc<Narrower>) -> Option<CopiedChoice> {
    let program = &narrower.program;
    if program.is_confluent {
        return None;
    }
    let choosers = Choosers::of(&program.restricted_to(&program.reachable([&narrower.goal])));
    if !choosers.occur_in(&narrower.goal) {
        return None;
    }
    let mut tree = Tree::new(narrower.clone());
    let nodes = tree.unfold_levels(NodeId::ROOT, MOST_NODES, MOST_NODES);
    let mut seen = FxHashSet::default();
    let found = (nodes.into_iter().flat_map(|id| copies(&tree, id)))
        .filter(|copy| choosers.occur_in(&copy.choice) && !copy.is_deliberate(&narrower.goal))
        .filter(|copy| seen.insert(canonical(&copy.choice)))
        .take(MOST_CANDIDATES)
        .find(|copy| has_several_values(narrower, &copy.choice))?;
    (!has_same_answers_with_sharing(narrower)).then_some(found)
}

/// The terms that the step to a node copies.
fn copies(tree: &Tree, id: NodeId) -> Vec<CopiedChoice> {
    let (Some(parent), Some(step)) = (tree[id].parent, &tree[id].step) else {
        return Vec::new();
    };
    let mut copies = Vec::new();
    for redex in &step.redexes {
        let call = tree[parent].state.term.at(&redex.position);
        let matcher = matching(&redex.rule.lhs, &step.substitution.apply(call)).unwrap_or_default();
        for var in redex.rule.rhs.repeated_vars() {
            copies.extend(matcher.get(var).map(|choice| CopiedChoice {
                rule: redex.rule.clone(),
                var,
                choice: choice.clone(),
            }));
        }
    }
    copies
}

/// A short search for the outputs of a term: each is what its variables stand for, and its value.
struct Sample {
    search: Search,
    variables: Term,
}

impl Sample {
    fn new(like: &Narrower, term: &Term, sharing: Sharing, search: SearchOrder) -> Self {
        let settings = Settings {
            sharing,
            search,
            depth: None,
            ..like.settings.clone()
        };
        let problem = Problem::new(&like.program, term);
        Self {
            search: Search::new(Rc::new(Narrower::unchecked(
                &problem,
                &settings,
                like.strategy,
            ))),
            variables: answer_variables(term),
        }
    }
}

impl Iterator for Sample {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        while self.search.steps < MOST_STEPS && self.search.end().is_none() {
            match self.search.advance() {
                Progress::Answer(answer) => {
                    let image = answer.bindings.apply(&self.variables);
                    return Some(canonical(&Term::tuple([image, answer.value])));
                }
                Progress::Request(_) => break,
                Progress::Working | Progress::Ended(_) => {}
            }
        }
        None
    }
}

/// Rules that overlap need not choose: their guards may exclude each other.
fn has_several_values(narrower: &Narrower, term: &Term) -> bool {
    [SearchOrder::Dfs, SearchOrder::Fair]
        .into_iter()
        .any(|order| {
            let mut first_by_answer = FxHashMap::default();
            Sample::new(narrower, term, Sharing::On, order).any(|output| {
                let answer = output.args()[0].clone();
                *first_by_answer
                    .entry(answer)
                    .or_insert_with(|| output.clone())
                    != output
            })
        })
}

fn has_same_answers_with_sharing(narrower: &Narrower) -> bool {
    let all_outputs = |sharing| {
        let mut sample = Sample::new(narrower, &narrower.goal, sharing, SearchOrder::Dfs);
        let outputs: FxHashSet<Term> = sample.by_ref().collect();
        (sample.search.end() == Some(End::Exhausted)).then_some(outputs)
    };
    all_outputs(Sharing::Off).is_some_and(|without| all_outputs(Sharing::On) == Some(without))
}
