//! Linear unification (report, Definitions 5 to 9).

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

/// A configuration of Definition 6, and how it was reached.
#[derive(Clone, Debug)]
pub struct Transition {
    /// The rule of Definition 7, or `None` for the initial configuration.
    pub rule: Option<u8>,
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

struct Configuration<'a> {
    /// The next to solve is last.
    pending: SmallVec<[Equation<'a>; 6]>,
    demanded: Vec<(Term, Position, Term)>,
    position: Position,
}

impl<'a> Configuration<'a> {
    fn decompose(&mut self, pattern: &'a Term, term: &Term) {
        let depth = self.position.depth();
        let pairs = pattern.args().iter().zip(term.args()).enumerate().rev();
        self.pending
            .extend(pairs.map(|(index, (pattern, term))| Equation {
                pattern,
                term: term.clone(),
                depth,
                index,
            }));
    }

    fn shown(&self, rule: Option<u8>, bindings: &Bindings) -> Transition {
        let pending = self.pending.iter().rev().map(|equation| {
            let position = self
                .position
                .indices()
                .take(equation.depth)
                .chain([equation.index])
                .collect();
            (equation.pattern.clone(), position, equation.term.clone())
        });
        let all = self.demanded.iter().cloned().chain(pending);
        let equations = all
            .map(|(pattern, position, term)| (pattern, position, bindings.apply(&term)))
            .collect();
        Transition {
            rule,
            equations,
            substitution: bindings.composed(bindings.len(), |_| true),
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
    run(lhs, call, bindings, Some(fresh), |_, _, _| {})
}

/// The same, literally and transition by transition, for a pattern that shares no variable with the call.
pub fn linear_unification(
    pattern: &Term,
    call: &Term,
    most: usize,
) -> (Unification, Vec<Transition>) {
    let mut transitions = Vec::new();
    let result = run(
        pattern,
        call,
        &mut Bindings::default(),
        None,
        |configuration, rule, bindings| {
            if transitions.len() < most {
                transitions.push(configuration.shown(rule, bindings));
            }
        },
    );
    (result, transitions)
}

fn run<'a>(
    lhs: &'a Term,
    call: &Term,
    bindings: &mut Bindings,
    mut fresh: Option<&mut Fresh>,
    mut observe: impl FnMut(&Configuration<'a>, Option<u8>, &Bindings),
) -> Unification {
    let mut state = Configuration {
        pending: SmallVec::new(),
        demanded: Vec::new(),
        position: Position::root(),
    };
    state.decompose(lhs, call);
    observe(&state, None, bindings);
    while let Some(Equation {
        pattern,
        term,
        depth,
        index,
    }) = state.pending.pop()
    {
        poll();
        state.position.truncate(depth);
        state.position.push(index);
        let term = bindings.root(&term).clone();
        let rule = match (pattern.head(), term.head(), &mut fresh) {
            // The pattern is linear, so nothing else depends on this binding.
            (Head::Var(_), _, Some(_)) => continue,
            (_, Head::Var(var), fresh) => {
                bindings.bind(
                    var,
                    fresh
                        .as_mut()
                        .map_or_else(|| pattern.clone(), |fresh| fresh.rename(pattern)),
                );
                3
            }
            (Head::Var(var), ..) => {
                bindings.bind(var, term);
                2
            }
            _ if term.is_call() => {
                state
                    .demanded
                    .push((pattern.clone(), state.position.clone(), term));
                continue;
            }
            (expected, found, _) if expected == found => {
                state.decompose(pattern, &term);
                1
            }
            _ => {
                return Unification::Fail {
                    position: state.position,
                    pattern: pattern.clone(),
                    found: term,
                };
            }
        };
        observe(&state, Some(rule), bindings);
    }
    if state.demanded.is_empty() {
        Unification::Success
    } else {
        Unification::Demand(
            state
                .demanded
                .into_iter()
                .map(|(_, position, _)| position)
                .collect(),
        )
    }
}
