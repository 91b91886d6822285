//! The strategies that a theorem of the papers makes complete for a program.

use std::ops::ControlFlow;

use super::findings::Findings;
use crate::program::{Class, Universe, missing_cases};
use crate::settings::{Numerals, Settings, StrategyName};
use crate::strategy::{STRATEGIES, Strategy};
use crate::term::Builtin;
use Premise::{Confluent, In, Terminating, Total};
use StrategyName::*;

/// Finding an undefined case can take exponential time, so the operations share this much work.
const COVERAGE_EFFORT: usize = 10_000_000;

#[derive(Clone, Copy)]
enum Premise {
    Confluent,
    Terminating,
    /// Every operation is defined on all ground values.
    Total,
    In(Class),
}

pub struct Theorem {
    pub strategy: StrategyName,
    /// Beside the classes that the strategy itself asks for.
    premises: &'static [Premise],
    /// The premises in words, and where the theorem is found.
    pub reason: &'static str,
}

const fn theorem(
    strategy: StrategyName,
    premises: &'static [Premise],
    reason: &'static str,
) -> Theorem {
    Theorem {
        strategy,
        premises,
        reason,
    }
}

/// Of two for one strategy, the stronger is first.
#[rustfmt::skip]
static THEOREMS: &[Theorem] = &[
    theorem(Unrestricted, &[Confluent, Terminating], "confluent and terminating (the slides)"),
    theorem(Unrestricted, &[Confluent], "confluent; for normalized substitutions (the slides)"),
    theorem(Basic, &[Confluent, Terminating], "confluent and terminating (Hullot)"),
    theorem(Innermost, &[Confluent, Terminating, Total], "that, and no case is undefined; for ground answers (Fribourg)"),
    theorem(Outermost, &[Confluent, Terminating, Total, In(Class::Pfns)], "that, and pfns; for ground answers (Echahed)"),
    theorem(Lazy, &[Confluent, In(Class::Orthogonal)], "orthogonal (report, Theorem 1)"),
    theorem(Uniform, &[], "uniform (report, Theorem 5)"),
    theorem(Needed, &[Confluent, In(Class::InductivelySequential)], "inductively sequential (report, Theorem 2)"),
    theorem(Needed, &[In(Class::NoExtraVariables)], "it has definitional trees (Antoy, Corollary 31)"),
    theorem(Needed, &[], "it has definitional trees (Antoy and Hanus)"),
    theorem(WeaklyNeeded, &[Confluent, In(Class::WeaklyOrthogonal)], "weakly orthogonal (the slides)"),
    theorem(WeaklyNeeded, &[In(Class::OverlappingInductivelySequential)], "it takes the steps of needed"),
    theorem(Parallel, &[Confluent], "weakly orthogonal (Antoy, Echahed and Hanus)"),
    theorem(Babel, &[Confluent, In(Class::WeaklyOrthogonal)], "weakly orthogonal (BABEL paper, Theorem 3)"),
];

pub enum Completeness {
    /// The program reaches a built-in that waits for a variable, where narrowing would have to guess it.
    Waits(Builtin),
    Narrows {
        proved: Vec<&'static Theorem>,
        /// The other strategies that take the program.
        unproved: Vec<StrategyName>,
    },
}

impl Completeness {
    pub fn of(findings: &Findings, universe: &Universe, settings: &Settings) -> Self {
        let classes = &findings.classes;
        let waits = |builtin: &&Builtin| match builtin {
            Builtin::Arithmetic(_) | Builtin::EnsureNotFree => true,
            Builtin::Same => settings.numerals == Numerals::Integer,
            _ => false,
        };
        if let Some(&builtin) = findings.system.builtins.iter().find(waits) {
            return Self::Waits(builtin);
        }
        let holds = |premise: &Premise| match *premise {
            Confluent => findings.confluence.verdict() == Some(true),
            Terminating => findings.termination.verdict() == Some(true),
            Total => settings.numerals != Numerals::Integer && is_total(findings, universe),
            In(class) => classes.holds(class),
        };
        // The theorems are about terms as trees, and about each strategy as it is by default.
        let plain = Settings {
            equality: settings.equality,
            ..Settings::default()
        };
        let applies = |strategy: &&Strategy| strategy.obstacle(classes, &plain).is_none();
        let (mut proved, mut unproved) = (Vec::new(), Vec::new());
        for strategy in STRATEGIES.iter().filter(applies) {
            let mut own = THEOREMS.iter().filter(|own| own.strategy == strategy.name);
            match own.find(|theorem| theorem.premises.iter().all(holds)) {
                Some(theorem) => proved.push(theorem),
                None => unproved.push(strategy.name),
            }
        }
        Self::Narrows { proved, unproved }
    }
}

/// The built-ins count as partial: an equation or a guard may have no value.
fn is_total(findings: &Findings, universe: &Universe) -> bool {
    let classes = &findings.classes;
    let program = classes.program();
    let effort = COVERAGE_EFFORT / program.operations().count().max(1);
    let is_covered = |operation| {
        missing_cases(program, universe, operation, effort, |_| {
            ControlFlow::Break(())
        })
        .is_continue()
    };
    let has_rules = |operation| !program.rules_of(operation).is_empty();
    let called = program.reachable(program.rules().iter().map(|rule| &rule.lhs));
    findings.system.builtins.is_empty()
        && classes.holds(Class::LeftLinear)
        && classes.holds(Class::ConstructorBased)
        && called.into_iter().all(|f| has_rules(f) && is_covered(f))
}
