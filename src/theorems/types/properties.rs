//! What holds of every well-typed program.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::programs::{DATA, Extra, Sample, Ty};
use crate::explore::NodeId;
use crate::load::Theory;
use crate::program::{Class, Classes, Universe, missing_cases, typing_of};
use crate::settings::Numerals;
use crate::specialize::{Usage, specialize};
use crate::strategy::STRATEGIES;
use crate::term::{Substitution, Term, canonical, matching};
use crate::theorems::random::for_all;
use crate::theorems::{
    Explored, carried, load, narrower, reloaded, settings, sorted, term, try_load,
};
use crate::transform::Transformation;
use crate::types::{Discipline, Typing};

/// How many of the cases have some feature.
#[derive(Default)]
struct Share {
    with: Cell<usize>,
    all: Cell<usize>,
}

impl Share {
    fn note(&self, has_it: bool) {
        self.with.set(self.with.get() + usize::from(has_it));
        self.all.set(self.all.get() + 1);
    }

    #[track_caller]
    fn is_at_least(&self, percent: usize) {
        let (with, all) = (self.with.get(), self.all.get());
        assert!(
            all > 0 && with * 100 >= all * percent,
            "only {with} of {all}"
        );
    }
}

fn typing(theory: &Theory) -> Typing {
    typing_of(&theory.program, None, Numerals::Plain).unwrap()
}

/// The goal with these terms for its variables.
fn instance(goal: &Term, image: &Term) -> Term {
    let bindings = goal.vars().into_iter().zip(image.args().iter().cloned());
    bindings.collect::<Substitution>().apply(goal)
}

#[test]
fn inference_accepts_what_was_built_and_is_at_least_as_general() {
    let [polymorphic, signed, extra, calling] = <[Share; 4]>::default();
    for_all(200, |dice| {
        let sample = Sample::random(dice, Extra::Variables);
        let theory = load(&sample.text);
        assert_eq!(theory.program.declarations.discipline, Discipline::Declared);
        let inferred = typing(&theory);
        let mut all_signed = sample.text.clone();
        for own in &sample.operations {
            polymorphic.note(own.is_polymorphic());
            signed.note(own.has_signature);
            if !own.has_signature {
                all_signed += &own.signature();
            }
            let values: Vec<_> = own.arguments.iter().map(|own| own.value(dice, 2)).collect();
            let result = own.result.value(dice, 2);
            let meant = format!("{}({}) == {result}", own.name, values.join(", "));
            assert!(
                inferred.of_term(&term(&theory, &meant)).is_some(),
                "{}{meant}",
                sample.text
            );
        }
        load(&all_signed);
        for rule in theory.program.rules() {
            extra.note(!rule.extra.is_empty());
            calling.note(!rule.rhs.is_constructor_term());
        }
        Some(())
    });
    polymorphic.is_at_least(50);
    signed.is_at_least(40);
    extra.is_at_least(20);
    calling.is_at_least(30);
}

#[test]
fn inference_finds_a_planted_error_in_its_line() {
    let nested = Share::default();
    for_all(200, |dice| {
        let sample = Sample::random(dice, Extra::Variables);
        let rule = sample.faulty_rule(dice)?;
        nested.note(rule.ends_with(")\n") || rule.ends_with("]\n"));
        let text = format!("{}{rule}", sample.text);
        let errors = try_load("program", &text).expect_err(&text);
        let places: Vec<_> = errors.errors().map(|error| &error.labels[0].0).collect();
        assert_eq!(places.len(), 1, "{text}");
        assert!(places[0].span.range().start >= sample.text.len(), "{text}");
        Some(())
    });
    nested.is_at_least(25);
}

#[test]
fn every_step_of_every_strategy_keeps_a_term_well_typed() {
    for strategy in STRATEGIES {
        let stepping = Share::default();
        for_all(50, |dice| {
            let extra = dice.pick(&[Extra::Variables, Extra::None]);
            let sample = Sample::random(dice, extra);
            let (theory, text) = (load(&sample.text), sample.goal(dice));
            let (goal, typing) = (term(&theory, &text), typing(&theory));
            let equality = dice.pick(&["strict", "strict", "accelerated"]);
            let words = format!(
                "strategy {} equality {equality} {}",
                strategy.name.name(),
                dice.select()
            );
            let Explored { tree, nodes } = Explored::new(narrower(&theory, &goal, &words)?, 7, 80);
            stepping.note(nodes.len() > 3);
            for id in nodes {
                let instance = instance(&goal, &tree.image(id));
                let both = theory
                    .program
                    .equation(instance, tree[id].state.term.clone());
                assert!(
                    typing.of_term(&both).is_some(),
                    "{}{text}\n{words}\n{both:?}",
                    sample.text
                );
            }
            Some(())
        });
        stepping.is_at_least(20);
    }
}

