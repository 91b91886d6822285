//! The sorts of REC and ARI files, as data types and signatures.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::imports::{Unit, items};
use super::theory::Theory;
use crate::format::ast::{ItemKind, SortedSymbol};
use crate::source::Word;
use crate::term::{Name, Symbol};
use crate::types::{DataType, Declarations, SymbolType, Type, TypeName, arity_of_built_in};

/// A specification may add constructors to a sort that it includes, so all files are taken together.
pub fn declare(theory: &mut Theory, units: &[Unit], declarations: &mut Declarations) {
    let mut symbols: IndexMap<Symbol, &SortedSymbol, FxBuildHasher> = IndexMap::default();
    for (unit, item) in items(units) {
        let ItemKind::Sorts(list) = &item.kind else {
            continue;
        };
        for sorted in list {
            if let Some(symbol) = theory.signature.symbol(sorted.name.name)
                && symbol.arity() == sorted.arguments.len()
                && !symbols.contains_key(&symbol)
            {
                symbols.insert(symbol, sorted);
                let place = unit
                    .module
                    .source
                    .place(sorted.name.span.to(sorted.result.span));
                theory.declared_at.insert(symbol, place);
            }
        }
    }
    let truths = sorts_of_truth_values(&symbols);
    let name_of = |sort: &Word| {
        if truths.contains(&sort.name) {
            TypeName::boolean()
        } else if arity_of_built_in(TypeName(sort.name), theory.notation.numerals).is_some() {
            TypeName(format!("{}'", sort.name).into())
        } else {
            TypeName(sort.name)
        }
    };
    let type_of = |sort: &Word| Type::named(name_of(sort), []);
    let mut sorts: IndexMap<TypeName, DataType, FxBuildHasher> = IndexMap::default();
    for (&symbol, sorted) in &symbols {
        let arguments: Vec<Type> = sorted.arguments.iter().map(type_of).collect();
        let name = name_of(&sorted.result);
        if !symbol.is_constructor() {
            declarations.add_signature(symbol, SymbolType::new(arguments, type_of(&sorted.result)));
        } else if name != TypeName::boolean() {
            let sort = sorts.entry(name).or_insert_with(|| DataType {
                name,
                parameters: Vec::new(),
                constructors: IndexMap::default(),
            });
            sort.constructors.insert(symbol, arguments);
        }
    }
    sorts
        .into_values()
        .for_each(|sort| declarations.add_data(sort));
}

/// A sort that has no constructors but `true` and `false` is the built-in `bool`, which equations have.
fn sorts_of_truth_values(
    symbols: &IndexMap<Symbol, &SortedSymbol, FxBuildHasher>,
) -> FxHashSet<Name> {
    let (mut truths, mut others) = (FxHashSet::default(), FxHashSet::default());
    for (symbol, sorted) in symbols {
        if [true, false].map(Symbol::boolean).contains(symbol) {
            truths.insert(sorted.result.name);
        } else if symbol.is_constructor() {
            others.insert(sorted.result.name);
        }
    }
    &truths - &others
}
