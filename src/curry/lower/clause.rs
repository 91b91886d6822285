//! Clauses: a left-hand side keeps only linear constructor patterns, and the rest of them goes into its guard.

use rustc_hash::FxHashSet;

use super::lowerer::{Lowerer, Sides};
use crate::curry::core::{Body, Clause, Pattern, PatternForm};
use crate::limits::deeper;
use crate::print::curry_names::CONDITIONAL;
use crate::source::Span;
use crate::term::{Builtin, Control, Symbol, Term, Var};

/// What the right-hand sides of a clause become.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Results {
    AsWritten,
    /// `()`, to find out whether the clause applies.
    Unit,
}

pub struct Lowered {
    pub sides: Sides,
    /// As they were written, for a guise.
    pub shown_patterns: Vec<Term>,
    pub shown_body: Term,
}

/// What a left-hand side leaves for the right.
#[derive(Default)]
pub struct Leftover {
    bound: FxHashSet<Var>,
    /// Functional patterns, and then the equations of repeated variables.
    matches: Vec<Term>,
    equations: Vec<Term>,
    /// Names for parts of the arguments, and for the results of lazy patterns.
    pub values: Vec<(Var, Term)>,
}

fn guarded(condition: Term, result: Term) -> Term {
    Term::app(Builtin::Guard.symbol(), [condition, result])
}

