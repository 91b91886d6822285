//! Rules.

use super::ink::{Ink, Role};
use super::notation::Style;
use super::speller::Speller;
use super::term;
use crate::program::Rule;
use crate::term::{Builtin, Substitution, Symbol, Term, Var};

pub fn write(speller: &Speller, rule: &Rule, ink: &mut impl Ink) {
    let sides = rule.sides();
    let repeated = sides.repeated_vars();
    let is_wildcard = |var: &Var| var.stem().as_str() == "_" && !repeated.contains(var);
    let blank = Term::var(Var::named("_"));
    let wildcards = sides.vars().into_iter().filter(is_wildcard);
    let blanks: Substitution = wildcards.map(|var| (var, blank.clone())).collect();
    let whole = |part: &Term, ink: &mut _| term::write(speller, part, &[], usize::MAX, ink);

    whole(&blanks.apply(&rule.lhs), ink);
    let mut rhs = blanks.apply(&rule.rhs);
    let is_guarded = rhs.symbol().and_then(Symbol::builtin) == Some(Builtin::Guard);
    if speller.notation.is_curry() && is_guarded {
        ink.put(" | ", Role::Punctuation);
        whole(&rhs.args()[0], ink);
        rhs = rhs.args()[1].clone();
    }
    ink.put(arrow(speller), Role::Punctuation);
    whole(&rhs, ink);

    let free: Vec<&Var> = rule.extra.iter().filter(|var| !is_wildcard(var)).collect();
    for (index, &&var) in free.iter().enumerate() {
        ink.put(if index == 0 { " where " } else { ", " }, Role::Punctuation);
        speller.write_var(var, ink);
    }
    if !free.is_empty() {
        ink.put(" free", Role::Punctuation);
    }
}

fn arrow(speller: &Speller) -> &'static str {
    if speller.notation.is_curry() {
        " = "
    } else if speller.style == Style::Unicode {
        " → "
    } else {
        " -> "
    }
}
