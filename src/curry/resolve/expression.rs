//! Expressions, and the right-hand sides and local declarations that hold them.

use super::dependencies::{Binding, groups};
use super::locals::Locals;
use super::operators::{Grouped, group};
use super::pattern::{Patterns, integer, least_integer, negated};
use super::records;
use super::resolver::Resolver;
use super::sugar::{self, Statement};
use crate::curry::ast::{self, Declaration, Reference};
use crate::curry::core::{Body, Clause, Expr, Form, Group, LocalFunction, LocalValue};
use crate::curry::left_side::Operand;
use crate::curry::type_reader::TypeReader;
use crate::limits::deeper;
use crate::source::Span;
use crate::term::Literal;

pub fn clause(resolver: &mut Resolver, written: &[Operand], equation: &ast::Equation) -> Clause {
    resolver.scoped(|resolver| {
        let mut patterns = Patterns::default();
        Clause {
            patterns: written
                .iter()
                .map(|&own| patterns.side(resolver, own))
                .collect(),
            body: body(resolver, &equation.body),
            span: equation.span,
        }
    })
}

pub fn body(resolver: &mut Resolver, written: &ast::Body) -> Body {
    resolver.scoped(|resolver| {
        let groups = deeper(|| local_groups(resolver, &written.locals));
        let guarded = written.guarded.iter().map(|(guard, result)| {
            let guard = guard.as_ref().map(|own| expression(resolver, own));
            (guard, expression(resolver, result))
        });
        Body {
            groups,
            guarded: guarded.collect(),
        }
    })
}

/// Their names stay in scope.
fn local_groups(resolver: &mut Resolver, declarations: &[Declaration]) -> Vec<Group> {
    if declarations.is_empty() {
        return Vec::new();
    }
    let locals = Locals::declare(resolver, declarations);
    let mut bindings = Vec::new();
    for (pattern, equation) in locals.values {
        bindings.push(resolver.mentioning(|resolver| {
            let body = body(resolver, &equation.body);
            Binding::Value(LocalValue { pattern, body })
        }));
    }
    for (local, rules) in locals.functions {
        bindings.push(resolver.mentioning(|resolver| {
            let clauses = rules
                .iter()
                .map(|(patterns, equation)| clause(resolver, patterns, equation));
            Binding::Function(LocalFunction {
                local,
                clauses: clauses.collect(),
            })
        }));
    }
    groups(locals.free, bindings, locals.signatures)
}

/// What each binds stays in scope.
fn statements(resolver: &mut Resolver, written: &[ast::Statement]) -> Vec<Statement> {
    let statement = |own: &ast::Statement| match own {
        ast::Statement::Plain(plain) => Statement::Plain(expression(resolver, plain)),
        ast::Statement::Let(declarations) => Statement::Let(local_groups(resolver, declarations)),
        ast::Statement::Bind(pattern, source) => {
            let source = expression(resolver, source);
            Statement::Bind(Patterns::default().pattern(resolver, pattern), source)
        }
    };
    written.iter().map(statement).collect()
}

fn all<'a>(resolver: &mut Resolver, written: impl IntoIterator<Item = &'a ast::Expr>) -> Vec<Expr> {
    written
        .into_iter()
        .map(|own| expression(resolver, own))
        .collect()
}

fn expression(resolver: &mut Resolver, written: &ast::Expr) -> Expr {
    deeper(|| by_form(resolver, written))
}

fn literal(resolver: &mut Resolver, value: Literal) -> Form {
    Form::Literal(value, resolver.new_use())
}