impl Lowerer<'_> {
    /// Where all guards are false, the clause comes to `otherwise`, if that is given.
    pub fn clause(&mut self, clause: &Clause, results: Results, otherwise: Option<Var>) -> Lowered {
        let mut shown_body = None;
        let mut shown_patterns = Vec::new();
        let sides = self.sides(|lowerer| {
            let mut leftover = Leftover::default();
            let patterns: Vec<Term> = clause
                .patterns
                .iter()
                .map(|own| lowerer.pattern(own, &mut leftover))
                .collect();
            let body = lowerer.body(&clause.body, results, otherwise);
            let is_plain = leftover.values.is_empty()
                && leftover.matches.is_empty()
                && leftover.equations.is_empty();
            shown_patterns = if is_plain {
                patterns.clone()
            } else {
                clause
                    .patterns
                    .iter()
                    .map(|own| lowerer.shown_pattern(own))
                    .collect()
            };
            shown_body = Some(body.clone());
            (
                patterns,
                lowerer.after_patterns(leftover, body, clause.span),
            )
        });
        Lowered {
            shown_body: shown_body.unwrap_or_else(|| sides.rhs.clone()),
            sides,
            shown_patterns,
        }
    }

    fn after_patterns(&mut self, leftover: Leftover, body: Term, span: Span) -> Term {
        let conditions = leftover.matches.into_iter().chain(leftover.equations);
        let rhs = conditions
            .rev()
            .fold(body, |rest, condition| guarded(condition, rest));
        self.with_values(leftover.values, rhs, span)
    }

    pub fn body(&mut self, body: &Body, results: Results, otherwise: Option<Var>) -> Term {
        let span = body.guarded[0].1.span;
        self.with_groups(&body.groups, span, |lowerer| {
            let is_only_guard = body.guarded.len() == 1 && otherwise.is_none();
            let mut branches = Vec::new();
            for (guard, result) in &body.guarded {
                let guard = guard.as_ref().map(|own| {
                    if is_only_guard {
                        lowerer.constraint(own)
                    } else {
                        lowerer.expression(own)
                    }
                });
                let result = match results {
                    Results::AsWritten => lowerer.expression(result),
                    Results::Unit => Term::constant(Symbol::tuple(0)),
                };
                branches.push((guard.filter(|own| *own != Term::boolean(true)), result));
            }
            let chain =
                branches
                    .into_iter()
                    .rfold(otherwise.map(Term::var), |rest, (guard, result)| {
                        Some(match (guard, rest) {
                            (None, _) => result,
                            (Some(guard), None) => guarded(guard, result),
                            (Some(guard), Some(rest)) => {
                                lowerer.standard(CONDITIONAL, Vec::new(), vec![guard, result, rest])
                            }
                        })
                    });
            chain.expect("a body has a result")
        })
    }

    pub fn pattern(&mut self, pattern: &Pattern, leftover: &mut Leftover) -> Term {
        match &pattern.form {
            PatternForm::Wildcard => Term::var(self.output.new_variable()),
            PatternForm::Variable(local) if leftover.bound.insert(local.var) => {
                Term::var(local.var)
            }
            PatternForm::Variable(local) => {
                let again = Term::var(self.output.new_variable());
                leftover.equations.push(Term::app(
                    Builtin::Equal.symbol(),
                    [Term::var(local.var), again.clone()],
                ));
                again
            }
            PatternForm::As(local, inner) => {
                let whole = deeper(|| self.pattern(inner, leftover));
                if leftover.bound.insert(local.var) {
                    leftover.values.push((local.var, whole.clone()));
                } else {
                    leftover.equations.push(Term::app(
                        Builtin::Equal.symbol(),
                        [Term::var(local.var), whole.clone()],
                    ));
                }
                whole
            }
            PatternForm::Lazy(inner) => self.lazy(inner, leftover),
            PatternForm::Constructor(..) if self.is_lazy_newtype(pattern) => {
                self.lazy(pattern, leftover)
            }
            PatternForm::Constructor(..) => self.constructor_pattern(pattern, leftover),
            PatternForm::Literal(literal, id) => match self.literal(*literal, *id) {
                plain if plain.is_constructor_term() => plain,
                converted => self.matched(converted, leftover),
            },
            PatternForm::Call(..) => {
                let call = self.pattern_as_term(pattern, &mut leftover.values);
                self.matched(call, leftover)
            }
        }
    }

    /// It is strict at its root, even if that is a `newtype`.
    pub fn constructor_pattern(&mut self, pattern: &Pattern, leftover: &mut Leftover) -> Term {
        let PatternForm::Constructor(constructor, parts) = &pattern.form else {
            return self.pattern(pattern, leftover);
        };
        let symbol = self.constructor(*constructor);
        Term::app(
            symbol,
            parts
                .iter()
                .map(|own| deeper(|| self.pattern(own, leftover))),
        )
    }

    /// The constructor of a `newtype` evaluates nothing, so it matches lazily unless something under it is strict.
    fn is_lazy_newtype(&self, mut pattern: &Pattern) -> bool {
        loop {
            match &pattern.form {
                PatternForm::Constructor(own, parts)
                    if self.world.data_of(*own).is_newtype && parts.len() == 1 =>
                {
                    pattern = &parts[0]
                }
                PatternForm::As(_, inner) => pattern = inner,
                PatternForm::Wildcard | PatternForm::Variable(_) | PatternForm::Lazy(_) => {
                    return true;
                }
                _ => return false,
            }
        }
    }

    fn lazy(&mut self, pattern: &Pattern, leftover: &mut Leftover) -> Term {
        let whole = Term::var(self.output.new_variable());
        leftover.values.extend(self.selections(pattern, &whole));
        whole
    }

    fn matched(&mut self, pattern: Term, leftover: &mut Leftover) -> Term {
        let argument = Term::var(self.output.new_variable());
        leftover.matches.push(Term::app(
            Builtin::Control(Control::Match).symbol(),
            [pattern, argument.clone()],
        ));
        argument
    }

    /// The variables of a functional pattern are free, and the match binds them.
    fn pattern_as_term(&mut self, pattern: &Pattern, names: &mut Vec<(Var, Term)>) -> Term {
        let mut parts: Vec<Term> = pattern
            .parts()
            .iter()
            .map(|own| deeper(|| self.pattern_as_term(own, names)))
            .collect();
        match &pattern.form {
            PatternForm::Wildcard => self.new_extra(),
            PatternForm::Variable(local) => {
                self.extra.push(local.var);
                Term::var(local.var)
            }
            PatternForm::Literal(literal, id) => self.literal(*literal, *id),
            PatternForm::Constructor(constructor, _) => {
                Term::app(self.constructor(*constructor), parts)
            }
            PatternForm::Call(function, _) => self.applied(function, parts),
            PatternForm::Lazy(_) => parts.remove(0),
            PatternForm::As(local, _) => {
                names.push((local.var, parts[0].clone()));
                parts.remove(0)
            }
        }
    }

    /// The pattern as a term that is only looked at.
    pub fn shown_pattern(&mut self, pattern: &Pattern) -> Term {
        let extra = self.extra.len();
        let shown = self.pattern_as_term(pattern, &mut Vec::new());
        self.extra.truncate(extra);
        shown
    }

    /// The rule that takes a value apart by a pattern, and gives `result`.
    pub fn selection_sides(&mut self, pattern: &Pattern, result: Term) -> Sides {
        self.sides(|lowerer| {
            let mut leftover = Leftover::default();
            let lhs = lowerer.constructor_pattern(pattern, &mut leftover);
            (
                vec![lhs],
                lowerer.after_patterns(leftover, result, pattern.span),
            )
        })
    }
}
