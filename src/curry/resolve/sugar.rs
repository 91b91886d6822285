//! `do`, comprehensions and type annotations, as the report translates them.

use std::rc::Rc;

use super::resolver::Resolver;
use crate::curry::core::{
    Clause, Expr, Form, Group, Local, LocalFunction, LocalValue, Pattern, PatternForm, Signature,
};
use crate::program::Mode;
use crate::source::Span;

pub enum Statement {
    Bind(Pattern, Expr),
    Let(Vec<Group>),
    Plain(Expr),
}

fn can_fail(resolver: &Resolver, pattern: &Pattern) -> bool {
    let mut pending = vec![pattern];
    while let Some(part) = pending.pop() {
        match part.form {
            PatternForm::Literal(..) | PatternForm::Call(..) => return true,
            PatternForm::Constructor(own, _)
                if resolver.world.data_of(own).constructors.len() > 1 =>
            {
                return true;
            }
            PatternForm::Lazy(_) => {}
            _ => pending.extend(part.parts()),
        }
    }
    false
}

/// `span` is the text that a step with it names as its rule.
fn lambda(pattern: Pattern, result: Expr, span: Span) -> Expr {
    Form::Lambda(Box::new(Clause::new(vec![pattern], result, span))).at(span)
}

/// `\it -> case it of { pattern -> result; _ -> otherwise }`
fn lambda_or(
    resolver: &mut Resolver,
    pattern: Pattern,
    result: Expr,
    otherwise: Expr,
    span: Span,
) -> Expr {
    let whole = resolver.declare_hidden();
    let alternatives = vec![
        Clause::new(vec![pattern], result, span),
        Clause::new(vec![PatternForm::Wildcard.at(span)], otherwise, span),
    ];
    let choice = Form::Case(
        Mode::Rigid,
        Box::new(resolver.use_of(whole, span)),
        alternatives,
    );
    lambda(PatternForm::Variable(whole).at(span), choice.at(span), span)
}

pub fn do_block(resolver: &mut Resolver, mut statements: Vec<Statement>, span: Span) -> Expr {
    let Some(Statement::Plain(last)) = statements.pop() else {
        return resolver.faulty(
            span,
            "the last statement of a `do` must be an expression",
            "it may end with `return ()`",
        );
    };
    let end = last.span;
    statements
        .into_iter()
        .rfold(last, |rest, statement| match statement {
            Statement::Let(groups) => {
                let span = rest.span;
                Form::Let(groups, Box::new(rest)).at(span)
            }
            Statement::Plain(action) => {
                let span = action.span;
                resolver
                    .standard(">>", Vec::new(), span)
                    .applied(vec![action, rest], span.to(end))
            }
            Statement::Bind(pattern, action) => {
                let span = pattern.span.to(action.span);
                let continuation = if can_fail(resolver, &pattern) {
                    let message =
                        Form::String("a pattern of a do block does not match".into()).at(span);
                    let failure = resolver.standard("fail", vec![message], pattern.span);
                    lambda_or(resolver, pattern, rest, failure, span.to(end))
                } else {
                    lambda(pattern, rest, span.to(end))
                };
                resolver
                    .standard(">>=", Vec::new(), span)
                    .applied(vec![action, continuation], span.to(end))
            }
        })
}

pub fn comprehension(
    resolver: &mut Resolver,
    element: Expr,
    mut statements: Vec<Statement>,
    span: Span,
) -> Expr {
    let nil = || Form::List(Vec::new()).at(span);
    let only_maps = |last: &mut Statement| matches!(last, Statement::Bind(pattern, _) if !can_fail(resolver, pattern));
    let innermost = match statements.pop_if(only_maps) {
        Some(Statement::Bind(pattern, list)) => {
            resolver.standard("map", vec![lambda(pattern, element, span), list], span)
        }
        _ => Form::List(vec![element]).at(span),
    };
    statements
        .into_iter()
        .rfold(innermost, |rest, statement| match statement {
            Statement::Let(groups) => Form::Let(groups, Box::new(rest)).at(span),
            Statement::Plain(condition) => Form::If(Box::new([condition, rest, nil()])).at(span),
            Statement::Bind(pattern, list) => {
                let each = if can_fail(resolver, &pattern) {
                    lambda_or(resolver, pattern, rest, nil(), span)
                } else {
                    lambda(pattern, rest, span)
                };
                resolver.standard("concatMap", vec![each, list], span)
            }
        })
}

/// `let it :: type; it = e in it`.
pub fn annotated(
    resolver: &mut Resolver,
    inner: Expr,
    signature: Signature,
    mentions: Vec<Local>,
    span: Span,
) -> Expr {
    let local = resolver.declare_hidden();
    let mut group = Group::default();
    if signature.scheme.context.is_empty() {
        group.values.push(LocalValue {
            pattern: PatternForm::Variable(local).at(inner.span),
            body: inner.into(),
        });
    } else {
        let clauses = vec![Clause::new(Vec::new(), inner, span)];
        group
            .functions
            .push(Rc::new(LocalFunction { local, clauses }));
        group.mentions = mentions;
    }
    group.signatures.push((local, signature));
    Form::Let(vec![group], Box::new(resolver.use_of(local, span))).at(span)
}
