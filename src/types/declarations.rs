//! What a program says about its types.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::language;
use super::ty::{SymbolType, Type, TypeName, tidied};
use crate::settings::{Numerals, Types};
use crate::term::{Symbol, Var};

/// `data tree(A) = leaf | node(tree(A), A, tree(A))`
#[derive(Clone, Debug)]
pub struct DataType {
    pub name: TypeName,
    pub parameters: Vec<Var>,
    /// Each with the types of its arguments.
    pub constructors: IndexMap<Symbol, Vec<Type>, FxBuildHasher>,
}

impl DataType {
    /// The left-hand side of its declaration.
    pub fn own_type(&self) -> Type {
        Type::named(
            self.name,
            self.parameters.iter().copied().map(Type::variable),
        )
    }

    pub fn type_of(&self, constructor: Symbol) -> Option<SymbolType> {
        let arguments = self.constructors.get(&constructor)?;
        Some(SymbolType::new(arguments.clone(), self.own_type()))
    }

    /// Whether two declarations differ at most in the names of their parameters.
    pub fn is_same(&self, other: &Self) -> bool {
        let types = |data: &Self| {
            let arguments = data.constructors.values().flatten();
            tidied([&data.own_type()].into_iter().chain(arguments))
        };
        self.constructors.keys().eq(other.constructors.keys()) && types(self) == types(other)
    }
}

/// What `types auto` comes to, and how much a type error weighs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Discipline {
    /// As in the papers: one sort.
    #[default]
    Untyped,
    /// Types are on, and an error is a warning.
    Checked,
    /// Types are on, an error is an error, and every constructor needs a declaration.
    Declared,
    /// Curry's own checker has seen the program, and its rules have no types here.
    Curry,
}

#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub discipline: Discipline,
    /// Whether the user wrote any of them. Only then are they written out with the program.
    pub are_written: bool,
    data: IndexMap<TypeName, Rc<DataType>, FxBuildHasher>,
    owners: FxHashMap<Symbol, Rc<DataType>>,
    signatures: IndexMap<Symbol, SymbolType, FxBuildHasher>,
}

impl Declarations {
    pub fn are_on(&self, setting: Types) -> bool {
        match setting {
            _ if self.discipline == Discipline::Curry => false,
            Types::Auto => self.discipline != Discipline::Untyped,
            Types::On => true,
            Types::Off => false,
        }
    }

    /// Its name and its constructors must be new.
    pub fn add_data(&mut self, data: DataType) {
        let data = Rc::new(data);
        for &constructor in data.constructors.keys() {
            self.owners.insert(constructor, data.clone());
        }
        self.data.insert(data.name, data);
    }

    pub fn add_signature(&mut self, operation: Symbol, signature: SymbolType) {
        self.signatures.insert(operation, signature);
    }

    pub fn retain_signatures(&mut self, keep: impl Fn(Symbol) -> bool) {
        self.signatures.retain(|&operation, _| keep(operation));
    }

    /// In the order of the text.
    pub fn data_types(&self) -> impl Iterator<Item = &Rc<DataType>> {
        self.data.values()
    }

    pub fn data_type(&self, name: TypeName) -> Option<&Rc<DataType>> {
        self.data.get(&name)
    }

    /// The declaration that has this constructor.
    pub fn owner(&self, constructor: Symbol) -> Option<&Rc<DataType>> {
        self.owners.get(&constructor)
    }

    pub fn signature(&self, operation: Symbol) -> Option<&SymbolType> {
        self.signatures.get(&operation)
    }

    /// Whether a declaration or the language gives the symbol its type.
    pub fn cover(&self, symbol: Symbol, numerals: Numerals) -> bool {
        self.owners.contains_key(&symbol)
            || self.signatures.contains_key(&symbol)
            || language::type_of(symbol, numerals).is_some()
    }

    /// The number of arguments of a declared or built-in type.
    pub fn arity_of(&self, name: TypeName, numerals: Numerals) -> Option<usize> {
        let declared = self.data_type(name).map(|data| data.parameters.len());
        declared.or_else(|| language::arity_of(name, numerals))
    }

    pub fn signatures(&self) -> impl Iterator<Item = (Symbol, &SymbolType)> {
        self.signatures.iter().map(|(&symbol, own)| (symbol, own))
    }

    /// The same declarations over other symbols.
    pub fn renamed(&self, rename: &impl Fn(Symbol) -> Symbol) -> Self {
        let mut new = Self {
            discipline: self.discipline,
            are_written: self.are_written,
            ..Self::default()
        };
        for data in self.data_types() {
            let constructors = data.constructors.clone().into_iter();
            new.add_data(DataType {
                constructors: constructors.map(|(old, own)| (rename(old), own)).collect(),
                ..DataType::clone(data)
            });
        }
        for (operation, signature) in self.signatures() {
            new.add_signature(rename(operation), signature.clone());
        }
        new
    }
}
