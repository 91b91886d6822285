//! Expressions.

use super::clause::Results;
use super::lowerer::{Lowerer, call_of, template};
use super::output::Callable;
use crate::curry::core::{Clause, Expr, Form, UseId, ValueId};
use crate::curry::scheme;
use crate::limits::deeper;
use crate::print::curry_names::{CONDITIONAL, is_operator};
use crate::print::{Part, Template};
use crate::program::Mode;
use crate::source::Span;
use crate::term::{Builtin, Literal, Term};

impl Lowerer<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Term {
        deeper(|| match &expr.form {
            Form::Apply(function, args) => self.application(function, args, expr.span),
            _ => self.applied(expr, Vec::new()),
        })
    }

    fn application(&mut self, function: &Expr, args: &[Expr], span: Span) -> Term {
        let first_extra = self.extra.len();
        let wants_truth = matches!(self.standard_name(function), Some("solve" | "&>"));
        let lower = |(at, arg)| {
            if at == 0 && wants_truth {
                self.constraint(arg)
            } else {
                self.expression(arg)
            }
        };
        let terms: Vec<Term> = args.iter().enumerate().map(lower).collect();
        self.note_mark(span, (function, args), &terms, first_extra);
        self.applied(function, terms)
    }

    pub fn standard_name(&self, function: &Expr) -> Option<&'static str> {
        match function.form {
            Form::Global(value, _) => self.world.prelude_name(value),
            _ => None,
        }
    }

    /// An expression of which only `True` is of use. There `==` may bind a variable, as `=:=` does.
    pub fn constraint(&mut self, expr: &Expr) -> Term {
        let Form::Apply(function, sides) = &expr.form else {
            return self.expression(expr);
        };
        match (self.standard_name(function), &function.form, &sides[..]) {
            (Some("&&" | "&"), _, [_, _]) => {
                let sides = sides
                    .iter()
                    .map(|side| deeper(|| self.constraint(side)))
                    .collect();
                self.applied(function, sides)
            }
            (Some("==" | "==="), Form::Global(value, id), [left, right])
                if self.is_structural(*value, *id) =>
            {
                Term::app(
                    Builtin::Equal.symbol(),
                    [self.expression(left), self.expression(right)],
                )
            }
            _ => self.expression(expr),
        }
    }

    fn is_structural(&mut self, equality: ValueId, id: UseId) -> bool {
        self.world.prelude_name(equality) == Some("===")
            || self
                .types_of(id)
                .iter()
                .all(|own| self.world.has_structural_equality(own))
    }

    pub fn applied(&mut self, function: &Expr, args: Vec<Term>) -> Term {
        let span = function.span;
        let callable = match &function.form {
            Form::Global(value, id) => self.global(*value, self.types_of(*id), span),
            Form::Constructor(constructor) => Callable::of(self.constructor(*constructor)),
            Form::Local(local, id)
                if let Some(&lifted) = self.surroundings.functions.get(local) =>
            {
                self.local_function(lifted, self.types_of(*id), span)
            }
            Form::Lambda(clause) => self.lambda(clause),
            Form::RightSection(parts) => self.right_section(&parts[0], &parts[1], span),
            _ => {
                let value = self.value(function);
                return self.output.apply(value, &args);
            }
        };
        self.output.call(&callable, args)
    }

    /// An expression that is no function of a known arity.
    fn value(&mut self, expr: &Expr) -> Term {
        match &expr.form {
            Form::Local(local, _) => Term::var(local.var),
            Form::Literal(literal, id) => self.literal(*literal, *id),
            Form::String(text) => Term::string(text),
            Form::List(elements) => Term::list(
                elements
                    .iter()
                    .map(|own| self.expression(own))
                    .collect::<Vec<_>>()
                    .into_iter(),
            ),
            Form::If(parts) => {
                let parts = parts.iter().map(|own| self.expression(own)).collect();
                self.standard(CONDITIONAL, Vec::new(), parts)
            }
            Form::Let(..) => {
                let (mut groups, mut result) = (Vec::new(), expr);
                while let Form::Let(more, inner) = &result.form {
                    groups.extend(more);
                    result = inner;
                }
                self.with_groups(groups, expr.span, |lowerer| lowerer.expression(result))
            }
            Form::Case(Mode::Rigid, subject, alternatives) => {
                self.rigid_case(subject, alternatives)
            }
            Form::Case(Mode::Flexible, subject, alternatives) => {
                self.flexible_case(subject, alternatives)
            }
            Form::Unknown => self.new_extra(),
            Form::Faulty => Term::failed(),
            _ => self.expression(expr),
        }
    }

    pub fn literal(&mut self, literal: Literal, id: UseId) -> Term {
        let constant = Term::literal;
        let Some(own_type) = self
            .types_of(id)
            .pop()
            .filter(|own| own.name() != Some(scheme::int()))
        else {
            return constant(literal);
        };
        match (literal, own_type.name() == Some(scheme::float())) {
            (Literal::Integer(value), true) => constant(Literal::float(value as f64)),
            (Literal::Integer(_), false) => {
                self.standard("fromInt", vec![own_type], vec![constant(literal)])
            }
            (Literal::Float(_), false) => {
                self.standard("fromFloat", vec![own_type], vec![constant(literal)])
            }
            _ => constant(literal),
        }
    }

    fn lambda(&mut self, clause: &Clause) -> Callable {
        let label = self.part_label();
        let own = self.clause(clause, Results::AsWritten, None);
        let symbol = self.new_part(
            "lambda",
            own.sides.patterns.len() + own.sides.captured.len(),
        );
        let mut parts = Vec::new();
        for (index, pattern) in own.shown_patterns.into_iter().enumerate() {
            parts.extend([
                Part::text(if index == 0 { "\\" } else { " " }),
                Part::Term(pattern, Template::ARGUMENT),
            ]);
        }
        parts.extend([
            Part::text(" -> "),
            Part::Term(own.shown_body, Template::OPEN),
        ]);
        let sides = own.sides;
        self.output.disguise(
            symbol,
            template(Template::OPEN, sides.captured.clone(), parts),
            sides.patterns.len(),
        );
        let rule = self.part_rule(
            &label,
            clause.span,
            call_of(symbol, sides.patterns, &sides.captured),
            sides.rhs,
        );
        self.output.define(symbol, vec![rule]);
        Callable::capturing(symbol, &sides.captured)
    }

    /// The operand is evaluated once, however often the section is applied.
    fn right_section(&mut self, operator: &Expr, operand: &Expr, span: Span) -> Callable {
        let operand = self.expression(operand);
        let [left, right] = [(); 2].map(|()| self.output.new_variable());
        let mut sides = self.sides(|lowerer| {
            let both = vec![Term::var(left), Term::var(right)];
            (both.clone(), lowerer.applied(operator, both))
        });
        let symbol = self.new_part("section", 2 + sides.captured.len());
        let name = self
            .surroundings
            .host
            .source
            .slice(operator.span)
            .trim_matches(['`', ' '])
            .to_owned();
        let opening = match operator.form {
            Form::Local(local, _) if sides.captured == [local.var] && !is_operator(&name) => {
                vec![
                    Part::text("(`"),
                    Part::Term(Term::var(local.var), Template::OPEN),
                    Part::text("` "),
                ]
            }
            _ if name.ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last)) => {
                vec![Part::text(&format!("(`{name}` "))]
            }
            _ => vec![Part::text(&format!("({name} "))],
        };
        let closing = [
            Part::Term(Term::var(right), Template::APPLICATION),
            Part::text(")"),
        ];
        let parameters = [right]
            .into_iter()
            .chain(sides.captured.iter().copied())
            .collect();
        self.output.disguise(
            symbol,
            template(
                Template::ARGUMENT,
                parameters,
                opening.into_iter().chain(closing).collect(),
            ),
            1,
        );
        let lhs = call_of(symbol, std::mem::take(&mut sides.patterns), &sides.captured);
        let rule = self.silent_rule(span, lhs, sides.rhs);
        self.output.define(symbol, vec![rule]);
        let mut callable = Callable::capturing(symbol, &sides.captured);
        callable.captured.insert(0, operand);
        callable
    }
}
