//! Tells the left-hand side of a rule from a pattern.

use super::ast::{Expr, Form, Link, Reference};
use crate::source::Word;

/// One pattern of a left-hand side.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Whole(&'a Expr),
    /// All on one side of the operator that is defined.
    Chain(&'a [Link]),
}

/// The function that a left-hand side defines, and its patterns. `level` is `None` for a constructor, and otherwise
/// that of the name as an operator.
pub fn function_head<'a>(
    mut left: &'a Expr,
    level: &impl Fn(Reference) -> Option<u8>,
) -> Option<(Word, Vec<Operand<'a>>)> {
    let mut outer: Vec<&[Expr]> = Vec::new();
    let (name, mut patterns) = loop {
        match &left.form {
            Form::Apply(function, args) => {
                outer.push(args);
                left = function;
            }
            Form::Bracketed(inner) if !outer.is_empty() => left = inner,
            Form::Name(name) if level(*name).is_some() => break (*name, Vec::new()),
            Form::Chain(links) => {
                let operators = links
                    .iter()
                    .enumerate()
                    .filter_map(|(at, link)| match link {
                        Link::Operator(operator) => Some((level(*operator)?, at, *operator)),
                        _ => None,
                    });
                // Any others are in functional patterns.
                let (_, at, loosest) = operators.min_by_key(|(level, ..)| *level)?;
                let sides = [&links[..at], &links[at + 1..]];
                break (loosest, sides.map(Operand::Chain).into());
            }
            _ => return None,
        }
    };
    patterns.extend(outer.into_iter().rev().flatten().map(Operand::Whole));
    name.qualifier.is_none().then(|| (name.word(), patterns))
}
