//! `case` takes the first alternative that matches, and waits for a variable. `fcase` is like a function's rules.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ast::Equation;
use super::local::substitute;
use super::translator::Translator;
use crate::limits::deeper;
use crate::print::curry_names::CONDITIONAL;
use crate::program::Mode;
use crate::term::{Builtin, Substitution, Symbol, Term, Var};

/// An alternative: the patterns that subjects have still to match, and its result.
#[derive(Clone)]
struct Row {
    tests: Vec<(Var, Term)>,
    result: Term,
}

impl Row {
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

    /// What is left of it once the subject is known to be `flat`.
    fn given(&self, subject: Var, flat: &Term) -> Option<Self> {
        let Some(at) = self.tests.iter().position(|(own, _)| *own == subject) else {
            return Some(self.clone());
        };
        let parts = flat
            .args()
            .iter()
            .filter_map(Term::as_var)
            .zip(self.tests[at].1.args().iter().cloned());
        let tests = self.tests[..at]
            .iter()
            .cloned()
            .chain(parts)
            .chain(self.tests[at + 1..].iter().cloned());
        (self.test_of(subject) == flat.symbol()).then(|| Self::new(tests, &self.result))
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
        let rows: Vec<Row> = rules
            .into_iter()
            .map(|(pattern, result)| Row::new([(var, pattern)], &result))
            .collect();
        let body = self.first_match(&rows, next);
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

    /// In a result, `next` stands for what the later rows give.
    fn first_match(&mut self, rows: &[Row], next: Var) -> Term {
        let Some((first, later)) = rows.split_first() else {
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
        let mut constructors: IndexSet<Symbol, FxBuildHasher> =
            rows.iter().filter_map(|row| row.test_of(subject)).collect();
        let defaults: Vec<Row> = rows
            .iter()
            .filter(|row| row.test_of(subject).is_none())
            .cloned()
            .collect();
        let family = self.program.family(constructor);
        constructors.extend(
            family
                .iter()
                .filter(|_| !defaults.is_empty())
                .flat_map(|family| family.iter()),
        );
        let mut rules = Vec::new();
        for constructor in constructors {
            let flat = Term::app(
                constructor,
                (0..constructor.arity()).map(|_| Term::var(self.variable("y".into()))),
            );
            let rows: Vec<Row> = rows
                .iter()
                .filter_map(|row| row.given(subject, &flat))
                .collect();
            let result = substitute(
                subject,
                flat.clone(),
                &deeper(|| self.first_match(&rows, next)),
            );
            rules.push((flat, result));
        }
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
