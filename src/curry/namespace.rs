//! The names at the top of a Curry program.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude::with_prelude;
use crate::print::Notation;
use crate::print::curry_names::{name_of, standard};
use crate::program::Program;
use crate::settings::Numerals;
use crate::source::{Fixities, Fixity, Grouping};
use crate::term::{Builtin, Name, Symbol};

/// What the names at the top of a program stand for.
#[derive(Clone, Debug)]
pub struct Namespace {
    pub(super) own: FxHashMap<Name, Symbol>,
    /// The built-ins, and as much of the Prelude as has been called.
    pub(super) prelude: FxHashMap<Name, Symbol>,
    pub(super) fixities: Fixities,
    /// The model's names that are in use.
    pub(super) taken: FxHashSet<Name>,
    pub(super) rules: usize,
}

impl Namespace {
    pub fn of(program: &Program) -> Self {
        let mut namespace = Self {
            own: FxHashMap::default(),
            prelude: standard().map(|symbol| (name_of(symbol), symbol)).collect(),
            // An operator without a declaration is `infixl 9`.
            fixities: Fixities::open(Fixity {
                level: 9,
                grouping: Grouping::Left,
            }),
            taken: FxHashSet::default(),
            rules: program.rules().len(),
        };
        namespace
            .prelude
            .insert("===".into(), Builtin::Same.symbol());
        for (word, fixity) in &with_prelude(Rc::clone).fixities {
            namespace.fixities.declare(word.name, *fixity);
        }
        for symbol in program
            .operations()
            .chain(program.constructors().iter().copied())
        {
            if let Some(bare) = symbol.name().as_str().strip_prefix("Prelude.") {
                namespace.prelude.insert(bare.into(), symbol);
            }
            namespace.own.insert(name_of(symbol), symbol);
            namespace.taken.insert(symbol.name());
        }
        namespace
    }

    /// How terms are shown among these names.
    pub fn notation(&self) -> Notation {
        let is_defined_anew =
            |name: &Name| self.own.get(name).is_some_and(|own| !own.is_constructor());
        let mut notation = Notation {
            shadowed: standard().map(name_of).filter(is_defined_anew).collect(),
            curry: Some(Rc::new(self.fixities.clone())),
            ..Notation::default()
        };
        notation.set_numerals(Numerals::Integer);
        notation
    }

    pub fn symbol_named(&self, text: &str) -> Option<Symbol> {
        let name = Name::from(text.trim_matches(['(', ')', '`']));
        self.own.get(&name).or(self.prelude.get(&name)).copied()
    }
}
