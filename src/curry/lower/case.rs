//! `fcase` is a definition by rules. `case` takes its first match, so its alternatives are made not to overlap.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::clause::{Lowered, Results};
use super::lowerer::{Lowerer, call_of, template};
use crate::curry::core::{Clause, Expr};
use crate::limits::{deeper, poll};
use crate::print::curry_names::is_conditional;
use crate::print::{GuiseHead, Part, Template};
use crate::program::{Matrix, Rule, Split};
use crate::settings::Select;
use crate::source::Span;
use crate::term::{Bindings, Builtin, Substitution, Symbol, Term, Var, matching};

/// A guise shows so many alternatives.
const MOST_SHOWN: usize = 12;

struct Alternative {
    lowered: Lowered,
    label: String,
    span: Span,
    /// What stands for the alternatives after it, if all its guards can be false.
    otherwise: Option<Var>,
}

/// A `case` from one of its alternatives on.
struct Tail<'a> {
    alternatives: &'a [Alternative],
    captured: &'a [Var],
    guise: GuiseHead,
    /// For each alternative that needs it, the operation for those after it.
    later: &'a [Option<Symbol>],
    subject: Term,
    /// What is known of the subject.
    known: Bindings,
    /// Its parts that a test has found equal to a literal. They stay variables in the rules.
    compared: Bindings,
}

/// Where the rules that are being made go: to the `case` itself, or to one side of a test of a literal.
struct Target {
    symbol: Symbol,
    outcome: Option<bool>,
}

impl Tail<'_> {
    fn left_side(&self, target: &Target) -> Term {
        self.call(target.symbol, target.outcome.map(Term::boolean))
    }

    fn call(&self, symbol: Symbol, test: Option<Term>) -> Term {
        let captured = self.captured.iter().copied().map(Term::var);
        Term::app(
            symbol,
            [self.known.apply(&self.subject)]
                .into_iter()
                .chain(captured)
                .chain(test),
        )
    }

    fn knowing<T>(&mut self, var: Var, value: Term, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.known.len();
        self.known.bind(var, value);
        let result = deeper(|| work(self));
        self.known.truncate(before);
        result
    }
}

fn captured_by(alternatives: &[Alternative]) -> Vec<Var> {
    let own = alternatives.iter().flat_map(|own| {
        own.lowered
            .sides
            .captured
            .iter()
            .filter(|&&var| Some(var) != own.otherwise)
    });
    own.copied()
        .collect::<IndexSet<Var, FxBuildHasher>>()
        .into_iter()
        .collect()
}

