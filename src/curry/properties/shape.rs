//! What the text of a property says, where it is one rule that ends in a combinator.

use crate::curry::core::{Expr, Form};
use crate::curry::scope::Entity;
use crate::curry::world::{DefinitionId, World};

use super::naming::library;

pub struct Shape {
    pub patterns: Vec<String>,
    /// Whether it has conditions or labels around the combinator.
    pub is_wrapped: bool,
    pub combinator: &'static str,
    /// Each in brackets.
    pub operands: Vec<String>,
}

impl Shape {
    pub fn of(world: &World, definition: DefinitionId) -> Option<Self> {
        let [written] = &world[definition].checked.as_ref()?.rules.clauses[..] else {
            return None;
        };
        let body = &written.rule.body;
        let ([], [(None, whole)]) = (&body.groups[..], &body.guarded[..]) else {
            return None;
        };
        let (mut combinator, mut operands) = call(world, whole)?;
        let mut is_wrapped = false;
        while let "==>" | "label" | "classify" | "trivial" | "collect" | "collectAs" = combinator {
            (combinator, operands) = call(world, operands.last()?)?;
            is_wrapped = true;
        }
        let text = |span| written.source.slice(span).to_owned();
        let patterns = written.rule.patterns.iter();
        Some(Self {
            patterns: patterns.map(|own| text(own.span)).collect(),
            is_wrapped,
            combinator,
            operands: operands
                .iter()
                .map(|own| format!("({})", text(own.span)))
                .collect(),
        })
    }
}

/// A function of `Test.Prop` and its arguments, of which the last may follow `$`.
fn call<'a>(world: &World, expr: &'a Expr) -> Option<(&'static str, Vec<&'a Expr>)> {
    let (mut expr, mut last) = (expr, None);
    if let Form::Apply(head, args) = &expr.form
        && let (Form::Global(value, _), [function, argument]) = (&head.form, &args[..])
        && world.prelude_name(*value) == Some("$")
    {
        (expr, last) = (function, Some(argument));
    }
    let (head, args) = match &expr.form {
        Form::Apply(head, args) => (&**head, &args[..]),
        _ => (expr, &[][..]),
    };
    let Form::Global(value, _) = head.form else {
        return None;
    };
    let name = world[value].name;
    let is_combinator = library(world)?.own.values.get(&name) == Some(&Entity::Value(value));
    is_combinator.then(|| (name.as_str(), args.iter().chain(last).collect()))
}
