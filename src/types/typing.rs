//! The finished types of a program and a goal.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::checker::{Checker, Schemes};
use super::declarations::DataType;
use super::error::Cause;
use super::language;
use super::ty::{SymbolType, Type, TypeName, tidied};
use super::unifier::{Instance, TypeId, View};
use super::variables::{VariableTypes, plain};
use crate::term::{Symbol, Term, Var};

#[derive(Clone)]
pub struct Typing {
    schemes: Rc<Schemes>,
    /// The groups of the constructors that nothing declares.
    sorts: Vec<DataType>,
    /// The constructors of each sort and data type, and the integers that are written.
    members: FxHashMap<TypeName, Rc<[Symbol]>>,
    pub goal: Type,
    /// The goal's.
    pub variables: VariableTypes,
}

impl Typing {
    /// Gives the sorts their names. An argument of a constructor that nothing has settled may have any type.
    pub(super) fn of(mut checker: Checker, constructors: &[Symbol], goal: TypeId) -> Self {
        let earlier = std::mem::take(&mut checker.undeclared);
        for &constructor in constructors {
            match earlier.get(&constructor) {
                Some(only) => _ = checker.undeclared.insert(constructor, only.clone()),
                None => checker.declare_unused(constructor),
            }
        }
        let mut uses = checker.undeclared.clone();
        let old = checker.schemes.clone();
        for (&operation, scheme) in &old.inferred {
            let why = Cause::Signature(operation);
            uses.insert(
                operation,
                checker.instance(scheme, Instance::default(), &why),
            );
        }

        let sorts = checker.sorts();
        let mut leaf = |view| match view {
            View::Sort(id) => Type::named(sorts[&id].0, []),
            _ => plain(view),
        };
        let unifier = &checker.unifier;
        let inferred: FxHashMap<Symbol, SymbolType> = uses
            .iter()
            .map(|(&symbol, own)| (symbol, own.exported(unifier, &mut leaf).tidied()))
            .collect();
        let declaration = |(name, members): &(TypeName, Vec<Symbol>)| DataType {
            name: *name,
            parameters: Vec::new(),
            constructors: members
                .iter()
                .map(|own| (*own, inferred[own].arguments.clone()))
                .collect(),
        };
        let mut typing = Self {
            sorts: sorts.values().map(declaration).collect(),
            members: FxHashMap::default(),
            goal: unifier.export(goal, &mut leaf),
            variables: VariableTypes::found_by(&checker, &mut leaf),
            schemes: Rc::new(Schemes {
                declarations: old.declarations.clone(),
                numerals: old.numerals,
                inferred,
            }),
        };
        typing.goal = tidied([&typing.goal]).remove(0);
        typing.gather_members(constructors);
        typing
    }

    fn gather_members(&mut self, constructors: &[Symbol]) {
        let is_integer = |own: &Symbol| self.type_name_of(*own) == Some(TypeName::integer());
        let integers = constructors.iter().copied().filter(is_integer).collect();
        self.members.insert(TypeName::integer(), integers);
        let declared = self.schemes.declarations.data_types().map(Rc::as_ref);
        for data in declared.chain(&self.sorts) {
            self.members
                .insert(data.name, data.constructors.keys().copied().collect());
        }
    }

    /// `None` for an operation whose rules have an error.
    pub fn type_of(&self, symbol: Symbol) -> Option<SymbolType> {
        self.schemes.get(symbol)
    }

    /// The data type or sort of a constructor.
    pub fn type_name_of(&self, constructor: Symbol) -> Option<TypeName> {
        self.type_of(constructor)?.result.name()
    }

    pub fn sorts(&self) -> &[DataType] {
        &self.sorts
    }

    /// In the order declared. Of the integers, those that the program and the goal have.
    pub fn constructors_of(&self, name: TypeName) -> Rc<[Symbol]> {
        match self.members.get(&name) {
            Some(members) => members.clone(),
            None => language::constructors_of(name).unwrap_or_default().into(),
        }
    }

    /// The constructors of the same type, and itself.
    pub fn constructors_beside(&self, constructor: Symbol) -> Rc<[Symbol]> {
        match self.type_name_of(constructor) {
            Some(name) => self.constructors_of(name),
            None => [constructor].into(),
        }
    }

    /// The most general types of a term and its variables, if it has any with the sorts as they are.
    pub fn of_term(&self, term: &Term) -> Option<(Type, VariableTypes)> {
        let mut checker = Checker::new(self.schemes.clone());
        let own = checker.infer(term).ok()?;
        Some((
            checker.unifier.export(own, &mut plain),
            VariableTypes::found_by(&checker, &mut plain),
        ))
    }

    /// The types of the variables of `term`, which some bindings and perhaps a contraction have led to.
    pub fn after(
        &self,
        before: &VariableTypes,
        bindings: &[(Var, Term)],
        term: &Term,
    ) -> VariableTypes {
        before.after(Checker::new(self.schemes.clone()), bindings, term)
    }
}
