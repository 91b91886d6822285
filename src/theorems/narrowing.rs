//! What the report and Antoy prove of lazy, uniform and needed narrowing.

use super::random::{Dice, Patterns, Shape, for_all};
use super::{Explored, load, narrower, sorted, term};
use crate::load::Theory;
use crate::settings::StrategyName;
use crate::strategy::{Narrower, State, Step, Unification, linear_unification};
use crate::term::{Fresh, Generation, Names, Term, canonical, matching, unify};

pub fn problem(dice: &mut Dice, shape: Shape) -> (Theory, Term, String) {
    let (program, goal) = (
        dice.program(shape),
        dice.goal(&["X", "Y", "Z"], shape.equations),
    );
    let theory = load(&program);
    let goal_term = term(&theory, &goal);
    (theory, goal_term, format!("{program}?- {goal}"))
}

/// A step as its redexes, the instance that it rewrites and its result, up to renaming.
pub fn described(narrower: &Narrower, state: &State, step: &Step) -> String {
    let redexes: Vec<_> = step
        .redexes
        .iter()
        .map(|redex| (&redex.position, &redex.rule.label))
        .collect();
    format!(
        "{redexes:?} {:?}",
        canonical(&Term::tuple([
            step.substitution.apply(&state.term),
            narrower.take(state, step).term
        ]))
    )
}

pub fn steps_of(narrower: &Narrower, state: &State) -> Vec<String> {
    sorted(
        narrower
            .outcome(state)
            .steps()
            .iter()
            .map(|step| described(narrower, state, step)),
    )
}

#[test]
fn each_step_is_a_rewrite_step_after_its_substitution() {
    for_all(600, |dice| {
        let patterns = dice.pick(&[Patterns::Sequential, Patterns::Uniform, Patterns::Any]);
        let plain = patterns == Patterns::Uniform;
        let shape = Shape {
            patterns,
            alternatives: !plain,
            extra_variables: !plain,
            equations: true,
            ..Shape::default()
        };
        let (theory, goal, text) = problem(dice, shape);
        let equality = dice.pick(&["strict", "accelerated", "accelerated", "syntactic"]);
        let words = format!(
            "strategy {} equality {equality} {}",
            dice.pick(StrategyName::NAMES),
            dice.select()
        );
        let Explored { tree, nodes } = Explored::new(narrower(&theory, &goal, &words)?, 4, 60);
        for &id in &nodes[1..] {
            let (step, after) = (tree[id].step.as_ref().unwrap(), &tree[id].state.term);
            let before = step
                .substitution
                .apply(&tree[tree[id].parent.unwrap()].state.term);
            let mut rest = before.clone();
            for redex in &step.redexes {
                let pair = Term::tuple([
                    before.at(&redex.position).clone(),
                    after.at(&redex.position).clone(),
                ]);
                assert!(
                    matching(&redex.rule.sides(), &pair).is_some(),
                    "{text}\n{words}: {pair:?} by {}",
                    redex.rule.label
                );
                rest = rest.replace(&redex.position, after.at(&redex.position).clone());
            }
            assert_eq!(&rest, after, "{text}\n{words}");
        }
        Some(())
    });
}

#[test]
fn needed_answers_are_independent() {
    for_all(600, |dice| {
        let (theory, goal, text) = problem(
            dice,
            Shape {
                equations: true,
                ..Shape::default()
            },
        );
        let words = format!(
            "strategy needed equality {} {}",
            dice.pick(&["strict", "accelerated"]),
            dice.select()
        );
        let outputs = Explored::new(narrower(&theory, &goal, &words).unwrap(), 7, 200).outputs();
        let answers: Vec<&Term> = outputs
            .iter()
            .map(|(output, _)| &output.args()[1])
            .collect();
        for (index, one) in answers.iter().enumerate() {
            let apart = Fresh::new(Generation::FIRST.after(one), &Names::default()).rename(one);
            let renamed = |other: &Term| {
                Fresh::new(Generation::FIRST.after(&apart), &Names::default()).rename(other)
            };
            assert!(
                answers[..index]
                    .iter()
                    .all(|other| unify(&apart, &renamed(other)).is_none()),
                "{text}\n{words}"
            );
        }
        (answers.len() > 1).then_some(())
    });
}

#[test]
fn proposition_5_lazy_and_needed_steps_are_equal_on_simple_uniform_programs() {
    for_all(300, |dice| {
        let (theory, goal, text) = problem(
            dice,
            Shape {
                patterns: Patterns::SimpleUniform,
                ..Shape::default()
            },
        );
        let lazy = narrower(&theory, &goal, "strategy lazy").unwrap();
        let Explored { tree, nodes } =
            Explored::new(narrower(&theory, &goal, "strategy needed").unwrap(), 4, 40);
        nodes.iter().for_each(|&id| {
            assert_eq!(
                steps_of(&tree.narrower, &tree[id].state),
                steps_of(&lazy, &tree[id].state),
                "{text}"
            )
        });
        Some(())
    });
}

fn clashes_with_every_rule(theory: &Theory, call: &Term) -> bool {
    let rules = theory.program.rules_of(call.symbol().unwrap());
    rules.iter().all(|rule| {
        matches!(
            linear_unification(&rule.lhs, call, 0).0,
            Unification::Fail { .. }
        )
    })
}

#[test]
fn proposition_6_a_needed_step_is_a_lazy_step_after_its_anticipated_substitution() {
    for_all(300, |dice| {
        let (theory, goal, text) = problem(
            dice,
            Shape {
                patterns: Patterns::Uniform,
                ..Shape::default()
            },
        );
        let select = dice.select();
        let lazy = narrower(&theory, &goal, &format!("strategy lazy {select}")).unwrap();
        let Explored { tree, nodes } = Explored::new(
            narrower(&theory, &goal, &format!("strategy needed {select}")).unwrap(),
            4,
            40,
        );
        for &id in &nodes[1..] {
            let (state, step) = (
                &tree[tree[id].parent.unwrap()].state,
                tree[id].step.as_ref().unwrap(),
            );
            let early = State::new(step.anticipated.apply(&state.term));
            let is_lazy = steps_of(&lazy, &early)
                .contains(&format!("{:?}", described(&tree.narrower, state, step)));
            // The report overlooks one case: linear unification sees a clash that the tree has yet to reach.
            let path: Vec<usize> = step.redexes[0].position.indices().collect();
            let mut above = (0..path.len())
                .map(|depth| early.term.at(&path[..depth].iter().copied().collect()));
            let is_doomed =
                above.any(|call| call.is_call() && clashes_with_every_rule(&theory, call));
            assert_eq!(is_lazy, !is_doomed, "{text}");
        }
        Some(())
    });
}

#[test]
fn theorem_4_uniform_and_needed_narrowing_agree_on_values_answers_and_lengths() {
    for_all(400, |dice| {
        let (theory, goal, text) = problem(
            dice,
            Shape {
                patterns: Patterns::Uniform,
                ..Shape::default()
            },
        );
        let select = dice.select();
        let outputs = |strategy: &str| {
            let mut explored = Explored::new(
                narrower(&theory, &goal, &format!("strategy {strategy} {select}")).unwrap(),
                5,
                1500,
            );
            (!explored.tree.is_cut_above(&explored.nodes, 5)).then(|| sorted(explored.outputs()))
        };
        let needed = outputs("needed")?;
        assert_eq!(outputs("uniform")?, needed, "{text}");
        (!needed.is_empty()).then_some(())
    });
}