/// Each node's term with the goal's variables under its substitution, up to renaming.
fn derived(Explored { tree, nodes }: &Explored) -> Vec<Term> {
    let pair =
        |&id: &NodeId| canonical(&Term::tuple([tree[id].state.term.clone(), tree.image(id)]));
    nodes.iter().map(pair).collect()
}

/// Without extra variables, an answer shows all that its derivation has guessed.
#[test]
fn the_typed_answers_are_the_untyped_ones_that_are_well_typed() {
    const DEPTH: usize = 3;
    let [answered, pruned] = <[Share; 2]>::default();
    for_all(40, |dice| {
        let sample = Sample::random(dice, Extra::None);
        // Without types, the only constructors are those that the program mentions.
        let theory = load(&format!("{}mention -> ([0], true)", sample.text));
        let text = sample.guessing_goal(dice);
        let (goal, typing) = (term(&theory, &text), typing(&theory));
        let strategy = dice.pick(&["needed", "lazy", "innermost", "outermost"]);
        let outputs = |types: &str| {
            let words = format!("strategy {strategy} equality strict types {types}");
            let mut explored = Explored::new(narrower(&theory, &goal, &words)?, DEPTH, 1500);
            let is_cut = explored.tree.is_cut_above(&explored.nodes, DEPTH);
            (!is_cut).then(|| (explored.outputs(), derived(&explored)))
        };
        let ((typed, typed_nodes), (mut untyped, mut untyped_nodes)) =
            (outputs("on")?, outputs("off")?);
        answered.note(!typed.is_empty());
        pruned.note(typed_nodes.len() < untyped_nodes.len());
        untyped_nodes.retain(|node| typing.of_term(&instance(&goal, &node.args()[1])).is_some());
        assert_eq!(
            sorted(typed_nodes),
            sorted(untyped_nodes),
            "{}{text}\n{strategy}",
            sample.text
        );
        untyped.retain(|(output, _)| {
            typing
                .of_term(&instance(&goal, &output.args()[1]))
                .is_some()
        });
        assert_eq!(
            sorted(typed),
            sorted(untyped),
            "{}{text}\n{strategy}",
            sample.text
        );
        Some(())
    });
    answered.is_at_least(25);
    pruned.is_at_least(10);
}

#[track_caller]
fn assert_same_data(old: &Theory, new: &Theory, text: &str) {
    let [old, new] = [old, new].map(|theory| &theory.program.declarations);
    assert_eq!(new.discipline, Discipline::Declared, "{text}");
    for data in old.data_types() {
        assert!(
            new.data_type(data.name)
                .is_some_and(|kept| kept.is_same(data)),
            "{text}"
        );
    }
}

#[test]
fn transformed_programs_keep_their_types() {
    use Transformation::{Complete, Echahed, Flatten, Generalize, SimpleUniform, Uniform};
    for transformation in [
        SimpleUniform,
        Uniform,
        Flatten,
        Echahed,
        Generalize,
        Complete,
    ] {
        let changed = Share::default();
        for_all(60, |dice| {
            let sample = Sample::random(dice, Extra::None);
            let (old, text) = (load(&sample.text), &sample.text);
            let result = transformation
                .apply(&old.program, &[], &settings(""))
                .ok()?;
            let new = reloaded(&old, &result.program);
            assert_same_data(&old, &new, text);
            let (before, after) = (typing(&old), typing(&new));
            for operation in old.program.operations() {
                let [before, after] =
                    [&before, &after].map(|own| own.type_of(operation).unwrap().tidied());
                assert_eq!(before, after, "{transformation:?}\n{text}");
            }
            if transformation == Echahed {
                assert!(
                    Classes::of((*new.program).clone()).holds(Class::Pfns),
                    "{text}"
                );
            }
            let sides =
                |theory: &Theory| sorted(theory.program.rules().iter().map(|rule| rule.sides()));
            changed.note(sides(&old) != sides(&new));
            Some(())
        });
        changed.is_at_least(10);
    }
}

