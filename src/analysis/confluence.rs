//! Confluence: any two reducts of a term have a reduct in common.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::joinability::{Joinability, Joiner};
use super::system::System;
use super::termination::Termination;
use crate::program::{CriticalPair, Rule, critical_pairs};
use crate::term::Term;

/// There can be a pair for every two rules, so no more than these are looked at.
const MOST_PAIRS: usize = 50_000;
/// So many overlaps are searched for a counter-example in every direction.
const MOST_SUSPECTS: usize = 20;

#[derive(Clone, Debug)]
pub enum Confluence {
    WeaklyOrthogonal,
    /// It terminates and every critical pair joins (Knuth and Bendix).
    Convergent,
    TwoNormalForms(Term, [Term; 2]),
    Unjoinable(CriticalPair),
    // The rest say why it is not known.
    ExtraVariable(Rc<Rule>),
    BuiltinInPattern(Rc<Rule>),
    UndecidedPair(CriticalPair),
    TooManyPairs,
    /// Every critical pair joins, which is not enough without termination.
    OnlyLocal,
}

impl Confluence {
    pub fn of(system: &System, termination: &Termination) -> Self {
        let mut joiner = Joiner::new(system);
        let survey = Survey::of(system, &mut joiner);
        if let Some(fork @ Self::TwoNormalForms(..)) = survey.obstacle {
            return fork;
        }
        let is_left_linear = |rule: &Rc<Rule>| rule.lhs.repeated_vars().is_empty();
        let verdict = if let Some(refutation @ Self::Unjoinable(_)) = survey.obstacle {
            refutation
        } else if let Some(rule) = system.rule_with_extra_variable() {
            Self::ExtraVariable(rule.clone())
        } else if let Some(rule) = system.rule_with_endless_overlaps() {
            Self::BuiltinInPattern(rule.clone())
        } else if let Some(obstacle) = survey.obstacle {
            obstacle
        } else if survey.suspects.is_empty() && system.rules().iter().all(is_left_linear) {
            return Self::WeaklyOrthogonal;
        } else if termination.verdict() == Some(true) {
            return Self::Convergent;
        } else {
            Self::OnlyLocal
        };
        let fork = survey.suspects.into_iter().find_map(|overlap| {
            let forms = joiner.reducts(&overlap).normal_forms;
            Some(Self::TwoNormalForms(overlap, forms.first_chunk()?.clone()))
        });
        fork.unwrap_or(verdict)
    }

    pub fn verdict(&self) -> Option<bool> {
        match self {
            Self::WeaklyOrthogonal | Self::Convergent => Some(true),
            Self::TwoNormalForms(..) | Self::Unjoinable(_) => Some(false),
            _ => None,
        }
    }
}

/// What the critical pairs show.
#[derive(Default)]
struct Survey {
    /// The overlaps of the first pairs that are not trivial.
    suspects: Vec<Term>,
    /// `None` if every pair joins.
    obstacle: Option<Confluence>,
}

impl Survey {
    fn of(system: &System, joiner: &mut Joiner) -> Self {
        let mut survey = Self::default();
        let mut seen = 0;
        critical_pairs(&system.program, |pair| {
            seen += 1;
            if seen > MOST_PAIRS {
                survey.obstacle = Some(Confluence::TooManyPairs);
                return ControlFlow::Break(());
            }
            survey.examine(pair, joiner)
        });
        survey
    }

    /// Breaks at a counter-example.
    fn examine(&mut self, pair: CriticalPair, joiner: &mut Joiner) -> ControlFlow<()> {
        if pair.is_trivial() {
            return ControlFlow::Continue(());
        }
        if self.suspects.len() < MOST_SUSPECTS {
            self.suspects.push(pair.overlap.clone());
        }
        // What an extra variable stands for is open, so such a pair proves nothing either way.
        if pair.has_extra_variable() {
            return ControlFlow::Continue(());
        }
        let refutation = match joiner.normal_forms(&pair) {
            Some([one, other]) if one == other => return ControlFlow::Continue(()),
            Some(forms) => Confluence::TwoNormalForms(pair.overlap, forms),
            None => match joiner.join(&pair) {
                Joinability::Joins(_) => return ControlFlow::Continue(()),
                Joinability::Never => Confluence::Unjoinable(pair),
                Joinability::Unknown => {
                    self.obstacle.get_or_insert(Confluence::UndecidedPair(pair));
                    return ControlFlow::Continue(());
                }
            },
        };
        self.obstacle = Some(refutation);
        ControlFlow::Break(())
    }
}