fn by_form(resolver: &mut Resolver, written: &ast::Expr) -> Expr {
    let span = written.span;
    let form = match &written.form {
        ast::Form::Name(name) => return resolver.lone_name(*name),
        ast::Form::Wildcard => Form::Unknown,
        ast::Form::Integer(digits) => {
            let value = integer(resolver, *digits, span);
            literal(resolver, value)
        }
        ast::Form::Float(value) => literal(resolver, Literal::float(*value)),
        ast::Form::Character(value) => literal(resolver, Literal::Character(*value)),
        ast::Form::String(text) => Form::String(text.clone()),
        ast::Form::Apply(function, args) => {
            let function = match function.form {
                ast::Form::Name(name) => resolver.name(name),
                _ => expression(resolver, function),
            };
            return function.applied(all(resolver, args), span);
        }
        ast::Form::Chain(links) => match least_integer(links) {
            Some(least) => literal(resolver, least),
            None => return group(&mut Expressions, resolver, links),
        },
        ast::Form::Bracketed(inner) => return expression(resolver, inner),
        ast::Form::Tuple(parts) => {
            let tuple = Form::Constructor(resolver.world.tuple(parts.len())).at(span);
            return tuple.applied(all(resolver, parts), span);
        }
        ast::Form::TupleConstructor(size) => Form::Constructor(resolver.world.tuple(*size)),
        ast::Form::List(elements) => Form::List(all(resolver, elements)),
        ast::Form::Range { from, then, to } => {
            let word = |part: &Option<_>, word| if part.is_some() { word } else { "" };
            let function = format!("enumFrom{}{}", word(then, "Then"), word(to, "To"));
            let args = all(
                resolver,
                [&**from]
                    .into_iter()
                    .chain(then.as_deref())
                    .chain(to.as_deref()),
            );
            return resolver.standard(&function, args, span);
        }
        ast::Form::Comprehension(element, qualifiers) => {
            return resolver.scoped(|resolver| {
                let qualifiers = statements(resolver, qualifiers);
                let element = expression(resolver, element);
                sugar::comprehension(resolver, element, qualifiers, span)
            });
        }
        ast::Form::Do(written) => {
            return resolver.scoped(|resolver| {
                let resolved = statements(resolver, written);
                sugar::do_block(resolver, resolved, span)
            });
        }
        ast::Form::LeftSection(left, operator) => {
            return resolver
                .name(*operator)
                .applied(vec![expression(resolver, left)], span);
        }
        ast::Form::RightSection(operator, right) => Form::RightSection(Box::new([
            resolver.name(*operator),
            expression(resolver, right),
        ])),
        ast::Form::Lambda(patterns, result) => resolver.scoped(|resolver| {
            let patterns = Patterns::default().all(resolver, patterns);
            Form::Lambda(Box::new(Clause::new(
                patterns,
                expression(resolver, result),
                span,
            )))
        }),
        ast::Form::If(parts) => Form::If(Box::new(
            parts.each_ref().map(|own| expression(resolver, own)),
        )),
        ast::Form::Let(declarations, result) => resolver.scoped(|resolver| {
            let groups = local_groups(resolver, declarations);
            Form::Let(groups, Box::new(expression(resolver, result)))
        }),
        ast::Form::Case(mode, subject, alternatives) => {
            let subject = Box::new(expression(resolver, subject));
            let alternative =
                |own: &ast::Equation| clause(resolver, &[Operand::Whole(&own.left)], own);
            Form::Case(
                *mode,
                subject,
                alternatives.iter().map(alternative).collect(),
            )
        }
        ast::Form::Typed(inner, signature) => {
            let signature = TypeReader::new(resolver.world, resolver.module, &resolver.source)
                .signature(signature);
            let (inner, mentions) = resolver.mentioning(|resolver| expression(resolver, inner));
            return sugar::annotated(resolver, inner, signature, mentions, span);
        }
        ast::Form::Record(head, fields) => return record(resolver, head, fields, span),
        ast::Form::As(..) | ast::Form::Lazy(_) => {
            return resolver.faulty(span, "this can stand only in a pattern", "");
        }
    };
    form.at(span)
}

fn record(
    resolver: &mut Resolver,
    head: &ast::Expr,
    fields: &[(Reference, ast::Expr)],
    span: Span,
) -> Expr {
    if let Some(constructor) = records::constructor_of(resolver, head) {
        let field = |own: Option<&ast::Expr>, resolver: &mut Resolver| match own {
            Some(written) => expression(resolver, written),
            None => Form::Unknown.at(span),
        };
        let args = records::in_order(resolver, constructor, fields, field);
        return Form::Constructor(constructor)
            .at(head.span)
            .applied(args, span);
    }
    let old = expression(resolver, head);
    let new = fields
        .iter()
        .map(|(label, value)| (*label, expression(resolver, value)))
        .collect();
    resolver.scoped(|resolver| records::update(resolver, old, new, span))
}

struct Expressions;

impl Grouped for Expressions {
    type Tree = Expr;

    fn operand(&mut self, resolver: &mut Resolver, operand: &ast::Expr) -> Expr {
        let mut resolved = expression(resolver, operand);
        // With its brackets, so that an operation on it is quoted whole.
        resolved.span = operand.span;
        resolved
    }

    fn infix(
        &mut self,
        resolver: &mut Resolver,
        operator: Reference,
        [left, right]: [Expr; 2],
    ) -> Expr {
        let span = left.span.to(right.span);
        let function = resolver.name(operator);
        match function.form {
            Form::Global(value, _) if resolver.world.prelude_name(value) == Some("$") => {
                left.applied(vec![right], span)
            }
            _ => function.applied(vec![left, right], span),
        }
    }

    fn negation(&mut self, resolver: &mut Resolver, sign: Span, operand: Expr) -> Expr {
        let span = sign.to(operand.span);
        match operand.form {
            Form::Literal(value, own) if let Some(negative) = negated(value) => {
                Form::Literal(negative, own).at(span)
            }
            _ => resolver
                .standard("negate", Vec::new(), sign)
                .applied(vec![operand], span),
        }
    }
}
