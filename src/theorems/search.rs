//! A search stays down in the term and puts its bindings off. It must still find just what the tree has.

use std::cell::Cell;
use std::rc::Rc;

use super::narrowing::problem;
use super::random::{Patterns, Shape, for_all};
use super::{load, narrower, term};
use crate::explore::{NodeId, Search, Status, Tree};
use crate::program::{Progress, answer_of};
use crate::strategy::{Leaf, Narrower};

const DEPTH: usize = 9;

/// Returns the number of answers, and how deep in the term a step was. `None` if the tree is too large.
fn compare(narrower: Rc<Narrower>, most: usize, about: &str) -> Option<(usize, usize)> {
    let mut tree = Tree::new(narrower.clone());
    let bottom = narrower.settings.depth.unwrap();
    let nodes = tree.unfold_levels(NodeId::ROOT, bottom, most);
    if tree.is_cut_above(&nodes, bottom) {
        return None;
    }
    let mut expected = Vec::new();
    let mut suspended = 0;
    for &id in &nodes {
        match tree.status(id) {
            Status::Leaf(Leaf::Value) => {
                let steps = tree
                    .path(id)
                    .into_iter()
                    .filter_map(|id| tree[id].step.as_ref());
                let image = steps.fold(tree.variables.clone(), |image, step| {
                    step.substitution.apply(&image)
                });
                expected.push((
                    tree[id].state.term.clone(),
                    answer_of(&tree.variables, &image),
                    tree[id].depth,
                ));
            }
            Status::Leaf(Leaf::Suspended(_)) => suspended += 1,
            _ => {}
        }
    }
    let mut search = Search::new(narrower);
    let mut found = Vec::new();
    while search.end().is_none() {
        if let Progress::Answer(answer) = search.advance() {
            found.push((answer.value, answer.bindings, answer.steps.unwrap()));
        }
    }
    assert_eq!(found, expected, "{about}");
    assert_eq!(
        (search.steps as usize + 1, search.suspensions.count),
        (nodes.len(), suspended),
        "{about}"
    );
    let redexes = nodes
        .iter()
        .flat_map(|&id| tree.steps(id))
        .flat_map(|step| &step.redexes);
    Some((
        found.len(),
        redexes
            .map(|redex| redex.position.depth())
            .max()
            .unwrap_or(0),
    ))
}

#[test]
fn a_search_has_the_answers_and_the_steps_of_the_tree() {
    let strategies = [
        ("needed", Patterns::Sequential),
        ("needed sharing on", Patterns::Sequential),
        ("needed equality strict", Patterns::Sequential),
        ("weakly-needed sharing on", Patterns::Any),
        ("residuation sharing on", Patterns::Sequential),
        ("residuation", Patterns::Any),
        ("lazy", Patterns::Any),
        ("lazy sharing on", Patterns::Any),
        ("uniform", Patterns::Uniform),
        ("parallel", Patterns::Sequential),
        ("innermost", Patterns::Any),
        ("outermost", Patterns::Any),
        ("unrestricted", Patterns::Any),
        ("basic", Patterns::Any),
        ("babel redexes fair", Patterns::Any),
    ];
    for (strategy, patterns) in strategies {
        let (answered, deep) = (Cell::new(0), Cell::new(0));
        for_all(100, |dice| {
            let shape = Shape {
                patterns,
                equations: true,
                alternatives: patterns != Patterns::Uniform && strategy != "parallel",
                ..Shape::default()
            };
            let (theory, goal, text) = problem(dice, shape);
            let words = format!(
                "strategy {strategy} {} depth {DEPTH} search bfs",
                dice.select()
            );
            let (answers, depth) = compare(
                narrower(&theory, &goal, &words)?,
                150,
                &format!("{text}\n{words}"),
            )?;
            answered.set(answered.get() + usize::from(answers > 0));
            deep.set(deep.get() + usize::from(depth >= 2));
            Some(())
        });
        assert!(
            answered.get() >= 8 && deep.get() >= 8,
            "{strategy}: {answered:?} answered, {deep:?} deep"
        );
    }
}

#[test]
fn long_answers_and_shared_calls_around_the_focus() {
    let theory = load(
        "len([]) -> 0; len([_ | Xs]) -> s(len(Xs))
         0 + N -> N; s(M) + N -> s(M + N)
         twice(X) -> c(s(X), X + X)",
    );
    for goal in [
        "len(X)",
        "len(X) == s^30(0)",
        "twice(len([a, b, a]) + Y)",
        "c(X + Y, len([X]) + X)",
    ] {
        for strategy in ["needed sharing on", "lazy", "innermost"] {
            let words = format!("strategy {strategy} depth 64 search bfs");
            let narrower = narrower(&theory, &term(&theory, goal), &words).unwrap();
            let (answers, _) = compare(narrower, 3000, &format!("{goal} {words}")).unwrap();
            assert!(answers > 0, "{goal} {words}");
        }
    }
}
