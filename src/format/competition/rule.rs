//! Conditional rules as the competitions' formats write them, and the items that they become.

use crate::format::ast::{Expr, Form, Item, ItemKind, RuleItem};
use crate::source::Span;
use crate::term::{Builtin, Name};

pub fn subterms(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let mut pending = vec![expr];
    std::iter::from_fn(move || {
        let expr = pending.pop()?;
        pending.extend(expr.args.iter().rev());
        Some(expr)
    })
}

/// The name at the root, unless it is known to be a variable.
pub fn root(expr: &Expr) -> Option<Name> {
    match expr.form {
        Form::Foreign(name) => Some(name),
        _ => None,
    }
}

pub struct ForeignRule {
    pub lhs: Expr,
    pub rhs: Expr,
    /// Each with the built-in that compares its sides.
    pub conditions: Vec<(Expr, Builtin, Expr)>,
}

impl ForeignRule {
    pub fn terms(&mut self) -> impl Iterator<Item = &mut Expr> {
        [&mut self.lhs, &mut self.rhs].into_iter().chain(
            self.conditions
                .iter_mut()
                .flat_map(|(left, _, right)| [left, right]),
        )
    }

    pub fn mark_variables(&mut self, is_variable: impl Fn(Name) -> bool) {
        let mut pending: Vec<&mut Expr> = self.terms().collect();
        while let Some(expr) = pending.pop() {
            if let Some(name) = root(expr)
                && is_variable(name)
            {
                expr.form = Form::ForeignVariable(name);
            }
            pending.extend(&mut expr.args);
        }
    }

    /// The conditions become a guard.
    pub fn item(self) -> Item {
        let joined = |builtin: Builtin, left: Expr, right: Expr| {
            let span = left.span.to(right.span);
            Expr::new(Form::Builtin(builtin), vec![left, right], span)
        };
        let equations = self
            .conditions
            .into_iter()
            .rev()
            .map(|(left, builtin, right)| joined(builtin, left, right));
        let condition = equations.reduce(|later, first| joined(Builtin::And, first, later));
        let last = condition.as_ref().unwrap_or(&self.rhs);
        let span = self.lhs.span.to(last.span);
        let rule = RuleItem {
            label: None,
            lhs: self.lhs,
            alternatives: vec![self.rhs],
            condition,
            free: Vec::new(),
        };
        Item {
            kind: ItemKind::Rule(Box::new(rule)),
            span,
        }
    }
}

/// An item that no message points to.
pub fn declaration(kind: ItemKind) -> Item {
    Item {
        kind,
        span: Span::default(),
    }
}
