//! The user's part of a Curry program, in which most rules come from the libraries and from the translation.

use std::rc::Rc;

use crate::program::{Extent, Program, Rule, Showing, SymbolSet};

/// The rules of the user's functions and of their parts.
pub fn own_part(program: &Program) -> Program {
    let mut operations = SymbolSet::default();
    for rule in program
        .rules()
        .iter()
        .filter(|rule| rule.origin.is_some() && rule.is_own())
    {
        if rule.showing != Showing::Silent {
            operations.insert(rule.operation());
        }
        operations.extend(rule.wording().map(|own| own.operation));
    }
    program.restricted_to(&operations)
}

/// The user's whole rules, each back with the function that it was written for.
pub fn as_written(program: &Program) -> Program {
    let restored = |rule: &Rc<Rule>| {
        let wording = rule
            .wording()
            .filter(|own| own.extent == Extent::Whole && rule.is_own())?;
        Some(rule.moved_to(wording.operation))
    };
    let mut rules: Vec<Rc<Rule>> = program.rules().iter().filter_map(restored).collect();
    // Each variant of an overloaded function has all its rules, and its first variant comes first.
    rules.sort_by_cached_key(|rule| (rule.label.len(), rule.label.clone()));
    rules.dedup_by_key(|rule| rule.label.clone());
    program.with_rules(rules)
}
