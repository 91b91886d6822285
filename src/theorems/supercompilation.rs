//! The residual program has the answers of the original, each as often.

use std::cell::RefCell;
use std::rc::Rc;

use super::machine::engines::{Results, by_stepper};
use super::machine::typed_programs::Generator;
use super::random::{Dice, Patterns, Shape, for_all};
use super::{load, settings, sorted, term, try_load};
use crate::load::read_goal;
use crate::program::{Class, Classes, End, Mode, Modes, Program};
use crate::specialize::{Fate, History, Pass, Specialized, Unspecializable, Usage, specialize};
use crate::strategy::{Narrower, Problem};
use crate::term::{Builtin, Position, Substitution, Term, Var};

/// Of an original goal that is compared. The residual one gets some times as many, to show that it ends too.
const MOST_STEPS: usize = 200;

/// The old rules beside the new, so that an entry can be given calls.
fn joined(old: &Program, new: &Program) -> Rc<Program> {
    let mut both = old.clone();
    let modes = Modes::of(new);
    for operation in new.operations().filter(|&own| old.rules_of(own).is_empty()) {
        new.rules_of(operation)
            .iter()
            .for_each(|rule| both.add_rule(rule.clone()));
        both.declare_mode(operation, modes.get(operation));
    }
    Rc::new(both)
}

/// `None` if the search is long, or ends in an error.
fn results(program: &Rc<Program>, goal: &Term, words: &str, most: usize) -> Option<(Results, u64)> {
    let narrower = Narrower::new(&Problem::new(program, goal), &settings(words)).ok()?;
    by_stepper(&Rc::new(narrower), most).filter(|(own, _)| own.end == End::Exhausted)
}

/// What the cases of a test have turned out to be like.
#[derive(Default)]
struct Census {
    cases: usize,
    with_answers: usize,
    with_repeated_answers: usize,
    with_loops: usize,
    generalized: usize,
    with_merged_choices: usize,
    steps: [u64; 2],
}

impl Census {
    fn note(&mut self, result: &Specialized) {
        self.cases += 1;
        if let History::Driving(how) = &result.history {
            let any = |holds: fn(&Fate) -> bool| {
                usize::from(how.visits.iter().any(|own| holds(&own.fate)))
            };
            self.with_loops += any(|fate| matches!(fate, Fate::Folded(_)));
            self.generalized +=
                any(|fate| matches!(fate, Fate::Generalized { .. } | Fate::Parted(_)));
            self.with_merged_choices +=
                usize::from(how.passes.contains_key(&Pass::SubsetConstruction));
        }
    }

    /// Runs both goals, which have the same variables. Returns whether there were answers to compare.
    fn compare(
        &mut self,
        program: &Rc<Program>,
        goals: [&Term; 2],
        words: &str,
        case: &str,
    ) -> bool {
        let with_variables = |goal: &Term| Term::tuple([goals[0].vars_as_tuple(), goal.clone()]);
        let Some((before, steps)) = results(program, &with_variables(goals[0]), words, MOST_STEPS)
        else {
            return false;
        };
        let Some((after, new_steps)) =
            results(program, &with_variables(goals[1]), words, 5 * MOST_STEPS)
        else {
            // The order in which arguments are evaluated may change, and with it which of two faults is met first.
            assert!(before.outputs.is_empty(), "no end: {case}\n{goals:?}");
            return false;
        };
        let outputs = sorted(&before.outputs);
        assert_eq!(sorted(&after.outputs), outputs, "{case}\n{goals:?}");
        self.with_answers += usize::from(!outputs.is_empty());
        self.with_repeated_answers +=
            usize::from(outputs.windows(2).any(|pair| pair[0] == pair[1]));
        self.steps = [self.steps[0] + steps, self.steps[1] + new_steps];
        !outputs.is_empty()
    }

    fn assert_variety(&self) {
        let shares = [
            ("answers", self.with_answers, 60),
            ("repeated answers", self.with_repeated_answers, 10),
            ("loops", self.with_loops, 15),
            ("generalizations", self.generalized, 5),
            ("merged choices", self.with_merged_choices, 1),
        ];
        for (what, number, least) in shares {
            println!("{number} with {what} in {} cases", self.cases);
            assert!(
                100 * number >= least * self.cases,
                "only {number} with {what} in {} cases",
                self.cases
            );
        }
        println!("steps before and after: {:?}", self.steps);
        assert!(self.steps[1] < self.steps[0], "{:?}", self.steps);
    }
}

/// Data for each variable, or another variable; or calls too, where the entry may be given them.
fn arguments(dice: &mut Dice, usage: Usage) -> &'static str {
    let data = [
        "a",
        "b",
        "s(a)",
        "s(s(b))",
        "c(a, b)",
        "c(s(b), a)",
        "c(c(a, a), s(a))",
        "s(U)",
        "c(U, W)",
        "U",
    ];
    match usage {
        Usage::Anywhere if dice.chance(3) => {
            dice.pick(&["h(a)", "s(h(b))", "g(a, b)", "failed", "c(a, failed)"])
        }
        _ => dice.pick(&data),
    }
}

