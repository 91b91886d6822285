//! Rules and declarations.

use super::{Ink, Printer, Role, Style};
use crate::program::Rule;
use crate::term::{Builtin, Name, Substitution, Symbol, Term, Var};

impl Printer {
    /// The `infix` declarations that terms printed by this printer rely on.
    pub fn fixity_declarations(&self) -> Vec<String> {
        let fixities = self
            .notation
            .fixities
            .declared()
            .filter(|(name, _)| crate::syntax::flp::is_operator(name.as_str()));
        let is_implied = |name: Name| {
            self.notation
                .builtin(name)
                .is_some_and(|builtin| matches!(builtin, Builtin::Same | Builtin::Differ))
        };
        let declared = fixities.filter(|&(name, _)| !is_implied(name));
        declared
            .map(|(name, fixity)| format!("{} {} {name}", fixity.grouping.keyword(), fixity.level))
            .collect()
    }

    pub fn write_rule(&self, rule: &Rule, ink: &mut impl Ink) {
        let sides = rule.sides();
        let repeated = sides.repeated_vars();
        let is_lone = |var: &Var| var.stem().as_str() == "_" && !repeated.contains(var);
        let blanks: Substitution = sides
            .vars()
            .into_iter()
            .filter(is_lone)
            .map(|var| (var, Term::var(Var::named("_"))))
            .collect();
        self.write_tree(&blanks.apply(&rule.lhs), &[], usize::MAX, ink);
        let (mut rhs, is_curry) = (blanks.apply(&rule.rhs), self.notation.is_curry());
        if is_curry && rhs.symbol().and_then(Symbol::builtin) == Some(Builtin::Guard) {
            ink.put(" | ", Role::Punctuation);
            self.write_tree(&rhs.args()[0], &[], usize::MAX, ink);
            rhs = rhs.args()[1].clone();
        }
        ink.put(
            if is_curry {
                " = "
            } else if self.style == Style::Unicode {
                " → "
            } else {
                " -> "
            },
            Role::Punctuation,
        );
        self.write_tree(&rhs, &[], usize::MAX, ink);
        let free: Vec<&Var> = rule.extra.iter().filter(|var| !is_lone(var)).collect();
        for (index, var) in free.iter().enumerate() {
            ink.put(if index == 0 { " where " } else { ", " }, Role::Punctuation);
            self.write_var(**var, ink);
        }
        if !free.is_empty() {
            ink.put(" free", Role::Punctuation);
        }
    }
}
