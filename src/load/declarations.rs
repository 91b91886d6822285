//! The passes that take in what holds for the whole program, wherever it is written.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::imports::{Unit, items};
use super::root_name::root_name;
use super::theory::Theory;
use crate::format::Format;
use crate::format::ast::{Expr, Form, Import, Item, ItemKind};
use crate::settings::{Assignment, Settings};
use crate::source::{Diagnostic, Diagnostics};
use crate::spelling::clipped;
use crate::term::{Builtin, Name, Var};

/// Finds all that decides how a term is read: settings, operators, and the names of other formats.
pub fn gather_notation(theory: &mut Theory, units: &[Unit], overrides: &[Assignment]) {
    let Theory {
        notation,
        signature,
        settings,
        ..
    } = theory;
    for (_, item) in items(units) {
        match &item.kind {
            ItemKind::Set(assignment) => settings.push(assignment.clone()),
            ItemKind::Fixity(fixity, operators) => {
                for operator in operators {
                    notation.fixities.declare(operator.name, *fixity);
                }
            }
            ItemKind::Symbols(symbols) => {
                for (word, _) in symbols {
                    signature.foreign.insert(word.name);
                    signature.foreign_stems.insert(Var::named(word.name).stem());
                }
            }
            ItemKind::Variables(words) => signature
                .foreign_variables
                .extend(words.iter().map(|word| word.name)),
            _ => {}
        }
    }
    notation.set_numerals(Settings::with(settings.iter().chain(overrides)).numerals);
    notation.shadowed = Builtin::LANGUAGE
        .iter()
        .map(|builtin| builtin.spelling().into())
        .filter(|name| signature.foreign.contains(name))
        .collect();
}

pub fn is_import_of_equality(item: &Item) -> bool {
    matches!(&item.kind, ItemKind::Import(Import::Prelude(name)) if name == "eq")
}

/// The module `eq` has no rules: it gives names to built-ins, unless the program defines, declares or matches on them.
pub fn import_equality(theory: &mut Theory, units: &[Unit]) {
    let mut taken = theory.signature.foreign.clone();
    let mut patterns: Vec<&Expr> = Vec::new();
    for (_, item) in items(units) {
        match &item.kind {
            ItemKind::Rule(rule) => patterns.push(&rule.lhs),
            ItemKind::Constructors(list) => taken.extend(list.iter().map(|(word, _)| word.name)),
            ItemKind::Data(data) => {
                taken.extend(data.constructors.iter().map(|(word, _)| word.name))
            }
            _ => {}
        }
    }
    while let Some(pattern) = patterns.pop() {
        match &pattern.form {
            Form::Symbol(name) => taken.extend([*name]),
            Form::Operators(operators) => taken.extend(operators.iter().map(|word| word.name)),
            _ => {}
        }
        patterns.extend(&pattern.args);
    }
    theory
        .notation
        .import_equality(|name| taken.contains(&name));
}

/// Finds the operations, and returns for each unit those that an importer replaces.
pub fn find_operations(theory: &mut Theory, units: &[Unit]) -> Vec<FxHashSet<Name>> {
    let roots = |unit: &Unit| -> FxHashSet<Name> {
        let module = &unit.module;
        module
            .rules()
            .filter_map(|rule| root_name(&theory.notation, &module.source, &rule.lhs))
            .collect()
    };
    let defined: Vec<FxHashSet<Name>> = units.iter().map(roots).collect();
    let mut replaced = vec![FxHashSet::default(); units.len()];
    for (unit, own) in units.iter().zip(&defined) {
        // A REC specification adds to those that it includes.
        if unit.module.format == Format::Rec {
            continue;
        }
        for &imported in &unit.imports {
            for &name in defined[imported].intersection(own) {
                let is_new = replaced[imported].insert(name);
                if is_new && unit.is_own() {
                    let module = units[imported].prefix.clone().unwrap_or_default();
                    theory.replaced.push((name, module));
                }
            }
        }
    }
    theory.signature.operations = defined.into_iter().flatten().collect();
    replaced
}

/// Applies `rigid` and `flex`.
pub fn declare_modes(theory: &mut Theory, units: &[Unit], diagnostics: &mut Diagnostics) {
    for (unit, item) in items(units) {
        let ItemKind::Mode(mode, words) = &item.kind else {
            continue;
        };
        for word in words {
            let name = word.name.as_str();
            let reason = match theory.symbol_named(name) {
                Ok(symbol) if !symbol.is_constructor() => {
                    Rc::make_mut(&mut theory.program).declare_mode(symbol, *mode);
                    continue;
                }
                Ok(_) => format!("`{}` has no rules", clipped(name)),
                Err(reason) => reason,
            };
            let place = unit.module.source.place(word.span);
            diagnostics.push(Diagnostic::warning(reason).at(place, "this has no effect"));
        }
    }
}
