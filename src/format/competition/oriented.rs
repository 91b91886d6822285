//! Oriented conditions: `s = t` holds if `s` rewrites to an instance of `t`.
//!
//! The new variables of `t` are matched lazily, so they may come to stand for calls. What else `t` has, a call or a
//! variable that is known already, is left to a strict equation.

use rustc_hash::FxHashSet;

use super::rule::{ForeignRule, root, subterms};
use crate::format::ast::{Expr, Form, Module};
use crate::source::{Diagnostic, Span};
use crate::term::{Builtin, Control, Name};

type Condition = (Expr, Builtin, Expr);

fn variable(expr: &Expr) -> Option<Name> {
    match expr.form {
        Form::ForeignVariable(name) => Some(name),
        _ => None,
    }
}

fn variables(expr: &Expr) -> impl Iterator<Item = Name> {
    subterms(expr).filter_map(variable)
}

pub fn add_oriented(module: &mut Module, rules: Vec<ForeignRule>) {
    let operations: FxHashSet<Name> = rules.iter().filter_map(|rule| root(&rule.lhs)).collect();
    for mut rule in rules {
        let mut scope = Scope {
            operations: &operations,
            known: FxHashSet::default(),
            stand_ins: 0,
        };
        let written = std::mem::take(&mut rule.conditions);
        if !written.is_empty() {
            scope.known.extend(variables(&rule.lhs));
        }
        for (left, _, right) in written {
            if subterms(&right).any(|part| scope.is_call(part)) {
                let message = "the right side of this condition is not a constructor term";
                module.diagnostics.push(Diagnostic::warning(message).at(
                    module.source.place(right.span),
                    "its calls are evaluated too, as in a strict equation",
                ));
            }
            rule.conditions.extend(scope.conditions(left, right));
        }
        module.items.push(rule.item());
    }
}

/// What the left-hand side and the conditions so far have brought into a rule.
struct Scope<'a> {
    operations: &'a FxHashSet<Name>,
    known: FxHashSet<Name>,
    stand_ins: usize,
}

impl Scope<'_> {
    fn is_call(&self, expr: &Expr) -> bool {
        root(expr).is_some_and(|name| self.operations.contains(&name))
    }

    /// Whether a new variable stands under constructors alone.
    fn binds(&self, pattern: &Expr) -> bool {
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop() {
            if variable(part).is_some_and(|name| !self.known.contains(&name)) {
                return true;
            }
            if !self.is_call(part) {
                pending.extend(&part.args);
            }
        }
        false
    }

    fn conditions(&mut self, subject: Expr, mut pattern: Expr) -> Vec<Condition> {
        self.known.extend(variables(&subject));
        if !self.binds(&pattern) {
            self.known.extend(variables(&pattern));
            return vec![(subject, Builtin::Equal, pattern)];
        }
        let equations = self.make_linear(&mut pattern);
        let mut conditions = vec![(pattern, Builtin::Control(Control::Match), subject)];
        conditions.extend(equations);
        conditions
    }

    /// Leaves constructors and new variables in the pattern, and gives an equation for each other part.
    fn make_linear(&mut self, pattern: &mut Expr) -> Vec<Condition> {
        let mut equations = Vec::new();
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop() {
            let is_known = variable(part).is_some_and(|name| !self.known.insert(name));
            if is_known || self.is_call(part) {
                let [inside, outside] = self.stand_in(part.span);
                equations.push((outside, Builtin::Equal, std::mem::replace(part, inside)));
            } else {
                pending.extend(part.args.iter_mut().rev());
            }
        }
        for (_, _, part) in &equations {
            self.known.extend(variables(part));
        }
        equations
    }

    /// Two occurrences of a new variable. No file can have its name, which holds a space and a bar.
    fn stand_in(&mut self, span: Span) -> [Expr; 2] {
        self.stand_ins += 1;
        let name = Name::from(format!("V| {}", self.stand_ins));
        [(); 2].map(|()| Expr::new(Form::ForeignVariable(name), Vec::new(), span))
    }
}
