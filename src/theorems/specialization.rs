//! Section 6 of the report.

use super::course::{ground_instance, values_of_instance};
use super::papers::file;
use super::random::{Dice, Patterns, Shape, for_all};
use super::{
    Explored, all_outputs, carried, example, load, narrower, reloaded, settings, shape_of, sorted,
    term,
};
use crate::load::Theory;
use crate::program::{Class, Classes};
use crate::specialize::{Closedness, Specialized, Unspecializable, Usage, specialize};
use crate::term::Term;

fn specialized(theory: &Theory, call: &str, words: &str) -> Specialized {
    specialize(
        &theory.program,
        &[term(theory, call)],
        Usage::AsGoals,
        &settings(&format!("unfold embedding {words}")),
    )
    .unwrap()
}

fn expect(theory: &Theory, call: &str, words: &str, rules: &str) {
    assert_eq!(
        shape_of(&specialized(theory, call, words).program),
        shape_of(&load(rules).program)
    );
}

#[test]
fn examples_21_to_26() {
    expect(&example("resultant"), "f(X)", "strategy lazy", "h(0) -> 0");
    let theory = load("f(X) -> X; g(X) -> X; constructors 0/0");
    let (calls, nested) = (
        ["f(X)", "g(X)"].map(|call| term(&theory, call)),
        term(&theory, "f(g(0))"),
    );
    assert!(
        Closedness::under(&calls).is_closed(&nested)
            && !Closedness::under(&calls[..1]).is_closed(&nested)
    );
    let (theory, call) = (load(&file("programs/report-12.flp")), "f(g(X), g(a), g(b))");
    expect(
        &theory,
        call,
        "strategy lazy unfold one-step",
        "h(X) -> h1(X); h(X) -> h2(X); h1(X) -> h3(X); h2(X) -> h3(X); h3(X) -> 1",
    );
    expect(
        &theory,
        call,
        "strategy uniform unfold one-step",
        "h(X) -> h1(X); h1(X) -> h3(X); h3(X) -> 1",
    );
    expect(&example("nested-pattern"), "f(X)", "", "h(c(a)) -> a");
    expect(
        &example("nested-pattern"),
        "f(X)",
        "strategy uniform",
        "h(c(X)) -> X == a => a",
    );
}

#[test]
fn what_only_run_time_can_decide_is_left() {
    expect(&load("p(X) -> X == X"), "p(X)", "", "h(X) -> X == X");
    expect(
        &load("p(X) -> q(a); q(b) -> b"),
        "p(X)",
        "",
        "h(X) -> failed",
    );
    expect(
        &load("p(X) -> X == s(X)"),
        "p(X)",
        "equality strict",
        "h(X) -> X == s(X)",
    );
}

fn steps(theory: &Theory, result: &Specialized, goal: &str) -> [usize; 2] {
    let (goal, after) = (term(theory, goal), reloaded(theory, &result.program));
    let renamed = carried(&result.rename(&goal).unwrap(), &after);
    let [before, after] = [(theory, &goal), (&after, &renamed)].map(|(theory, goal)| {
        Explored::new(narrower(theory, goal, "").unwrap(), 5000, 5000).outputs()
    });
    assert_eq!(before[0].0, after[0].0);
    [before[0].1, after[0].1]
}

#[test]
fn double_append_takes_one_pass() {
    let (theory, list) = (
        example("deforestation"),
        format!("[{}]", ["0"; 20].join(", ")),
    );
    assert_eq!(
        steps(
            &theory,
            &specialized(&theory, "app(app(X, Y), Z)", ""),
            &format!("app(app({list}, {list}), {list})")
        ),
        [62, 41]
    );
}

#[test]
fn the_matcher_passes_the_kmp_test() {
    let theory = example("kmp");
    for pattern in [
        "[a, a, b]",
        "[a, a, a, b]",
        "[a, b, a, b]",
        "[a, b, a, a, b]",
        "[a, a, a, a, a, b]",
    ] {
        let result = specialized(&theory, &format!("match({pattern}, S)"), "");
        let calls = result
            .program
            .rules()
            .iter()
            .flat_map(|rule| rule.rhs.calls());
        assert!(calls.flat_map(Term::args).all(Term::is_var), "{pattern}");
        for text in [
            "a, a, a, a, a, a, a, a, a, a, a, b",
            "a, b, a, a, a, b, b, a, b, a, a, a",
        ] {
            assert!(steps(&theory, &result, &format!("match({pattern}, [{text}])"))[1] <= 2 * 12);
        }
    }
}

