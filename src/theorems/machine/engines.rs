//! Runs a goal on each engine, to results that can be compared.

use std::rc::Rc;

use crate::explore::Search;
use crate::load::{Theory, read_goal};
use crate::machine::{Machine, Tuning};
use crate::program::{Answer, End, Progress, answer_variables};
use crate::source::Diagnostics;
use crate::strategy::{Narrower, Problem};
use crate::term::{Term, canonical};
use crate::theorems::{settings, sorted};

const NEVER: i64 = i64::MAX;

/// The interpreter and the machine code, each with a collector that rarely runs and with one that always does.
pub const TUNINGS: [Tuning; 4] = [
    Tuning {
        nursery: 1 << 15,
        warm_up: NEVER,
    },
    Tuning {
        nursery: 16,
        warm_up: NEVER,
    },
    Tuning {
        nursery: 1 << 15,
        warm_up: 0,
    },
    Tuning {
        nursery: 16,
        warm_up: 0,
    },
];

/// A whole search.
#[derive(Debug, PartialEq)]
pub struct Results {
    pub outputs: Vec<Term>,
    pub suspended: usize,
    pub end: End,
}

/// A goal as Curry runs it, in an order of search.
pub fn curry_narrower(
    theory: &Theory,
    goal: &str,
    order: &str,
) -> Result<Rc<Narrower>, Diagnostics> {
    let goal = read_goal(theory, goal)?;
    let words = format!("numerals integer strategy residuation sharing on search {order}");
    let narrower = Narrower::new(&Problem::new(&goal.program, &goal.term), &settings(&words));
    Ok(Rc::new(narrower.expect("the strategy applies")))
}

/// The value with the goal's variables under the answer, up to renaming.
pub fn output(narrower: &Narrower, answer: &Answer) -> Term {
    let image = answer.bindings.apply(&answer_variables(&narrower.goal));
    canonical(&Term::tuple([answer.value.clone(), image]))
}

/// The results and the number of steps, if the search ends within `most` steps and no output is larger than that.
pub fn by_stepper(narrower: &Rc<Narrower>, most: usize) -> Option<(Results, u64)> {
    let mut search = Search::new(narrower.clone());
    let mut outputs = Vec::new();
    loop {
        match search.advance() {
            Progress::Ended(end) => {
                let suspended = search.suspensions.count;
                return Some((
                    Results {
                        outputs,
                        suspended,
                        end,
                    },
                    search.steps,
                ));
            }
            Progress::Answer(answer) => {
                let bound = answer
                    .bindings
                    .bindings()
                    .iter()
                    .map(|(_, term)| term.size());
                if answer.value.size() + bound.sum::<usize>() > most {
                    return None;
                }
                outputs.push(output(narrower, &answer));
            }
            Progress::Working if search.steps > most as u64 => return None,
            Progress::Working => {}
            Progress::Request(_) => unreachable!("no generated goal is an action"),
        }
    }
}

pub fn machine(narrower: &Narrower, tuning: Tuning) -> Machine {
    let Narrower {
        program,
        goal,
        settings,
        strategy,
        ..
    } = narrower;
    Machine::new(program, goal, settings, strategy.name, tuning).unwrap()
}

pub fn by_machine(narrower: &Narrower, tuning: Tuning) -> Results {
    let mut machine = machine(narrower, tuning);
    let mut outputs = Vec::new();
    let wants_machine_code =
        tuning.warm_up == 0 && cfg!(all(feature = "jit", target_arch = "x86_64"));
    loop {
        match machine.advance() {
            Progress::Ended(end) => {
                return Results {
                    outputs,
                    suspended: machine.suspended,
                    end,
                };
            }
            Progress::Answer(answer) => outputs.push(output(narrower, &answer)),
            Progress::Request(_) => unreachable!("no generated goal is an action"),
            Progress::Working => assert!(machine.steps() < 20_000_000, "the search does not end"),
        }
        assert_eq!(machine.has_machine_code(), wants_machine_code);
    }
}

/// Depth first, the machine has the stepper's results in their order; fairly, it has them in some order.
pub fn assert_agreement(deep: &Narrower, fair: &Narrower, expected: &Results, case: &str) {
    for tuning in TUNINGS {
        assert_eq!(by_machine(deep, tuning), *expected, "{case}\n{tuning:?}");
        let found = by_machine(fair, tuning);
        // Which answers come before an error, and which error, depends on the order.
        if let End::Error(_) = expected.end {
            assert!(matches!(found.end, End::Error(_)), "{case}\n{tuning:?}");
            continue;
        }
        assert_eq!(
            sorted(&found.outputs),
            sorted(&expected.outputs),
            "{case}\n{tuning:?}"
        );
        assert_eq!(
            (found.suspended, found.end),
            (expected.suspended, expected.end),
            "{case}\n{tuning:?}"
        );
    }
}
