//! Records: their fields are put in order, and an update or a selector becomes rules on constructors.

use super::resolver::Resolver;
use crate::curry::ast::{self, Reference};
use crate::curry::core::{
    Clause, ConstructorId, Expr, Form, Group, Local, LocalValue, Pattern, PatternForm, ValueId,
};
use crate::curry::scope::Entity;
use crate::program::Mode;
use crate::source::Span;

pub fn constructor_of(resolver: &Resolver, head: &ast::Expr) -> Option<ConstructorId> {
    match head.form {
        ast::Form::Name(name) if resolver.local(name).is_none() => resolver.constructor(name),
        _ => None,
    }
}

/// A local of the same name does not hide a field.
fn selector(resolver: &Resolver, label: Reference) -> Option<ValueId> {
    match resolver.world.entity(resolver.module, label) {
        Ok(Entity::Value(value)) => Some(value),
        _ => None,
    }
}

/// One item for each field of the constructor, made from what is written for it.
pub fn in_order<T>(
    resolver: &mut Resolver,
    constructor: ConstructorId,
    fields: &[(Reference, ast::Expr)],
    mut make: impl FnMut(Option<&ast::Expr>, &mut Resolver) -> T,
) -> Vec<T> {
    let mut written = vec![None; resolver.world[constructor].fields.len()];
    for (label, value) in fields {
        let labels = &resolver.world[constructor].labels;
        match selector(resolver, *label)
            .and_then(|own| labels.iter().position(|&other| other == own))
        {
            Some(index) if written[index].replace(value).is_none() => {}
            Some(_) => resolver.report(
                label.span,
                format!("the field `{label}` is given twice"),
                "",
            ),
            None => {
                let message = format!(
                    "`{}` has no field `{label}`",
                    resolver.world[constructor].name
                );
                resolver.report(label.span, message, "");
            }
        }
    }
    written.into_iter().map(|own| make(own, resolver)).collect()
}

/// The constructors that have all these fields.
fn constructors_with(resolver: &Resolver, labels: &[ValueId]) -> Vec<ConstructorId> {
    let world = &*resolver.world;
    let signature = labels
        .first()
        .and_then(|&first| world[first].signature.as_ref());
    let record = signature.and_then(|own| own.scheme.body.names().nth(1));
    let constructors = record
        .into_iter()
        .flat_map(|name| &world.data[&name].constructors)
        .copied();
    constructors
        .filter(|&own| labels.iter().all(|label| world[own].labels.contains(label)))
        .collect()
}

/// `let v = value in fcase record of C x _ -> C x v`
pub fn update(
    resolver: &mut Resolver,
    record: Expr,
    fields: Vec<(Reference, Expr)>,
    span: Span,
) -> Expr {
    let labels: Option<Vec<ValueId>> = fields
        .iter()
        .map(|(label, _)| selector(resolver, *label))
        .collect();
    let labels = labels.unwrap_or_default();
    let constructors = constructors_with(resolver, &labels);
    if constructors.is_empty() {
        return resolver.faulty(span, "no constructor has all the fields of this update", "");
    }
    let new: Vec<Local> = fields
        .iter()
        .map(|(label, _)| resolver.declare(label.name))
        .collect();
    let mut alternatives = Vec::new();
    for constructor in constructors {
        let (mut patterns, mut args) = (Vec::new(), Vec::new());
        for label in resolver.world[constructor].labels.clone() {
            let (pattern, local) = match labels.iter().position(|&own| own == label) {
                Some(index) => (PatternForm::Wildcard, new[index]),
                None => {
                    let kept = resolver.declare(resolver.world[label].name);
                    (PatternForm::Variable(kept), kept)
                }
            };
            patterns.push(pattern.at(span));
            args.push(resolver.use_of(local, span));
        }
        let pattern = PatternForm::Constructor(constructor, patterns).at(span);
        let result = Form::Constructor(constructor).at(span).applied(args, span);
        alternatives.push(Clause::new(vec![pattern], result, span));
    }
    let value = |(local, (_, value)): (Local, (Reference, Expr))| LocalValue {
        pattern: PatternForm::Variable(local).at(value.span),
        body: value.into(),
    };
    let group = Group {
        values: new.into_iter().zip(fields).map(value).collect(),
        ..Group::default()
    };
    let choice = Form::Case(Mode::Flexible, Box::new(record), alternatives).at(span);
    Form::Let(vec![group], Box::new(choice)).at(span)
}

/// The rules of a field's selector.
pub fn selection(resolver: &mut Resolver, label: ValueId, span: Span) -> Vec<Clause> {
    let local = resolver.declare("x".into());
    let mut clauses = Vec::new();
    for constructor in constructors_with(resolver, &[label]) {
        let part = |&own: &ValueId| -> Pattern {
            if own == label {
                PatternForm::Variable(local).at(span)
            } else {
                PatternForm::Wildcard.at(span)
            }
        };
        let parts = resolver.world[constructor]
            .labels
            .iter()
            .map(part)
            .collect();
        let pattern = PatternForm::Constructor(constructor, parts).at(span);
        clauses.push(Clause::new(
            vec![pattern],
            resolver.use_of(local, span),
            span,
        ));
    }
    clauses
}
