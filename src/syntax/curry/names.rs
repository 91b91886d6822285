//! How Curry's names and the model's correspond.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::Program;
use crate::syntax::fixity::{Fixities, Fixity, Grouping};
use crate::term::{Builtin, Name, Symbol, names};

pub const CONDITIONAL: &str = "ifThenElse";

/// The model's symbols that Curry has under a name of its own.
pub fn standard() -> impl Iterator<Item = Symbol> {
    let data = [
        Symbol::boolean(true),
        Symbol::boolean(false),
        Symbol::constructor(names::cons(), 2),
    ];
    Builtin::LANGUAGE
        .into_iter()
        .chain(Builtin::primitives())
        .map(Builtin::symbol)
        .chain(data)
}

pub fn name_of(symbol: Symbol) -> Name {
    Name::from(match symbol.builtin() {
        Some(Builtin::Equal) => "=:=",
        Some(Builtin::And) => "&&",
        Some(Builtin::Guard) => "&>",
        Some(Builtin::Same) => "==",
        Some(Builtin::Differ) => "/=",
        _ if symbol == Symbol::boolean(true) => "True",
        _ if symbol == Symbol::boolean(false) => "False",
        _ if symbol.is(names::cons(), 2) => ":",
        _ => return symbol.name(),
    })
}

/// Whether it is written `if … then … else`.
pub fn is_conditional(symbol: Symbol) -> bool {
    symbol.arity() == 3 && symbol.name().as_str().strip_prefix("Prelude.") == Some(CONDITIONAL)
}

fn with_first(name: Name, change: impl Fn(char) -> String) -> Name {
    let mut letters = name.as_str().chars();
    letters
        .next()
        .map_or(name, |first| (change(first) + letters.as_str()).into())
}

/// The model writes variables with a capital, and Curry without.
pub fn variable_name(name: Name) -> Name {
    with_first(name, |first| first.to_lowercase().collect())
}

pub fn model_variable_name(name: Name) -> Name {
    with_first(name, |first| {
        if first.is_lowercase() || first == '_' {
            first.to_uppercase().collect()
        } else {
            format!("V{first}")
        }
    })
}

pub fn is_constructor_name(name: Name) -> bool {
    let name = name.as_str();
    name.strip_prefix("Prelude.")
        .unwrap_or(name)
        .starts_with(|first: char| first == ':' || first.is_uppercase())
}

/// What the names at the top of a program stand for.
#[derive(Clone, Debug)]
pub struct Scope {
    pub(super) own: FxHashMap<Name, Symbol>,
    /// The built-ins, and as much of the Prelude as has been called.
    pub(super) prelude: FxHashMap<Name, Symbol>,
    pub(in crate::syntax) fixities: Fixities,
    /// The model's names that are in use.
    pub(super) taken: FxHashSet<Name>,
    pub(super) rules: usize,
}

impl Scope {
    pub fn of(program: &Program) -> Self {
        let symbols = || {
            program
                .operations()
                .chain(program.constructors().iter().copied())
        };
        let mut prelude: FxHashMap<Name, Symbol> =
            standard().map(|symbol| (name_of(symbol), symbol)).collect();
        prelude.insert("===".into(), Builtin::Same.symbol());
        prelude.extend(symbols().filter_map(|symbol| {
            Some((
                symbol.name().as_str().strip_prefix("Prelude.")?.into(),
                symbol,
            ))
        }));
        let mut fixities = Fixities::open(Fixity {
            level: 9,
            grouping: Grouping::Left,
        });
        super::translator::with_prelude(|text| {
            text.fixities
                .iter()
                .for_each(|(word, fixity)| fixities.declare(word.name, *fixity))
        });
        let own = symbols().map(|symbol| (name_of(symbol), symbol)).collect();
        Self {
            own,
            prelude,
            fixities,
            taken: symbols().map(Symbol::name).collect(),
            rules: program.rules().len(),
        }
    }

    /// The names of built-ins that the program defines anew.
    pub(super) fn shadowed(&self) -> Vec<Name> {
        standard()
            .map(name_of)
            .filter(|name| self.own.get(name).is_some_and(|own| !own.is_constructor()))
            .collect()
    }

    pub fn symbol_named(&self, text: &str) -> Option<Symbol> {
        let name = Name::from(text.trim_matches(['(', ')', '`']));
        self.own.get(&name).or(self.prelude.get(&name)).copied()
    }
}