#[test]
fn specialized_programs_keep_their_types() {
    for_all(100, |dice| {
        let sample = Sample::random(dice, Extra::None);
        let (old, call) = (load(&sample.text), sample.call(dice));
        let text = format!("{}{call}", sample.text);
        let call = term(&old, &call);
        let words = dice.pick(&["strategy needed", "strategy lazy"]);
        let result = specialize(
            &old.program,
            std::slice::from_ref(&call),
            Usage::AsGoals,
            &settings(words),
        )
        .ok()?;
        let new = reloaded(&old, &result.program);
        assert_same_data(&old, &new, &text);
        let type_in = |theory: &Theory, entry: &Term| {
            let goal = Term::tuple(
                call.vars()
                    .into_iter()
                    .map(Term::var)
                    .chain([entry.clone()]),
            );
            typing_of(&theory.program, Some(&goal), Numerals::Plain)
                .expect(&text)
                .goal
        };
        let entry = carried(&result.entries[0], &new);
        assert_eq!(type_in(&old, &call), type_in(&new, &entry), "{text}");
        Some(())
    });
}

#[test]
fn the_missing_cases_are_those_of_the_type() {
    let partial = Share::default();
    for_all(150, |dice| {
        let sample = Sample::random(dice, Extra::None);
        let (theory, text) = (load(&sample.text), &sample.text);
        let (program, typing) = (&theory.program, typing(&theory));
        let universe = Universe::of(program, &settings(""));
        let complete = Transformation::Complete
            .apply(program, &[], &settings(""))
            .unwrap();
        for (own, operation) in sample.operations.iter().zip(program.operations()) {
            let mut cases = Vec::new();
            _ = missing_cases(program, &universe, operation, usize::MAX, |case| {
                cases.push(case);
                ControlFlow::Continue(())
            });
            partial.note(!cases.is_empty());
            assert!(
                cases.iter().all(|case| typing.of_term(case).is_some()),
                "{text}"
            );
            cases.extend(
                program
                    .rules_of(operation)
                    .iter()
                    .map(|rule| rule.lhs.clone()),
            );
            let completed = complete.program.rules_of(operation);
            assert!(
                completed
                    .iter()
                    .all(|rule| typing.of_term(&rule.lhs).is_some()),
                "{text}"
            );

            let values: Vec<_> = own.arguments.iter().map(|own| own.value(dice, 2)).collect();
            let call = term(&theory, &format!("{}({})", own.name, values.join(", ")));
            let covering = cases.iter().filter(|case| matching(case, &call).is_some());
            assert_eq!(covering.count(), 1, "{text}{call:?}");
            let applying = completed
                .iter()
                .filter(|rule| matching(&rule.lhs, &call).is_some());
            assert_eq!(applying.count(), 1, "{text}{call:?}");
        }
        Some(())
    });
    partial.is_at_least(10);
}

#[test]
fn boolean_equality_is_structural_and_splits_a_variable_s_type() {
    let theory = load(&format!("import eq\n{DATA}"));
    let typing = typing(&theory);
    let equal = Share::default();
    for_all(300, |dice| {
        let both = Ty::random(dice, 2, &[]);
        let [left, right] = [(); 2].map(|()| both.value(dice, 3));
        let (operator, if_equal) = dice.pick(&[("===", true), ("/=", false), ("/==", false)]);
        let expected = Term::boolean((left == right) == if_equal);
        equal.note(left == right);
        let strategy = dice.pick(&["strategy needed", "strategy lazy", "strategy innermost"]);
        for side in [&left, "X"] {
            let text = format!("{side} {operator} {right}");
            let goal = term(&theory, &text);
            let outputs =
                Explored::new(narrower(&theory, &goal, strategy).unwrap(), 200, 5000).outputs();
            let ground = term(&theory, &format!("{left} {operator} {right}"));
            let mut values = Vec::new();
            for (output, _) in outputs {
                let answered = instance(&goal, &output.args()[1]);
                assert!(typing.of_term(&answered).is_some(), "{text}: {answered:?}");
                values.extend(matching(&answered, &ground).map(|_| output.args()[0].clone()));
            }
            assert_eq!(
                values,
                std::slice::from_ref(&expected),
                "{text} at {left}, {strategy}"
            );
        }
        Some(())
    });
    equal.is_at_least(15);
}
