//! The warning for a forgotten `import`, which turns an operation of the prelude into a constructor.

use std::sync::LazyLock;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::built_in::PRELUDE;
use crate::format::ast::{Expr, Form};
use crate::format::flp;
use crate::print::flp_names::{is_plain_symbol, quoted};
use crate::source::{Diagnostic, Place, Source};
use crate::spelling::listing;
use crate::term::{Name, Symbol};

/// The module `eq` gives these without rules.
const EQUALITIES: [&str; 3] = ["===", "/=", "/=="];

/// The module of each of the prelude's operations, by name and arity.
static MODULES: LazyLock<FxHashMap<(Name, usize), &str>> = LazyLock::new(|| {
    let mut modules = FxHashMap::default();
    modules.extend(EQUALITIES.map(|name| ((name.into(), 2), "eq")));
    for built_in in PRELUDE {
        for rule in flp::read_file(&Source::new(built_in.name(), built_in.text)).rules() {
            modules.extend(defined_by(&rule.lhs).map(|operation| (operation, built_in.name())));
        }
    }
    modules
});

/// The prelude's left-hand sides have at most one operator outside brackets.
fn defined_by(lhs: &Expr) -> Option<(Name, usize)> {
    match &lhs.form {
        Form::Symbol(name) => Some((*name, lhs.args.len())),
        Form::Operators(operators) => Some((operators[0].name, 2)),
        _ => None,
    }
}

/// The prelude module that has an operation of this name and arity.
pub fn module_defining(symbol: Symbol) -> Option<&'static str> {
    MODULES.get(&(symbol.name(), symbol.arity())).copied()
}

/// One warning for each missing module, among constructors that nothing matches or declares. Settles their names.
pub fn forgotten_imports<'a>(
    strays: impl Iterator<Item = &'a (Symbol, Place)>,
    settled: &mut FxHashSet<Name>,
) -> Vec<Diagnostic> {
    let mut by_module: IndexMap<&str, Vec<&(Symbol, Place)>> = IndexMap::new();
    for stray in strays {
        if let Some(module) = module_defining(stray.0)
            && settled.insert(stray.0.name())
        {
            by_module.entry(module).or_default().push(stray);
        }
    }
    let warnings = by_module.iter().map(|(module, uses)| warning(module, uses));
    warnings.collect()
}

fn warning(module: &str, uses: &[&(Symbol, Place)]) -> Diagnostic {
    let names = uses
        .iter()
        .map(|(symbol, _)| format!("`{}`", symbol.name()));
    let names = listing(names, "and");
    let message = match uses {
        [_] => format!("{names} is not imported, so it is a constructor"),
        _ => format!("{names} are not imported, so they are constructors"),
    };
    let (first, place) = uses[0];
    let declaration = format!("constructors {}/{}", declarable(*first), first.arity());
    Diagnostic::warning(message)
        .at(place.clone(), "this is never evaluated")
        .help(format!(
            "add `import {module}`; for a constructor, declare `{declaration}`"
        ))
}

/// A keyword or an operator goes in quotes.
fn declarable(symbol: Symbol) -> String {
    let name = symbol.name().as_str();
    if is_plain_symbol(name, false) {
        name.to_owned()
    } else {
        quoted(name)
    }
}
