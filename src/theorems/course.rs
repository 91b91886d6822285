//! Soundness and completeness of the lazy strategies, and what is proved of parallel narrowing and sharing.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::narrowing::{problem, steps_of};
use super::random::{Dice, Patterns, Shape, for_all};
use super::{Explored, load, narrower, sorted, term};
use crate::load::Theory;
use crate::program::answer_variables;
use crate::strategy::{Leaf, Narrower, Outcome};
use crate::term::{Substitution, Term, matching};

const MOST_VISITS: usize = 3000;

/// The values that a search finds for one ground instance of its goal.
#[derive(Debug, Default)]
pub struct Values {
    pub all: BTreeSet<String>,
    pub suspended: bool,
}

/// Follows just the derivations whose answers are at least as general as `instance`. `None` if there are too many.
pub fn values_of_instance(narrower: &Narrower, instance: &Substitution) -> Option<Values> {
    let variables = answer_variables(&narrower.goal);
    let (wanted, mut values) = (instance.apply(&variables), Values::default());
    let (mut pending, mut seen) = (vec![(narrower.start(), variables)], FxHashSet::default());
    let is_stateless = narrower.settings.sharing == crate::settings::Sharing::Off;
    for _ in 0..MOST_VISITS {
        let Some((state, image)) = pending.pop() else {
            return Some(values);
        };
        let Some(rest) = matching(&image, &wanted) else {
            continue;
        };
        if is_stateless
            && state.history.is_none()
            && !seen.insert(Term::tuple([state.term.clone(), image.clone()]))
        {
            continue;
        }
        match narrower.outcome(&state) {
            Outcome::Leaf(Leaf::Value) => {
                _ = values.all.insert(format!("{:?}", rest.apply(&state.term)))
            }
            Outcome::Leaf(Leaf::Failure | Leaf::Error(_) | Leaf::Deferred(_)) => {}
            Outcome::Leaf(Leaf::Suspended(_)) => values.suspended = true,
            Outcome::Steps(steps) => pending.extend(
                steps
                    .iter()
                    .map(|step| (narrower.take(&state, step), step.substitution.apply(&image))),
            ),
        }
    }
    None
}

pub fn ground_instance(dice: &mut Dice, theory: &Theory, goal: &Term) -> Substitution {
    let small = ["a", "b", "s(a)", "s(b)", "c(a, b)", "s(s(a))", "c(s(b), a)"];
    goal.vars()
        .into_iter()
        .map(|var| (var, term(theory, dice.pick(&small))))
        .collect()
}

#[test]
fn the_lazy_strategies_are_sound_and_complete_against_rewriting() {
    let sequential = Shape {
        alternatives: true,
        equations: true,
        terminating: true,
        ..Shape::default()
    };
    let (any, deterministic) = (
        Shape {
            patterns: Patterns::Any,
            ..sequential
        },
        Shape {
            alternatives: false,
            ..sequential
        },
    );
    let uniform = Shape {
        patterns: Patterns::Uniform,
        ..deterministic
    };
    for (words, shape) in [
        ("strategy lazy", any),
        ("strategy uniform", uniform),
        ("strategy needed", sequential),
        ("strategy weakly-needed", any),
        ("strategy parallel", deterministic),
        (
            "strategy parallel",
            Shape {
                patterns: Patterns::Any,
                constant: true,
                ..deterministic
            },
        ),
        ("strategy residuation", any),
        ("strategy babel", any),
        ("strategy babel redexes one", uniform),
        ("strategy babel redexes fair", uniform),
        ("strategy babel redexes general", uniform),
        ("strategy lazy sharing on", deterministic),
        ("strategy needed sharing on", deterministic),
    ] {
        for_all(80, |dice| {
            let (theory, goal, text) = problem(dice, shape);
            let narrowing = narrower(&theory, &goal, &format!("{words} {}", dice.select()))?;
            for _ in 0..4 {
                let instance = ground_instance(dice, &theory, &goal);
                let rewriting =
                    narrower(&theory, &instance.apply(&goal), "strategy rewrite").unwrap();
                let expected = values_of_instance(&rewriting, &Substitution::default())?.all;
                let found = values_of_instance(&narrowing, &instance)?;
                assert!(
                    found.all.is_subset(&expected),
                    "unsound: {text}\n{words} {instance:?}"
                );
                assert!(
                    found.suspended || found.all == expected,
                    "incomplete: {text}\n{words} {instance:?}"
                );
            }
            Some(())
        });
    }
}

#[test]
fn parallel_narrowing_has_at_most_one_step_on_a_ground_term() {
    for_all(400, |dice| {
        let program = dice.program(Shape {
            patterns: Patterns::Any,
            constant: true,
            equations: true,
            ..Shape::default()
        });
        let (theory, goal) = (load(&program), dice.goal(&[], true));
        let Explored { tree, nodes } = Explored::new(
            narrower(
                &theory,
                &term(&theory, &goal),
                &format!("strategy parallel {}", dice.select()),
            )?,
            8,
            40,
        );
        assert!(
            nodes.iter().all(|&id| tree.children(id).len() <= 1),
            "{program}?- {goal}"
        );
        (nodes.len() > 1).then_some(())
    });
}

#[test]
fn parallel_narrowing_is_needed_narrowing_on_inductively_sequential_programs() {
    for_all(300, |dice| {
        let (theory, goal, text) = problem(
            dice,
            Shape {
                equations: true,
                ..Shape::default()
            },
        );
        let select = dice.select();
        let parallel = narrower(&theory, &goal, &format!("strategy parallel {select}")).unwrap();
        let Explored { tree, nodes } = Explored::new(
            narrower(&theory, &goal, &format!("strategy needed {select}")).unwrap(),
            4,
            40,
        );
        for &id in &nodes {
            assert_eq!(
                steps_of(&parallel, &tree[id].state),
                steps_of(&tree.narrower, &tree[id].state),
                "{text}"
            );
        }
        Some(())
    });
}

#[test]
fn sharing_keeps_the_answers_of_an_orthogonal_program_and_lengthens_no_derivation() {
    for_all(600, |dice| {
        let (theory, goal, text) = problem(
            dice,
            Shape {
                equations: true,
                ..Shape::default()
            },
        );
        let select = dice.select();
        let explore = |sharing: &str| {
            Explored::new(
                narrower(
                    &theory,
                    &goal,
                    &format!("strategy needed sharing {sharing} {select}"),
                )
                .unwrap(),
                6,
                600,
            )
        };
        let (mut trees, mut graphs) = (explore("off"), explore("on"));
        if trees.tree.is_cut_above(&trees.nodes, 6) || graphs.tree.is_cut_above(&graphs.nodes, 6) {
            return None;
        }
        let (unshared, shared) = (trees.outputs(), graphs.outputs());
        for (output, steps) in &unshared {
            assert!(
                shared
                    .iter()
                    .any(|(own, fewer)| own == output && fewer <= steps),
                "{text}"
            );
        }
        if !trees.tree.is_cut_above(&trees.nodes, 7) {
            assert_eq!(
                sorted(shared.iter().map(|(output, _)| output)),
                sorted(unshared.iter().map(|(output, _)| output)),
                "{text}"
            );
        }
        (!unshared.is_empty()).then_some(())
    });
}
