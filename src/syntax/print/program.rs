//! Rules in the `.flp` syntax.

use super::{Ink, Printer, Role, Style};
use crate::program::Rule;
use crate::term::{Substitution, Term, Var};

impl Printer {
    /// The `infix` declarations that terms printed by this printer rely on.
    pub fn fixity_declarations(&self) -> Vec<String> {
        let declared =
            self.notation.fixities.declared().filter(|(name, _)| crate::syntax::flp::is_operator(name.as_str()));
        declared.map(|(name, fixity)| format!("{} {} {name}", fixity.grouping.keyword(), fixity.level)).collect()
    }

    pub fn write_rule(&self, rule: &Rule, ink: &mut impl Ink) {
        let sides = rule.sides();
        let repeated = sides.repeated_vars();
        let is_lone = |var: &Var| var.stem().as_str() == "_" && !repeated.contains(var);
        let blanks: Substitution =
            sides.vars().into_iter().filter(is_lone).map(|var| (var, Term::var(Var::named("_")))).collect();
        self.write_tree(&blanks.apply(&rule.lhs), &[], usize::MAX, ink);
        ink.put(if self.style == Style::Unicode { " → " } else { " -> " }, Role::Punctuation);
        self.write_tree(&blanks.apply(&rule.rhs), &[], usize::MAX, ink);
        let free: Vec<&Var> = rule.extra.iter().filter(|var| !is_lone(var)).collect();
        for (index, var) in free.iter().enumerate() {
            ink.put(if index == 0 { " where " } else { ", " }, Role::Punctuation);
            ink.put(&var.to_string(), Role::Variable);
        }
        if !free.is_empty() {
            ink.put(" free", Role::Punctuation);
        }
    }
}
