//! What the names in a module stand for.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ast::Reference;
use super::core::{ConstructorId, ValueId};
use super::scheme::ClassId;
use crate::source::{Diagnostic, Fixity, Source};
use crate::spelling::{clipped, suggestion};
use crate::term::Name;
use crate::types::TypeName;

/// An unknown name is compared with only so many, since a file can have thousands of either.
const MOST_CANDIDATES: usize = 2000;

/// Our Prelude has these, and that of other systems does not. So a program may well import others of the same names.
const BEYOND_BASE: [&str; 8] = [
    "last", "init", "sum", "product", "maximum", "minimum", "gcd", "lcm",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SynonymId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    Value(ValueId),
    Constructor(ConstructorId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeEntity {
    Data(TypeName),
    Synonym(SynonymId),
    Class(ClassId),
}

pub type Table<T> = IndexMap<Name, T, FxBuildHasher>;

#[derive(Clone, Debug, Default)]
pub struct Names {
    pub values: Table<Entity>,
    pub types: Table<TypeEntity>,
}

impl Names {
    pub fn add_all(&mut self, other: &Self) {
        self.values.extend(&other.values);
        self.types.extend(&other.types);
    }
}

#[derive(Clone, Debug)]
pub struct Import {
    pub alias: Name,
    pub is_qualified: bool,
    pub names: Rc<Names>,
}

/// Whose text a module is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// The loaded files and what was typed.
    Root,
    /// A file of the user's that is imported.
    Imported,
    /// A standard module or a derived instance. Its rules are known to be right, and are read when they are needed.
    Standard,
}

#[derive(Debug)]
pub struct Module {
    pub name: Name,
    pub provenance: Provenance,
    pub own: Names,
    /// Those of its own names.
    pub fixities: FxHashMap<Name, Fixity>,
    /// The names of a program that it adds to. They hide the imported ones.
    pub beneath: Option<Rc<Names>>,
    pub imports: Vec<Import>,
    pub exports: Rc<Names>,
}

/// Why a name stands for nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unresolved {
    Undefined,
    /// These two modules give it different meanings.
    Ambiguous(Name, Name),
}

impl Module {
    pub fn new(name: Name, provenance: Provenance) -> Self {
        Self {
            name,
            provenance,
            own: Names::default(),
            fixities: FxHashMap::default(),
            beneath: None,
            imports: Vec::new(),
            exports: Rc::default(),
        }
    }

    pub fn value(&self, name: Reference) -> Result<Entity, Unresolved> {
        self.find(name, |names| &names.values)
    }

    pub fn type_entity(&self, name: Reference) -> Result<TypeEntity, Unresolved> {
        self.find(name, |names| &names.types)
    }

    /// A module's own names hide the imported ones.
    fn find<T: Copy + Eq>(
        &self,
        name: Reference,
        table: fn(&Names) -> &Table<T>,
    ) -> Result<T, Unresolved> {
        if name.qualifier.is_none_or(|module| module == self.name)
            && let Some(own) = self
                .unimported()
                .find_map(|names| table(names).get(&name.name))
        {
            return Ok(*own);
        }
        let mut meanings = self
            .imports_for(name.qualifier)
            .filter_map(|import| Some((import.alias, *table(&import.names).get(&name.name)?)));
        let (module, first) = meanings.next().ok_or(Unresolved::Undefined)?;
        // The Prelude is the last import, and is met here only if another has the name too.
        let gives_way = |module: Name| {
            module.as_str() == "Prelude" && BEYOND_BASE.contains(&name.name.as_str())
        };
        match meanings.find(|&(module, other)| other != first && !gives_way(module)) {
            Some((other, _)) => Err(Unresolved::Ambiguous(module, other)),
            None => Ok(first),
        }
    }

    fn imports_for(&self, qualifier: Option<Name>) -> impl Iterator<Item = &Import> {
        self.imports.iter().filter(move |import| match qualifier {
            Some(module) => import.alias == module,
            None => !import.is_qualified,
        })
    }

    /// The names that can be written after a qualifier, or without one.
    pub fn visible(&self, qualifier: Option<Name>) -> impl Iterator<Item = &Names> {
        let imported = self.imports_for(qualifier).map(|import| &*import.names);
        self.unimported().chain(imported)
    }

    fn unimported(&self) -> impl Iterator<Item = &Names> {
        [&self.own].into_iter().chain(self.beneath.as_deref())
    }
}

/// `what` is empty, or a kind such as `the type `.
pub fn unresolved(
    reason: Unresolved,
    what: &str,
    name: Reference,
    source: &Rc<Source>,
    candidates: impl Iterator<Item = Name>,
) -> Diagnostic {
    let shown = clipped(&name.to_string());
    let (message, help) = match reason {
        Unresolved::Undefined => {
            let candidates = candidates.take(MOST_CANDIDATES).map(|known| known.as_str());
            let help = suggestion(name.name.as_str(), candidates, "");
            (format!("{what}`{shown}` is not defined"), help)
        }
        Unresolved::Ambiguous(one, other) => (
            format!("{what}`{shown}` is in both {one} and {other}"),
            format!(
                "write `{one}.{0}` or `{other}.{0}`, or hide one of them",
                name.name
            ),
        ),
    };
    Diagnostic::error(message)
        .at(source.place(name.span), "here")
        .help(help)
}
