//! The warning for a rule that is written as if the first match won.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::limits::poll;
use crate::program::Rule;
use crate::source::{Diagnostic, Diagnostics, Place};
use crate::spelling::clipped;
use crate::term::{Builtin, Symbol, Term, matching};

/// A rule is compared with only so many above it, which keeps the work linear.
const MOST_ABOVE: usize = 20;

type Placed = (Rc<Rule>, Place);

pub fn catch_alls(rules: &[Placed], diagnostics: &mut Diagnostics) {
    let mut definitions: IndexMap<Symbol, Vec<&Placed>, FxBuildHasher> = IndexMap::default();
    for placed in rules {
        let operation = placed.0.operation();
        definitions.entry(operation).or_default().push(placed);
    }
    for definition in definitions.values() {
        if let Some((above, below)) = first_overlap(definition) {
            diagnostics.push(warning(above, below));
        }
    }
}

fn first_overlap<'a>(definition: &[&'a Placed]) -> Option<(&'a Placed, &'a Placed)> {
    let gives = |value| {
        let mut results = definition.iter().map(|(rule, _)| result(rule));
        results.any(|result| *result == Term::boolean(value))
    };
    // The clauses of a predicate are meant to be tried all.
    if gives(true) && !gives(false) {
        return None;
    }
    definition.iter().enumerate().find_map(|(index, &below)| {
        poll();
        let mut nearest = definition[..index].iter().rev().take(MOST_ABOVE);
        let above = nearest.find(|above| catches(&below.0, &above.0))?;
        Some((*above, below))
    })
}

fn is_guarded(rule: &Rule) -> bool {
    rule.rhs.builtin() == Some(Builtin::Guard)
}

/// The right-hand side without its condition.
fn result(rule: &Rule) -> &Term {
    if is_guarded(rule) {
        &rule.rhs.args()[1]
    } else {
        &rule.rhs
    }
}

/// Whether `general` applies wherever `special` does and in more cases, with another result.
fn catches(general: &Rule, special: &Rule) -> bool {
    // Equations between operations, such as the axioms of a group, overlap by nature.
    let has_patterns = special.lhs.args().iter().all(Term::is_constructor_term);
    if is_guarded(general) || !has_patterns {
        return false;
    }
    let Some(instance) = matching(&general.lhs, &special.lhs) else {
        return false;
    };
    let is_wider = is_guarded(special) || matching(&special.lhs, &general.lhs).is_none();
    is_wider && instance.apply(&general.rhs) != *result(special)
}

fn warning((special, above): &Placed, (general, below): &Placed) -> Diagnostic {
    let mend = if is_guarded(special) {
        "give it the opposite condition, or write one rule with `if(C, X, Y)`"
    } else if special.lhs.repeated_vars().is_empty() {
        "write out the cases that are left"
    } else {
        "compare with `===` from `import eq`"
    };
    let [general, special] = [general, special].map(|rule| clipped(&rule.label));
    Diagnostic::warning(format!(
        "{general} also applies where {special} does: every rule that fits is used, not only the first"
    ))
    .at(below.clone(), "this is no \"otherwise\"")
    .at(above.clone(), "these calls get both results")
    .help(format!("{mend}; if both results are meant, put this rule first"))
}
