//! The subset construction (Rabin and Scott, 1959), on multisets so that no answer is lost or merged.
//!
//! Alternatives that all begin by inspecting one variable become one inspection, whose branches choose among what is
//! left of them. This gives overlapping resultants a definitional tree again, and a matcher stops backtracking.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::function::{Body, Function, FunctionId};
use super::program::{Residual, Uses};
use crate::limits::{deeper, poll};
use crate::program::Mode;
use crate::term::{Substitution, Term, Var, canonical};

/// Following recursive calls need not end. Each choice may make this many functions for each that there is.
const GROWTH: usize = 4;
/// The calls that may be unfolded so, for one set of alternatives and in all.
const MOST_IN_SET: usize = 200;
const MOST_IN_ALL: usize = 20_000;
const LARGEST_ALTERNATIVE: usize = 200;

/// Which calls are looked into.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    All,
    /// Those of functions that have no other call. That always ends, and copies nothing.
    Nested,
}

/// Returns the number of choices that were merged.
pub fn merge_alternatives(residual: &mut Residual) -> usize {
    let uses = residual.uses();
    let (mut pending, mut seen) = (residual.entries.clone(), FxHashSet::default());
    let (mut merged, mut unfoldings) = (0, MOST_IN_ALL);
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        if uses.contains_key(&id) {
            let attempt = |reach| {
                let construction = Construction {
                    residual,
                    uses: &uses,
                    reach,
                    known: FxHashMap::default(),
                    unfoldings: &mut unfoldings,
                };
                construction.of(id)
            };
            if let Some(body) = [Reach::All, Reach::Nested].into_iter().find_map(attempt) {
                residual.functions[id].body = body;
                merged += 1;
            }
        }
        pending.extend(residual.functions[id].body.callees());
    }
    merged
}

struct Construction<'a> {
    residual: &'a mut Residual,
    uses: &'a Uses,
    reach: Reach,
    /// The function for each list of alternatives.
    known: FxHashMap<Term, FunctionId>,
    unfoldings: &'a mut usize,
}

/// A call that inspects a variable first, with its patterns.
struct Inspector {
    call: Term,
    patterns: Vec<Term>,
}

/// Alternatives by what they do first.
#[derive(Default)]
struct Sorted {
    inspectors: IndexMap<(Var, Mode), Vec<Inspector>, FxBuildHasher>,
    others: Vec<Term>,
}

impl Sorted {
    fn can_merge(&self) -> bool {
        self.inspectors.values().any(|group| group.len() > 1)
    }
}

fn key(parameters: &[Var], alternatives: &[Term]) -> Term {
    let parameters = Term::tuple(parameters.iter().copied().map(Term::var));
    canonical(&Term::tuple([
        Term::tuple(alternatives.iter().cloned()),
        parameters,
    ]))
}

impl Construction<'_> {
    /// The new body of a choice. `None` if nothing merges, or too much.
    fn of(mut self, id: FunctionId) -> Option<Body> {
        let Function {
            parameters,
            body: Body::Choice(alternatives),
            ..
        } = self.residual.functions[id].clone()
        else {
            return None;
        };
        let sorted = self
            .sorted(&alternatives, &parameters)
            .filter(Sorted::can_merge)?;
        self.known.insert(key(&parameters, &alternatives), id);
        self.merged(sorted, &parameters, id)
    }

    fn sorted(&mut self, alternatives: &[Term], scope: &[Var]) -> Option<Sorted> {
        let mut sorted = Sorted::default();
        let mut pending: Vec<Term> = alternatives.iter().rev().cloned().collect();
        let mut unfolded = 0;
        while let Some(call) = pending.pop() {
            poll();
            let is_nested =
                FunctionId::called_by(&call).is_some_and(|id| self.uses.get(&id) == Some(&1));
            if self.reach == Reach::All {
                unfolded += 1;
                *self.unfoldings = self.unfoldings.checked_sub(1)?;
                if unfolded > MOST_IN_SET || call.size() > LARGEST_ALTERNATIVE {
                    return None;
                }
            }
            match (self.reach == Reach::All || is_nested)
                .then(|| self.residual.unfolded(&call))
                .flatten()
            {
                Some(Body::Result(term)) => pending.push(term),
                Some(Body::Choice(terms)) => pending.extend(terms.into_iter().rev()),
                Some(Body::Cases {
                    var,
                    mode,
                    branches,
                }) if scope.contains(&var) => {
                    let patterns = branches.into_iter().map(|(pattern, _)| pattern).collect();
                    sorted
                        .inspectors
                        .entry((var, mode))
                        .or_default()
                        .push(Inspector { call, patterns });
                }
                _ => sorted.others.push(call),
            }
        }
        Some(sorted)
    }

    fn merged(&mut self, sorted: Sorted, scope: &[Var], model: FunctionId) -> Option<Body> {
        let is_alone = sorted.others.is_empty() && sorted.inspectors.len() == 1;
        let mut alternatives = sorted.others;
        for ((var, mode), group) in sorted.inspectors {
            if is_alone {
                return self.cases(var, mode, &group, scope, model);
            }
            let calls = group.into_iter().map(|own| own.call).collect();
            alternatives.push(self.choice_of(calls, scope, model)?);
        }
        Some(Body::Choice(alternatives))
    }

    fn cases(
        &mut self,
        var: Var,
        mode: Mode,
        group: &[Inspector],
        scope: &[Var],
        model: FunctionId,
    ) -> Option<Body> {
        let mut branches: Vec<(Term, Term)> = Vec::new();
        for own in group.iter().flat_map(|inspector| &inspector.patterns) {
            let is_same = |other: &Term| other.symbol() == own.symbol();
            if branches.iter().any(|(pattern, _)| is_same(pattern)) {
                continue;
            }
            let pattern = self.residual.pattern_like(var, own);
            let narrowing = Substitution::single(var, pattern.clone());
            let fitting = group
                .iter()
                .filter(|inspector| inspector.patterns.iter().any(is_same));
            let left =
                fitting.map(|inspector| self.residual.result_of(&narrowing.apply(&inspector.call)));
            let left = left.collect::<Option<Vec<Term>>>()?;
            let scope: Vec<Var> = scope.iter().copied().chain(pattern.vars()).collect();
            branches.push((pattern, self.choice_of(left, &scope, model)?));
        }
        Some(Body::Cases {
            var,
            mode,
            branches,
        })
    }

    fn choice_of(
        &mut self,
        mut alternatives: Vec<Term>,
        scope: &[Var],
        model: FunctionId,
    ) -> Option<Term> {
        if alternatives.len() == 1 {
            return alternatives.pop();
        }
        let variables = Term::tuple(alternatives.iter().cloned()).vars().into_iter();
        let parameters: Vec<Var> = variables.filter(|var| scope.contains(var)).collect();
        let key = key(&parameters, &alternatives);
        if let Some(id) = self.known.get(&key) {
            return Some(id.call(&parameters));
        }
        if self.known.len() > GROWTH * self.uses.len() {
            return None;
        }
        let sorted = self.sorted(&alternatives, &parameters)?;
        let mut function = Function::helper(parameters.clone(), Body::Choice(alternatives));
        function.model = self.residual.functions[model].model;
        let id = self.residual.functions.add(function);
        self.known.insert(key, id);
        if sorted.can_merge() {
            self.residual.functions[id].body = deeper(|| self.merged(sorted, &parameters, model))?;
        }
        Some(id.call(&parameters))
    }
}