/// How many ground instances of a goal are compared.
const INSTANCES: usize = 2;

/// A program, and the first of a few goals that has an answer near the root.
fn problem_with_answers(
    dice: &mut Dice,
    shape: Shape,
    words: &str,
) -> Option<(Theory, Term, String)> {
    let program = dice.program(shape);
    let theory = load(&program);
    for _ in 0..6 {
        let text = dice.goal(&["X", "Y", "Z"], shape.equations);
        let goal = term(&theory, &text);
        if !Explored::new(narrower(&theory, &goal, words)?, 12, 60)
            .outputs()
            .is_empty()
        {
            return Some((theory, goal, format!("{program}?- {text}")));
        }
    }
    None
}

#[test]
fn theorem_6_the_specialized_program_has_the_same_answers() {
    let plain = Shape {
        equations: true,
        ..Shape::default()
    };
    let choosing = Shape {
        alternatives: true,
        extra_variables: true,
        ..plain
    };
    for (words, shape, class) in [
        ("strategy needed", plain, Class::InductivelySequential),
        (
            "strategy needed equality strict",
            plain,
            Class::InductivelySequential,
        ),
        (
            "strategy needed sharing on",
            Shape {
                extra_variables: true,
                ..plain
            },
            Class::InductivelySequential,
        ),
        (
            "strategy needed sharing on",
            choosing,
            Class::OverlappingInductivelySequential,
        ),
        (
            "strategy needed",
            choosing,
            Class::OverlappingInductivelySequential,
        ),
        (
            "strategy uniform",
            Shape {
                patterns: Patterns::Uniform,
                ..plain
            },
            Class::Uniform,
        ),
        (
            "strategy lazy",
            Shape {
                patterns: Patterns::Any,
                ..plain
            },
            Class::ConstructorBased,
        ),
    ] {
        for_all(80, |dice| {
            let terminating = !dice.chance(5);
            let (theory, goal, text) = problem_with_answers(
                dice,
                Shape {
                    terminating,
                    ..shape
                },
                words,
            )?;
            let words = format!(
                "{words} {} unfold {}",
                dice.select(),
                dice.pick(&["embedding", "embedding", "one-step"])
            );
            let result = match specialize(
                &theory.program,
                std::slice::from_ref(&goal),
                Usage::AsGoals,
                &settings(&words),
            ) {
                Err(Unspecializable::Choice(..)) => return None,
                result => result.unwrap(),
            };
            let after = reloaded(&theory, &result.program);
            assert!(
                Classes::of((*after.program).clone()).holds(class),
                "{text}\n{words}"
            );
            let entry = carried(&result.entries[0], &after);
            assert_eq!(sorted(entry.vars()), sorted(goal.vars()), "{text}");
            // The goal's variables lead both tuples, so that answers list them in one order.
            let wrap = |call: &Term| {
                Term::tuple(goal.vars().into_iter().map(Term::var).chain([call.clone()]))
            };
            let narrowers = [
                narrower(&theory, &wrap(&goal), &words).unwrap(),
                narrower(&after, &wrap(&entry), &words).unwrap(),
            ];
            let mut compared = 0;
            if terminating
                && !words.contains("lazy")
                && let [Some(before), Some(after)] = narrowers.clone().map(all_outputs)
            {
                assert_eq!(after, before, "{text}\n{words}");
                compared += before.len();
            }
            for _ in 0..INSTANCES {
                let instance = ground_instance(dice, &theory, &goal);
                if terminating
                    && !shape.extra_variables
                    && let [Some(before), Some(after)] = narrowers
                        .each_ref()
                        .map(|narrower| values_of_instance(narrower, &instance))
                {
                    assert_eq!(after.all, before.all, "{text}\n{words}");
                    compared += before.all.len();
                }
            }
            // Two programs without an answer agree for nothing.
            (compared > 0).then_some(())
        });
    }
}
