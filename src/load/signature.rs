//! The names that a program uses.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::source::Place;
use crate::term::{Name, Symbol};

/// Each symbol, with the place of its first use.
pub type Uses = IndexMap<Name, (Symbol, Place), FxBuildHasher>;

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub uses: Uses,
    pub operations: FxHashSet<Name>,
    /// What files in other formats declare: symbols, whatever they look like, and variables.
    pub foreign: FxHashSet<Name>,
    pub foreign_variables: FxHashSet<Name>,
    /// The foreign symbols without their final digits. A variable with such a stem could come to look like one.
    pub foreign_stems: FxHashSet<Name>,
}

impl Signature {
    pub fn symbol(&self, name: Name) -> Option<Symbol> {
        self.uses.get(&name).map(|(symbol, _)| *symbol)
    }
}
