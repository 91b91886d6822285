//! `case` takes the first alternative that matches, and waits for a variable. `fcase` is like a function's rules.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::ast::Equation;
use super::local::substitute;
use super::translator::Translator;
use crate::limits::{deeper, poll};
use crate::print::curry_names::CONDITIONAL;
use crate::program::Mode;
use crate::term::{Builtin, Substitution, Symbol, Term, Var};

/// An alternative: the patterns that subjects have still to match, and its result.
#[derive(Clone)]
struct Alternative {
    tests: Vec<(Var, Term)>,
    result: Term,
}

impl Alternative {
    /// A variable matches at once.
    fn new(pairs: impl IntoIterator<Item = (Var, Term)>, result: &Term) -> Self {
        let (named, tests): (Vec<_>, Vec<_>) =
            pairs.into_iter().partition(|(_, pattern)| pattern.is_var());
        let names: Substitution = named
            .into_iter()
            .filter_map(|(subject, pattern)| Some((pattern.as_var()?, Term::var(subject))))
            .collect();
        Self {
            tests,
            result: names.apply(result),
        }
    }

    fn test_of(&self, subject: Var) -> Option<Symbol> {
        self.tests
            .iter()
            .find(|(own, _)| *own == subject)?
            .1
            .symbol()
    }

    /// What is left of it once the subject is known to be `flat`, which its test allows.
    fn given(&self, subject: Var, flat: &Term) -> Self {
        let mut tests = Vec::new();
        for (own, pattern) in &self.tests {
            if *own == subject {
                let parts = flat.args().iter().filter_map(Term::as_var);
                tests.extend(parts.zip(pattern.args().iter().cloned()));
            } else {
                tests.push((*own, pattern.clone()));
            }
        }
        Self::new(tests, &self.result)
    }
}

/// The indices of the alternatives, by what they ask of one subject.
#[derive(Default)]
struct Split {
    by_constructor: IndexMap<Symbol, Vec<usize>, FxBuildHasher>,
    /// Those that ask nothing of it.
    defaults: Vec<usize>,
}

impl Split {
    fn of(alternatives: &[Alternative], subject: Var) -> Self {
        let mut split = Self::default();
        for (index, alternative) in alternatives.iter().enumerate() {
            match alternative.test_of(subject) {
                Some(constructor) => split
                    .by_constructor
                    .entry(constructor)
                    .or_default()
                    .push(index),
                None => split.defaults.push(index),
            }
        }
        split
    }

    /// The alternatives that allow this constructor, in their order.
    fn allowing(&self, constructor: Symbol) -> Vec<usize> {
        let mut indices = [&self.by_constructor[&constructor][..], &self.defaults].concat();
        indices.sort();
        indices
    }
}

impl Translator {
    pub fn case(&mut self, mode: Mode, subject: Term, alternatives: &[Equation]) -> Term {
        let (var, next) = (
            self.variable("subject".into()),
            self.variable("next".into()),
        );
        let otherwise = (mode == Mode::Rigid).then(|| Term::var(next));
        let mut rules = Vec::new();
        for Equation { left, body, .. } in alternatives {
            let Some(pattern) = self.node(left) else {
                continue;
            };
            let (mut patterns, result) = self.clause(&[&pattern], body, otherwise.as_ref());
            rules.push((patterns.remove(0), result));
        }
        if self.diagnostics.has_errors() {
            return subject;
        }
        if mode == Mode::Flexible {
            return self.switch(mode, subject, rules);
        }
        let alternatives: Vec<Alternative> = rules
            .into_iter()
            .map(|(pattern, result)| Alternative::new([(var, pattern)], &result))
            .collect();
        let body = self.first_match(&alternatives, next);
        self.share(var, subject, body)
    }

    /// The call of a new operation with a rule for each pattern and result.
    fn switch(&mut self, mode: Mode, subject: Term, rules: Vec<(Term, Term)>) -> Term {
        if rules.is_empty() {
            return Term::constant(Builtin::Failed.symbol());
        }
        let mut others = IndexSet::<Var, FxBuildHasher>::default();
        for (pattern, result) in &rules {
            others.extend(result.vars().difference(&pattern.vars()));
        }
        let helper = self.helper("case", 1 + others.len(), mode);
        let call = |first: Term| {
            Term::app(
                helper,
                std::iter::once(first).chain(others.iter().copied().map(Term::var)),
            )
        };
        rules
            .into_iter()
            .for_each(|(pattern, result)| self.add_helper_rule(call(pattern), result));
        call(subject)
    }

    /// In a result, `next` stands for what the later alternatives give.
    fn first_match(&mut self, alternatives: &[Alternative], next: Var) -> Term {
        let Some((first, later)) = alternatives.split_first() else {
            return Term::constant(Builtin::Failed.symbol());
        };
        let Some((subject, constructor)) = first
            .tests
            .first()
            .and_then(|(subject, pattern)| Some((*subject, pattern.symbol()?)))
        else {
            let falls_through = first.result.vars().contains(&next);
            return if falls_through {
                substitute(
                    next,
                    deeper(|| self.first_match(later, next)),
                    &first.result,
                )
            } else {
                first.result.clone()
            };
        };
        let mut split = Split::of(alternatives, subject);
        let family = self.program.family(constructor);
        if let Some(family) = &family
            && !split.defaults.is_empty()
        {
            for &other in family.iter() {
                split.by_constructor.entry(other).or_default();
            }
        }
        let mut rules = Vec::new();
        for &constructor in split.by_constructor.keys() {
            poll();
            let parts = (0..constructor.arity()).map(|_| Term::var(self.variable("y".into())));
            let flat = Term::app(constructor, parts);
            let allowed = split.allowing(constructor).into_iter();
            let left: Vec<Alternative> = allowed
                .map(|index| alternatives[index].given(subject, &flat))
                .collect();
            let result = deeper(|| self.first_match(&left, next));
            rules.push((flat.clone(), substitute(subject, flat, &result)));
        }
        let defaults: Vec<Alternative> = split
            .defaults
            .iter()
            .map(|&index| alternatives[index].clone())
            .collect();
        if family.is_some() || defaults.is_empty() {
            return self.switch(Mode::Rigid, Term::var(subject), rules);
        }
        // No rule can stand for all the other integers.
        let otherwise = deeper(|| self.first_match(&defaults, next));
        rules
            .into_iter()
            .rev()
            .fold(otherwise, |otherwise, (literal, result)| {
                self.prelude_call(
                    CONDITIONAL,
                    [
                        Term::app(Builtin::Same.symbol(), [Term::var(subject), literal]),
                        result,
                        otherwise,
                    ],
                )
            })
    }
}