fn random_rewrite_systems(words: &[&str], shape: Shape, class: Class) -> Census {
    let census = RefCell::new(Census::default());
    for_all(if shape.terminating { 100 } else { 40 }, |dice| {
        let program = dice.program(shape);
        let words = format!("{} {}", dice.pick(words), dice.select());
        let theory = load(&program);
        let has_answers = |goal: &Term| {
            let narrower = super::narrower(&theory, goal, &words);
            narrower.is_some_and(|own| !super::Explored::new(own, 12, 60).outputs().is_empty())
        };
        let goals = (0..6).map(|_| term(&theory, &dice.goal(&["X", "Y", "Z"], shape.equations)));
        let goal = goals.into_iter().find(has_answers)?;
        let case = format!("{program}?- {goal:?}\n{words}");
        let usage = dice.pick(&[Usage::AsGoals, Usage::Anywhere]);
        let result = match specialize(
            &theory.program,
            std::slice::from_ref(&goal),
            usage,
            &settings(&words),
        ) {
            Err(Unspecializable::Choice(..)) => return None,
            result => result.unwrap_or_else(|error| panic!("{case}\n{error:?}")),
        };
        assert!(Classes::of(result.program.clone()).holds(class), "{case}");

        let census = &mut *census.borrow_mut();
        census.note(&result);
        let both = joined(&theory.program, &result.program);
        let mut has_compared = census.compare(&both, [&goal, &result.entries[0]], &words, &case);
        // Without sharing, each copy of a call would choose for itself, which the given variables are not meant to.
        let usage = if words.contains("sharing on") {
            result.usage
        } else {
            Usage::AsGoals
        };
        for _ in 0..3 {
            let bind = |var| (var, term(&theory, arguments(dice, usage)));
            let instance: Substitution = goal.vars().into_iter().map(bind).collect();
            let [before, after] = [&goal, &result.entries[0]].map(|own| instance.apply(own));
            has_compared |= census.compare(&both, [&before, &after], &words, &case);
        }
        has_compared.then_some(())
    });
    census.into_inner()
}

const FULL: Shape = Shape {
    patterns: Patterns::Sequential,
    alternatives: true,
    extra_variables: true,
    equations: true,
    terminating: true,
    constant: false,
    guards: true,
};

#[test]
fn driving_keeps_the_answers_with_choices_guards_and_sharing() {
    for words in [
        &["strategy needed sharing off"][..],
        &["strategy needed sharing on"],
        &[
            "strategy needed sharing on equality strict",
            "strategy needed equality strict",
            "strategy residuation sharing on",
        ],
    ] {
        random_rewrite_systems(words, FULL, Class::OverlappingInductivelySequential)
            .assert_variety();
    }
}

#[test]
fn driving_ends_on_programs_that_do_not() {
    let shape = Shape {
        terminating: false,
        ..FULL
    };
    let words = ["strategy needed sharing off", "strategy needed sharing on"];
    let census = random_rewrite_systems(&words, shape, Class::OverlappingInductivelySequential);
    assert!(
        census.generalized * 5 > census.cases,
        "{} of {}",
        census.generalized,
        census.cases
    );
}

#[test]
fn uniform_narrowing_keeps_the_answers_with_guards_and_sharing() {
    let shape = Shape {
        patterns: Patterns::Uniform,
        alternatives: false,
        ..FULL
    };
    random_rewrite_systems(
        &["strategy uniform", "strategy uniform sharing on"],
        shape,
        Class::Uniform,
    );
}

/// The goal's call of the generated function, with variables for some of its arguments, and those arguments.
fn generalized_call(dice: &mut Dice, call: &Term) -> (Term, Substitution) {
    let mut arguments = Vec::new();
    let mut general = call.clone();
    for (index, arg) in call.args().iter().enumerate() {
        if !dice.chance(4) {
            let var = Var::named(format!("A{index}"));
            general = general.replace(&Position::argument(index), Term::var(var));
            arguments.push((var, arg.clone()));
        }
    }
    (general, arguments.into_iter().collect())
}

#[test]
fn specialized_curry_keeps_its_answers_and_waits_where_it_did() {
    let census = RefCell::new(Census::default());
    let words = "numerals integer strategy residuation sharing on";
    for_all(120, |dice| {
        let mut generator = Generator::new(dice);
        let (program, goal) = (generator.program(), generator.goal());
        let case = format!("{program}{goal}");
        let theory = try_load("typed.curry", &program).unwrap_or_else(|_| panic!("{case}"));
        let goal = read_goal(&theory, &goal).unwrap_or_else(|_| panic!("{case}"));
        assert_eq!(goal.term.builtin(), Some(Builtin::Guard), "{case}");
        let (call, arguments) = generalized_call(dice, &goal.term.args()[1]);
        let result = match specialize(
            &goal.program,
            std::slice::from_ref(&call),
            Usage::Anywhere,
            &settings(words),
        ) {
            Err(Unspecializable::SharedCall) => return None,
            result => result.unwrap_or_else(|error| panic!("{case}\n{error:?}")),
        };
        let case = format!("{case}\n{call:?}");
        let census = &mut *census.borrow_mut();
        census.note(&result);
        let both = joined(&goal.program, &result.program);
        let entry = arguments.apply(&result.entries[0]);
        // Without the constraint, the integers stay unbound.
        census.compare(&both, [&goal.term.args()[1], &entry], words, &case);
        let constrained = goal.term.with_arg(1, entry);
        census
            .compare(&both, [&goal.term, &constrained], words, &case)
            .then_some(())
    });
    census.into_inner().assert_variety();
}

#[test]
fn a_rigid_inspection_stays_rigid_inside_a_flexible_one() {
    let theory = load("rigid wait; flex f; wait(a) -> b; f(s(X)) -> wait(X)");
    let call = [term(&theory, "f(X)")];
    let result = specialize(
        &theory.program,
        &call,
        Usage::Anywhere,
        &settings("strategy residuation"),
    )
    .unwrap();
    let modes = Modes::of(&result.program);
    let modes: Vec<Mode> = result
        .program
        .operations()
        .map(|own| modes.get(own))
        .collect();
    assert_eq!(modes, [Mode::Flexible, Mode::Rigid]);
}
