//! Each transformation lands in its class and keeps what it says it keeps.

use std::ops::ControlFlow;

use super::course::{ground_instance, values_of_instance};
use super::narrowing::problem;
use super::papers::file;
use super::random::{Patterns, Shape, for_all};
use super::{all_outputs, carried, load, narrower, reloaded, settings, shape_of, term};
use crate::load::Theory;
use crate::program::{Class, Classes, Universe, missing_cases};
use crate::settings::Settings;
use crate::transform::{Transformation, Unfit};

fn apply(transformation: Transformation, theory: &Theory) -> Theory {
    reloaded(
        theory,
        &transformation
            .apply(&theory.program, &[], &settings(""))
            .unwrap()
            .program,
    )
}

fn is(class: Class, theory: &Theory) -> bool {
    Classes::of((*theory.program).clone()).holds(class)
}

fn paper(name: &str) -> Theory {
    load(&file(&format!("programs/{name}.flp")))
}

#[test]
fn the_papers_examples() {
    let expect = |transformation, theory: &Theory, rules: &str| {
        assert_eq!(
            shape_of(&apply(transformation, theory).program),
            shape_of(&load(rules).program)
        )
    };
    expect(
        Transformation::Uniform,
        &paper("report-05"),
        "f(X, 0) -> h(X); f(X, s(Y)) -> g(Y); h(0) -> 0; h(s(X)) -> s(0); g(s(Y)) -> s(s(0))",
    );
    expect(
        Transformation::Flatten,
        &load("f(c(a)) -> a"),
        "f(c(X)) -> X == a => a",
    );
    expect(
        Transformation::Echahed,
        &paper("babel-4"),
        "f(0, 0) -> 0; f(s(X), 0) -> s(0); f(0, s(Y)) -> s(s(0)); f(s(X), s(Y)) -> s(s(0))",
    );
    let general = "f(X, 0) -> g(X, 0); f(Y, 0) -> h(Y, 0); f(X, s(Y)) -> s(s(0)); g(0, 0) -> 0; h(s(X), 0) -> s(0)";
    expect(Transformation::Generalize, &paper("babel-4"), general);
    expect(
        Transformation::Complete,
        &load("f(0) -> 0; g(X) -> 1; constructors p/2"),
        "f(0) -> 0; f(1) -> f(1); f(p(X, Y)) -> f(p(X, Y)); g(X) -> 1",
    );
    assert!(is(
        Class::Uniform,
        &apply(
            Transformation::Uniform,
            &load("f(s(0), a, X) -> 1; f(s(s(Y)), X, b) -> 2")
        )
    ));
    for name in ["report-07", "report-08"] {
        assert!(matches!(
            Transformation::Uniform.apply(&paper(name).program, &[], &settings("")),
            Err(Unfit::Cycle(..))
        ));
    }
}

#[test]
fn uniform_programs_have_the_same_answers_and_are_left_as_they_are() {
    for (transformation, class) in [
        (Transformation::SimpleUniform, Class::SimpleUniform),
        (Transformation::Uniform, Class::Uniform),
    ] {
        for_all(200, |dice| {
            let (theory, goal, text) = problem(
                dice,
                Shape {
                    equations: true,
                    terminating: true,
                    ..Shape::default()
                },
            );
            let result = apply(transformation, &theory);
            assert!(is(class, &result), "{text}");
            assert_eq!(
                shape_of(&apply(transformation, &result).program),
                shape_of(&result.program),
                "{text}"
            );
            let before = all_outputs(narrower(&theory, &goal, "strategy needed")?)?;
            assert_eq!(
                all_outputs(narrower(
                    &result,
                    &carried(&goal, &result),
                    "strategy needed"
                )?)?,
                before,
                "{text}"
            );
            Some(())
        });
    }
}

#[test]
fn the_others_keep_the_values_that_they_promise() {
    for transformation in [
        Transformation::Flatten,
        Transformation::Echahed,
        Transformation::Generalize,
        Transformation::Complete,
    ] {
        for_all(200, |dice| {
            let patterns = dice.pick(&[Patterns::Any, Patterns::Sequential, Patterns::Uniform]);
            let (theory, goal, text) = problem(
                dice,
                Shape {
                    patterns,
                    alternatives: true,
                    terminating: true,
                    ..Shape::default()
                },
            );
            let result = apply(transformation, &theory);
            let instance = ground_instance(dice, &theory, &goal).apply(&goal);
            let values = |theory: &Theory, strategy: &str| {
                Some(
                    values_of_instance(
                        &narrower(theory, &carried(&instance, theory), strategy).unwrap(),
                        &Default::default(),
                    )?
                    .all,
                )
            };
            let (before, after) = (
                values(&theory, "strategy lazy")?,
                values(&result, "strategy lazy")?,
            );
            match transformation {
                Transformation::Generalize | Transformation::Complete => {
                    assert_eq!(after, before, "{text}")
                }
                // These two are stricter, so they keep the values that need no undefined argument.
                _ => assert!(
                    !is_strict_run(&theory, &instance)
                        || values(&theory, "strategy innermost")?.is_subset(&after),
                    "{text}"
                ),
            }
            assert!(after.is_subset(&before), "{text}");
            match transformation {
                Transformation::Flatten => assert!(result.program.rules().iter().all(|rule| {
                    rule.lhs
                        .args()
                        .iter()
                        .flat_map(|arg| arg.args())
                        .all(|part| part.is_var())
                })),
                Transformation::Echahed => assert!(is(Class::Pfns, &result), "{text}"),
                Transformation::Complete => {
                    assert_eq!(is(Class::Pfns, &result), is(Class::Pfns, &theory), "{text}");
                    for call in ["f(X, Y)", "g(X, Y)", "h(X)"].map(|call| term(&result, call)) {
                        let ground = ground_instance(dice, &result, &call).apply(&call);
                        assert!(
                            result
                                .program
                                .rules()
                                .iter()
                                .any(|rule| crate::term::matching(&rule.lhs, &ground).is_some()),
                            "{text}"
                        );
                        assert!(
                            missing_cases(
                                &result.program,
                                &Universe::of(&result.program, &Settings::default()),
                                call.symbol()?,
                                usize::MAX,
                                |_| { ControlFlow::Break(()) }
                            )
                            .is_continue()
                        );
                    }
                }
                _ => assert!(result.program.rules().len() <= 2 * theory.program.rules().len()),
            }
            Some(())
        });
    }
}

/// Whether innermost evaluation gives each call that it contracts values for arguments.
fn is_strict_run(theory: &Theory, goal: &crate::term::Term) -> bool {
    let super::Explored { tree, nodes } = super::Explored::new(
        narrower(theory, goal, "strategy innermost").unwrap(),
        200,
        3000,
    );
    nodes[1..].iter().all(|&id| {
        let redex =
            tree[tree[id].parent.unwrap()]
                .state
                .term
                .at(&tree[id].step.as_ref().unwrap().redexes[0].position);
        redex
            .args()
            .iter()
            .all(crate::term::Term::is_constructor_term)
    })
}