impl Lowerer<'_> {
    fn alternative(&mut self, clause: &Clause, otherwise: Option<Var>) -> Alternative {
        let label = self.part_label();
        let lowered = self.clause(clause, Results::AsWritten, otherwise);
        Alternative {
            otherwise: otherwise.filter(|var| lowered.sides.captured.contains(var)),
            lowered,
            label,
            span: clause.span,
        }
    }

    fn guise_of_case(
        &mut self,
        keyword: &str,
        alternatives: &[Alternative],
        captured: &[Var],
    ) -> GuiseHead {
        let subject = self.output.new_variable();
        let mut parts = vec![
            Part::text(keyword),
            Part::Term(Term::var(subject), Template::OPEN),
            Part::text(" of { "),
        ];
        for (index, own) in alternatives.iter().take(MOST_SHOWN).enumerate() {
            if index > 0 {
                parts.push(Part::text("; "));
            }
            parts.push(Part::Term(
                own.lowered.shown_patterns[0].clone(),
                Template::OPEN,
            ));
            let mut rest = &own.lowered.shown_body;
            // The guards, as far as they lead to the next alternative.
            while let Some(otherwise) = own.otherwise
                && let [guard, result, next] = rest.args()
                && rest.symbol().is_some_and(is_conditional)
                && next.vars().contains(&otherwise)
            {
                parts.extend([Part::text(" | "), Part::Term(guard.clone(), Template::OPEN)]);
                parts.extend([
                    Part::text(" -> "),
                    Part::Term(result.clone(), Template::OPEN),
                ]);
                rest = next;
            }
            if rest.as_var().is_none() || rest.as_var() != own.otherwise {
                parts.extend([Part::text(" -> "), Part::Term(rest.clone(), Template::OPEN)]);
            }
        }
        parts.push(Part::text(if alternatives.len() > MOST_SHOWN {
            "; … }"
        } else {
            " }"
        }));
        template(
            Template::OPEN,
            [subject]
                .into_iter()
                .chain(captured.iter().copied())
                .collect(),
            parts,
        )
    }

    pub fn flexible_case(&mut self, subject: &Expr, clauses: &[Clause]) -> Term {
        let subject = self.expression(subject);
        let alternatives: Vec<Alternative> = clauses
            .iter()
            .map(|own| self.alternative(own, None))
            .collect();
        let captured = captured_by(&alternatives);
        let symbol = self.new_part("fcase", 1 + captured.len());
        let guise = self.guise_of_case("fcase ", &alternatives, &captured);
        self.output.disguise(symbol, guise, 0);
        let rule = |own: Alternative| {
            let sides = own.lowered.sides;
            self.part_rule(
                &own.label,
                own.span,
                call_of(symbol, sides.patterns, &captured),
                sides.rhs,
            )
        };
        let rules = alternatives.into_iter().map(rule).collect();
        self.output.define(symbol, rules);
        call_of(symbol, [subject], &captured)
    }

    pub fn rigid_case(&mut self, subject: &Expr, clauses: &[Clause]) -> Term {
        let subject = self.expression(subject);
        let mut alternatives = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            let otherwise = (index + 1 < clauses.len()).then(|| self.output.new_variable());
            alternatives.push(self.alternative(clause, otherwise));
        }
        if alternatives.is_empty() {
            return Term::failed();
        }
        let captured = captured_by(&alternatives);
        let first = self.new_part("case", 1 + captured.len());
        let later: Vec<Option<Symbol>> = alternatives
            .iter()
            .map(|own| own.otherwise.map(|_| self.new_part("case", first.arity())))
            .collect();
        let starts = [Some(first)]
            .into_iter()
            .chain(later.iter().copied())
            .enumerate();
        for (start, symbol) in starts.filter_map(|(start, symbol)| Some((start, symbol?))) {
            self.define_case(symbol, &alternatives[start..], &later[start..], &captured);
        }
        call_of(first, [subject], &captured)
    }

    fn define_case(
        &mut self,
        symbol: Symbol,
        alternatives: &[Alternative],
        later: &[Option<Symbol>],
        captured: &[Var],
    ) {
        let subject = self.output.new_variable();
        let mut tail = Tail {
            alternatives,
            captured,
            guise: self.guise_of_case("case ", alternatives, captured),
            later,
            subject: Term::var(subject),
            known: Bindings::default(),
            compared: Bindings::default(),
        };
        self.output.disguise(symbol, tail.guise.clone(), 0);
        // Nothing after a variable is tried, until its guards have failed.
        let is_variable = |own: &Alternative| own.lowered.sides.patterns[0].is_var();
        let tried = alternatives
            .iter()
            .position(is_variable)
            .map_or(alternatives.len(), |at| at + 1);
        let rows: Vec<Term> = alternatives[..tried]
            .iter()
            .map(|own| Term::tuple(own.lowered.sides.patterns.clone()))
            .collect();
        let target = Target {
            symbol,
            outcome: None,
        };
        let rules = self.first_matches(
            &mut tail,
            &target,
            Matrix::of(&rows, 1, Select::Leftmost),
            vec![subject],
        );
        self.output.define_rigid(symbol, rules, None);
    }

    /// The rules for the values that the matrix is left with. `columns` are the parts of the subject that it is about.
    fn first_matches(
        &mut self,
        tail: &mut Tail,
        target: &Target,
        matrix: Matrix,
        mut columns: Vec<Var>,
    ) -> Vec<Rule> {
        poll();
        let Some(first) = matrix.rows().next() else {
            return Vec::new();
        };
        let Some(column) = matrix.demanded_by_first_row() else {
            return vec![self.rule_of_alternative(tail, target, first)];
        };
        let var = columns.remove(column);
        let Split { mut cases, others } = matrix.split(column);
        let (&some, _) = cases
            .first()
            .expect("the first row has a constructor there");
        let family = match self.output.families.get(&some) {
            _ if others.is_empty() => cases.keys().copied().collect(),
            Some(family) => cases
                .keys()
                .chain(&**family)
                .copied()
                .collect::<IndexSet<Symbol>>(),
            None => {
                return vec![self.tests_of_literals(
                    tail,
                    target,
                    var,
                    cases.into_iter().collect(),
                    others.widened(column, 0),
                    &columns,
                )];
            }
        };
        let mut rules = Vec::new();
        for constructor in family {
            let fitting = cases.swap_remove(&constructor);
            let fitting =
                fitting.unwrap_or_else(|| others.clone().widened(column, constructor.arity()));
            let parts = self.output.new_variables(constructor.arity());
            let mut inner = columns.clone();
            inner.splice(column..column, parts.iter().filter_map(Term::as_var));
            rules.extend(tail.knowing(var, Term::app(constructor, parts), |tail| {
                self.first_matches(tail, target, fitting, inner)
            }));
        }
        rules
    }

    fn rule_of_alternative(&mut self, tail: &Tail, target: &Target, index: usize) -> Rule {
        let alternative = &tail.alternatives[index];
        let lhs = tail.left_side(target);
        let sides = &alternative.lowered.sides;
        let subject = tail.compared.apply(&lhs.args()[0]);
        let matcher = matching(&sides.patterns[0], &subject).expect("the alternative matches");
        let next = alternative
            .otherwise
            .zip(tail.later[index])
            .map(|(var, later)| (var, tail.call(later, None)));
        let rhs = matcher
            .bindings()
            .iter()
            .cloned()
            .chain(next)
            .collect::<Substitution>()
            .apply(&sides.rhs);
        self.part_rule(&alternative.label, alternative.span, lhs, rhs)
    }

    /// No rule can say "any other literal". So each is compared in turn, in an argument that is not shown.
    fn tests_of_literals(
        &mut self,
        tail: &mut Tail,
        target: &Target,
        var: Var,
        cases: Vec<(Symbol, Matrix)>,
        others: Matrix,
        columns: &[Var],
    ) -> Rule {
        let shown = 1 + tail.captured.len();
        let span = tail.alternatives[0].span;
        let tests: Vec<Symbol> = cases
            .iter()
            .map(|_| self.new_part("case", shown + 1))
            .collect();
        let comparisons: Vec<Term> = tests
            .iter()
            .zip(&cases)
            .map(|(&test, (literal, _))| {
                tail.call(
                    test,
                    Some(Term::app(
                        Builtin::Same.symbol(),
                        [Term::var(var), Term::constant(*literal)],
                    )),
                )
            })
            .collect();
        for (index, (literal, fitting)) in cases.into_iter().enumerate() {
            let symbol = tests[index];
            let [equal, unequal] = [true, false].map(|outcome| Target {
                symbol,
                outcome: Some(outcome),
            });
            let before = tail.compared.len();
            tail.compared.bind(var, Term::constant(literal));
            let mut rules = deeper(|| self.first_matches(tail, &equal, fitting, columns.to_vec()));
            tail.compared.truncate(before);
            match comparisons.get(index + 1) {
                Some(next) => {
                    rules.push(self.silent_rule(span, tail.left_side(&unequal), next.clone()))
                }
                None => rules.extend(deeper(|| {
                    self.first_matches(tail, &unequal, others.clone(), columns.to_vec())
                })),
            }
            self.output.disguise(symbol, tail.guise.clone(), 0);
            self.output.define_rigid(symbol, rules, Some(shown));
        }
        self.silent_rule(span, tail.left_side(target), comparisons[0].clone())
    }
}
