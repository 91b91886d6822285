//! Linear unification (report, Definitions 5 to 9).

use std::fmt;

use smallvec::SmallVec;

use crate::limits::poll;
use crate::term::{Bindings, Fresh, Head, Position, Substitution, Term};

/// Positions are within the call.
#[derive(Clone, Debug)]
pub enum Unification {
    Success,
    Fail {
        position: Position,
        pattern: Term,
        found: Term,
    },
    Demand(Vec<Position>),
}

/// The rules of Definition 7 that lead to another configuration, with their numbers there. The fourth fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransitionRule {
    Decompose = 1,
    BindPatternVariable = 2,
    BindCallVariable = 3,
}

impl fmt::Display for TransitionRule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (*self as u8).fmt(out)
    }
}

/// A configuration of Definition 6, and how it was reached.
#[derive(Clone, Debug)]
pub struct Transition {
    /// `None` for the initial configuration.
    pub rule: Option<TransitionRule>,
    /// Each `d ↓u t`.
    pub equations: Vec<(Term, Position, Term)>,
    pub substitution: Substitution,
}

/// The equation `pattern ↓ term` at argument `index` of the position that is `depth` deep on the current path.
struct Equation<'a> {
    pattern: &'a Term,
    term: Term,
    depth: usize,
    index: usize,
}

/// What one equation of a configuration leads to.
enum Solved {
    By(TransitionRule),
    /// Its term is a call, so it stays.
    Demanded,
    /// Rule 4.
    Clash(Unification),
}

struct Configuration<'a> {
    /// The next to solve is last.
    pending: SmallVec<[Equation<'a>; 6]>,
    demanded: Vec<(Term, Position, Term)>,
    /// Of the equation at hand.
    position: Position,
}

impl<'a> Configuration<'a> {
    /// Definition 8.
    fn initial(lhs: &'a Term, call: &Term) -> Self {
        let mut configuration = Self {
            pending: SmallVec::new(),
            demanded: Vec::new(),
            position: Position::root(),
        };
        configuration.decompose(lhs, call);
        configuration
    }

    fn decompose(&mut self, pattern: &'a Term, term: &Term) {
        let depth = self.position.depth();
        for (index, (pattern, term)) in pattern.args().iter().zip(term.args()).enumerate().rev() {
            self.pending.push(Equation {
                pattern,
                term: term.clone(),
                depth,
                index,
            });
        }
    }

    /// Takes out the next equation, as a pattern and a term.
    fn next(&mut self, bindings: &Bindings) -> Option<(&'a Term, Term)> {
        poll();
        let equation = self.pending.pop()?;
        self.position.truncate(equation.depth);
        self.position.push(equation.index);
        Some((equation.pattern, bindings.root(&equation.term).clone()))
    }

    /// Definition 7. `rename` gives the pattern to which a variable of the call is bound.
    fn solve(
        &mut self,
        pattern: &'a Term,
        term: Term,
        bindings: &mut Bindings,
        rename: impl FnOnce(&Term) -> Term,
    ) -> Solved {
        match (pattern.head(), term.head()) {
            (_, Head::Var(var)) => {
                bindings.bind(var, rename(pattern));
                Solved::By(TransitionRule::BindCallVariable)
            }
            (Head::Var(var), _) => {
                bindings.bind(var, term);
                Solved::By(TransitionRule::BindPatternVariable)
            }
            _ if term.is_call() => {
                self.demanded
                    .push((pattern.clone(), self.position.clone(), term));
                Solved::Demanded
            }
            (expected, found) if expected == found => {
                self.decompose(pattern, &term);
                Solved::By(TransitionRule::Decompose)
            }
            _ => Solved::Clash(Unification::Fail {
                position: self.position.clone(),
                pattern: pattern.clone(),
                found: term,
            }),
        }
    }

    /// Definition 9, once no rule applies.
    fn result(self) -> Unification {
        if self.demanded.is_empty() {
            return Unification::Success;
        }
        Unification::Demand(
            self.demanded
                .into_iter()
                .map(|(_, position, _)| position)
                .collect(),
        )
    }

    fn shown(&self, rule: Option<TransitionRule>, bindings: &Bindings) -> Transition {
        let pending = self.pending.iter().rev().map(|equation| {
            let above = self.position.indices().take(equation.depth);
            let position = above.chain([equation.index]).collect();
            (equation.pattern.clone(), position, equation.term.clone())
        });
        let all = self.demanded.iter().cloned().chain(pending);
        let equations = all
            .map(|(pattern, position, term)| (pattern, position, bindings.apply(&term)))
            .collect();
        Transition {
            rule,
            equations,
            substitution: bindings.substitution(),
        }
    }
}

/// Unifies a rule's left-hand side with a call, binding only the call's variables, to renamed patterns.
pub(super) fn unify_with_rule(
    lhs: &Term,
    call: &Term,
    bindings: &mut Bindings,
    fresh: &mut Fresh,
) -> Unification {
    let mut configuration = Configuration::initial(lhs, call);
    while let Some((pattern, term)) = configuration.next(bindings) {
        // The left-hand side is linear, so nothing else depends on what its variables stand for.
        if pattern.is_var() {
            continue;
        }
        if let Solved::Clash(failure) =
            configuration.solve(pattern, term, bindings, |pattern| fresh.rename(pattern))
        {
            return failure;
        }
    }
    configuration.result()
}

/// The same, literally, for a pattern that shares no variable with the call. The first `most` transitions are kept.
pub fn linear_unification(
    pattern: &Term,
    call: &Term,
    most: usize,
) -> (Unification, Vec<Transition>) {
    let mut bindings = Bindings::default();
    let mut configuration = Configuration::initial(pattern, call);
    let mut transitions = Vec::new();
    if most > 0 {
        transitions.push(configuration.shown(None, &bindings));
    }
    while let Some((pattern, term)) = configuration.next(&bindings) {
        match configuration.solve(pattern, term, &mut bindings, Term::clone) {
            Solved::By(rule) if transitions.len() < most => {
                transitions.push(configuration.shown(Some(rule), &bindings))
            }
            Solved::By(_) | Solved::Demanded => {}
            Solved::Clash(failure) => return (failure, transitions),
        }
    }
    (configuration.result(), transitions)
}
