//! A goal with a finite tree and no answer gets a cause, under every strategy, and its node is a dead end.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::random::{Patterns, Shape, for_all};
use super::{Explored, load, narrower, term};
use crate::explore::{Inquiry, Misfit, Reason, Status, Tree};
use crate::strategy::{Leaf, Narrower, STRATEGIES};
use crate::term::{Term, unify};

const DEPTH: usize = 12;

/// The generator's own guards are equations, which are never `false`.
const FILTER: &str = "is_a(a) -> true
is_a(b) -> false
is_a(s(X)) -> false
kept(X) -> X if is_a(X)
";

#[test]
fn a_finite_tree_without_an_answer_has_causes_that_cover_its_leaves() {
    let kinds = RefCell::new(BTreeSet::new());
    let strategies = RefCell::new(BTreeSet::new());
    let named = STRATEGIES.iter().map(|strategy| strategy.name.name());
    let variants: Vec<&str> = named
        .chain(["needed sharing on", "lazy equality strict"])
        .collect();
    for_all(120, |dice| {
        let shape = Shape {
            patterns: Patterns::Uniform,
            equations: true,
            guards: true,
            terminating: true,
            ..Shape::default()
        };
        let program = dice.program(shape) + FILTER;
        let mut goal = dice.goal(&["X", "Y", "Z"], true);
        if dice.chance(3) {
            goal = format!("kept({goal})");
        }
        let theory = load(&program);
        let goal_term = term(&theory, &goal);
        let mut held = None;
        for _ in 0..3 {
            let strategy = dice.pick(&variants);
            let words = format!("strategy {strategy} {}", dice.select());
            let about = format!("{program}?- {goal}\n{words}");
            let narrower = narrower(&theory, &goal_term, &words);
            if let Some(found) = narrower.and_then(|narrower| checked_kinds(narrower, &about)) {
                kinds.borrow_mut().extend(found);
                strategies.borrow_mut().insert(strategy);
                held = Some(());
            }
        }
        held
    });
    let kinds = Vec::from_iter(kinds.into_inner());
    assert_eq!(kinds, ["guard", "no-rule", "suspended", "unequal"]);
    assert_eq!(strategies.into_inner().len(), variants.len());
}

/// Holds the causes against the tree, and gives their kinds. `None` if it is large or has an answer.
fn checked_kinds(narrower: Rc<Narrower>, about: &str) -> Option<Vec<&'static str>> {
    let mut whole = Explored::new(narrower.clone(), DEPTH, 100);
    if whole.tree.is_cut_above(&whole.nodes, DEPTH + 1) || !whole.outputs().is_empty() {
        return None;
    }
    let mut inquiry = Inquiry::new(narrower.clone());
    inquiry.run(usize::MAX);
    let diagnosis = inquiry.conclude();
    assert!(diagnosis.is_complete && diagnosis.answers == 0, "{about}");
    let leaves = whole
        .nodes
        .iter()
        .filter(|&&id| whole.tree.children(id).len() == 0);
    let counted: usize = diagnosis.causes.iter().map(|cause| cause.count).sum();
    assert_eq!(counted, leaves.count(), "{about}");

    let mut tree = Tree::new(narrower);
    for cause in &diagnosis.causes {
        let node = cause.route.follow(&mut tree);
        match (&cause.reason, tree.status(node)) {
            (Reason::Suspended(_), Status::Leaf(Leaf::Suspended(_))) => {}
            (reason, Status::Leaf(Leaf::Failure)) => {
                assert!(is_true_of(reason, &cause.call), "{about}");
            }
            (reason, status) => panic!("{} at {status:?}\n{about}", reason.kind()),
        }
    }
    Some(
        diagnosis
            .causes
            .iter()
            .map(|cause| cause.reason.kind())
            .collect(),
    )
}

/// Whether what a failure's reason says of its terms is so.
fn is_true_of(reason: &Reason, call: &Term) -> bool {
    match reason {
        Reason::NoRule(misfits) => misfits.iter().all(|(rule, misfit)| match misfit {
            Misfit::Needs(pattern, position) => {
                let found = call.at(position);
                rule.lhs.at(position) == pattern
                    && !found.is_call()
                    && found.head() != pattern.head()
            }
            Misfit::Repeats(_) | Misfit::Passed => true,
        }),
        Reason::Unequal(left, right) => unify(left, right).is_none(),
        Reason::Guard(_) => true,
        _ => false,
    }
}
